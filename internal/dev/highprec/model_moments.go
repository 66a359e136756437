package highprec

import (
	"math"
	"slices"
)

// Moment returns a "raw" or "central" moment, or a "cumulant". The exponents are of the outputs, and then of the inputs.
func (s *Solution) Moment(kind string, q []int) float64 {
	var e Exponents
	if copy(e[:], q); kind == "cumulant" {
		return s.cumulant(e).round()
	}
	return s.moment(kind == "raw", e).round()
}

// Error returns how far got is from a moment, relative to the product of the
// variables' standard deviations, or for a raw moment or a mean their root mean squares.
// A heavy tail can put a moment far beyond that scale, so it is at least 10⁻⁴ of the moment itself.
func (s *Solution) Error(kind string, q []int, got float64) float64 {
	const noise = 1e-60 // what is left of a variable that is constant
	want, scale, total := s.Moment(kind, q), 1.0, 0
	for _, n := range q {
		total += n
	}
	for k, n := range q {
		var square Exponents
		if square[k] = 2; n > 0 {
			scale *= math.Pow(math.Abs(s.moment(kind == "raw" || total == 1, square).round()), float64(n)/2)
		}
	}
	return math.Abs(got-want) / max(scale, 1e-4*math.Abs(want), noise)
}

// lower splits the first variable from a product of them.
func (e Exponents) lower() (first int, one, rest Exponents) {
	first = slices.IndexFunc(e[:], func(n int) bool { return n > 0 })
	one[first] = 1
	return first, one, e.plus(one, -1)
}

// parts calls f with every p that exceeds e in no exponent, and the number of ways to choose it.
func (e Exponents) parts(from int, p Exponents, ways float64, f func(Exponents, number)) {
	if from == len(e) {
		f(p, of(ways))
		return
	}
	for p[from] = 0; p[from] <= e[from]; p[from]++ {
		e.parts(from+1, p, ways*binomial(e[from], p[from]), f)
	}
}

func (s *Solution) moment(raw bool, q Exponents) number {
	if known, ok := s.moments[raw][q]; ok {
		return known
	}
	sum := of(0)
	if raw {
		for m, c := range s.product(q) {
			sum = sum.plus(c.times(s.mean(m)))
		}
	} else {
		q.parts(0, Exponents{}, 1, func(p Exponents, term number) {
			for rest := q.plus(p, -1); rest != (Exponents{}); {
				var one Exponents
				_, one, rest = rest.lower()
				term = of(0).minus(term.times(s.moment(true, one)))
			}
			sum = sum.plus(term.times(s.moment(true, p)))
		})
	}
	s.moments[raw][q] = sum
	return sum
}

func (s *Solution) cumulant(q Exponents) number {
	if known, ok := s.cumulants[q]; ok {
		return known
	}
	value := s.moment(true, q)
	_, one, rest := q.lower()
	rest.parts(0, Exponents{}, 1, func(p Exponents, ways number) {
		if p != rest {
			value = value.minus(ways.times(s.cumulant(p.plus(one, 1))).times(s.moment(true, rest.plus(p, -1))))
		}
	})
	s.cumulants[q] = value
	return value
}

func (s *Solution) product(q Exponents) waves {
	if q == (Exponents{}) {
		return waves{{}: of(1)}
	}
	if s.products[q] == nil {
		k, _, rest := q.lower()
		s.products[q] = s.product(rest).times(s.values[k])
	}
	return s.products[q]
}

// mean follows the N-th derivative lemma.
func (s *Solution) mean(m monomial) number {
	if known, ok := s.means[m]; ok {
		return known
	}
	n := len(s.point.Mu)
	h := slices.Repeat(affine{of(0)}, n+1)
	for i, argument := range s.arguments {
		for k := 0; k <= n && m.arguments[i] != 0; k++ {
			h[k] = h[k].plus(argument[k].times(of(float64(m.arguments[i]))))
		}
	}
	shifted := func(k int, part float64) number {
		x := of(s.point.Mu[k])
		for j, sigma := range s.point.Sigma[k] {
			x = x.plus(h[j].times(of(part * sigma)))
		}
		return x
	}

	value := h[n]
	if m.inputs == (Exponents{}) {
		for k := range n {
			value = value.plus(h[k].times(shifted(k, 0.5)))
		}
		value = value.exp()
	} else {
		k, _, rest := m.inputs.lower()
		value = shifted(k, 1).times(s.mean(monomial{rest, m.arguments}))
		for j, power := range rest {
			if next := rest; power > 0 {
				next[j]--
				value = value.plus(of(float64(power)).times(of(s.point.Sigma[j][k])).times(s.mean(monomial{next, m.arguments})))
			}
		}
	}
	s.means[m] = value
	return value
}
