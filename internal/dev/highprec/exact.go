package highprec

// LPC returns the prior's moments up to a total order of at least 4, and its metrics.
func (p Prior) LPC(highest int) Case { return p.solve(false, highest) }

// MPC does the same where the fourth variable is the inverse of the range.
func (p Prior) MPC(highest int) Case { return p.solve(true, highest) }

func (p Prior) solve(mpc bool, highest int) Case {
	s := solver{Prior: p, mpc: mpc, waves: map[wave]number{}}
	c := Case{Prior: p, Raw: map[Order]float64{}, Central: map[Order]float64{}, Cumulant: map[Order]float64{}}
	raw, cumulant, central := map[Order]number{{}: of(1)}, map[Order]number{}, map[Order]number{{}: of(1)}
	for _, q := range Orders(1, highest) {
		raw[q] = s.raw(q)
		cumulant[q] = raw[q].minus(lowerProducts(q, 1, cumulant, raw))
		central[q] = of(0)
		if q.Total() > 1 {
			central[q] = cumulant[q].plus(lowerProducts(q, 2, cumulant, central))
		}
		c.Raw[q], c.Cumulant[q], c.Central[q] = raw[q].round(), cumulant[q].round(), central[q].round()
	}
	c.measure(cumulant)
	return c
}

// lowerProducts returns what a moment has beyond the cumulant of the same
// order, counting only cumulants with a total of at least lowest.
func lowerProducts(q Order, lowest int, cumulant, moment map[Order]number) number {
	first := 0
	for q[first] == 0 {
		first++
	}
	sum := of(0)
	for _, part := range Orders(lowest, q.Total()-1) {
		ways, rest := 1.0, q
		for k := range q {
			fixed := 0
			if k == first {
				fixed = 1
			}
			ways *= binomial(q[k]-fixed, part[k]-fixed)
			rest[k] -= part[k]
		}
		if ways > 0 {
			sum = sum.plus(of(ways).times(cumulant[part]).times(moment[rest]))
		}
	}
	return sum
}

func binomial(n, k int) float64 {
	if k < 0 || k > n {
		return 0
	}
	ways := 1
	for i := range k {
		ways = ways * (n - i) / (i + 1)
	}
	return float64(ways)
}

type solver struct {
	Prior
	mpc   bool
	waves map[wave]number
}

// A wave is E[xᵖ·exp(−mρ + inβ)].
type wave struct {
	p    Order
	m, n int
}

// raw expands each rate as x + wz + conj(wz), where z = e^(iβ)/r.
func (s solver) raw(q Order) number {
	vx, vy := s.DV[0]/2, s.DV[1]/2
	w := [4][2]number{
		1: {complexOf(-vx, -vy), complexOf(-vx, vy)},
		2: {complexOf(-vy, vx), complexOf(-vy, -vx)},
	}
	sum := of(0)
	var expand func(k int, weight number, at wave)
	expand = func(k int, weight number, at wave) {
		if k == 3 {
			if s.mpc {
				at.p[3], at.m = at.p[3]+at.m, 0
			}
			sum = sum.plus(weight.times(s.wave(at)))
			return
		}
		for a := 0; a <= q[k]; a++ {
			for b := 0; a+b <= q[k]; b++ {
				next := wave{at.p, at.m + a + b, at.n + a - b}
				next.p[k] -= a + b
				ways := of(binomial(q[k], a) * binomial(q[k]-a, b))
				expand(k+1, weight.times(ways).times(w[k][0].power(a)).times(w[k][1].power(b)), next)
			}
		}
	}
	expand(1, of(1), wave{p: q})
	return sum
}

// wave follows the N-th derivative lemma.
func (s solver) wave(w wave) number {
	if known, ok := s.waves[w]; ok {
		return known
	}
	hb, hr := complexOf(0, float64(w.n)), of(float64(-w.m))
	shift := func(k int) number { return hb.times(of(s.Sigma[k][0])).plus(hr.times(of(s.Sigma[k][3]))) }

	var value number
	if w.p == (Order{}) {
		half := func(k int) number { return of(s.Mu[k]).plus(shift(k).over(of(2))) }
		value = hb.times(half(0)).plus(hr.times(half(3))).exp()
	} else {
		k, lower := 0, w
		for w.p[k] == 0 {
			k++
		}
		lower.p[k]--
		value = of(s.Mu[k]).plus(shift(k)).times(s.wave(lower))
		for j, n := range lower.p {
			if next := lower; n > 0 {
				next.p[j]--
				value = value.plus(of(float64(n)).times(of(s.Sigma[j][k])).times(s.wave(next)))
			}
		}
	}
	s.waves[w] = value
	return value
}
