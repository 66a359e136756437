package modelmoments

import (
	"math/big"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// An exposure bounds the logarithm of the factor by which the terms of [usualCumulants] outgrow
// their result. That is at most the sum, over pairs of angles, of these numbers times their |covariance|.
type exposure map[[2]int]float64

// maxExposure leaves about eight digits.
const maxExposure = 16

// include raises e to cover the cumulant of order q.
//
// Its terms have up to nᵤ sines and cosines of angle u, and n in all. Each brings e^(−σᵤᵤ/2), and each pair e^|σᵤᵥ|.
// Two cannot outgrow their result, but can overflow, far beyond the limit.
func (e exposure) include(outputs []polynomial, q exponents) {
	const overflow = 1.0 / 16
	counts, n := map[int]int{}, 0
	for k := range len(q) {
		most, mostInAll := map[int]int{}, 0
		for m := range outputs[k] {
			inAll := 0
			for u := range len(m)/int(atomsPerForm) + 1 {
				if d := m.at(int(cosine.of(u))) + m.at(int(sine.of(u))); d*q.at(k) > 0 {
					most[u], inAll = max(most[u], d), inAll+d
				}
			}
			mostInAll = max(mostInAll, inAll)
		}
		for u, d := range most {
			counts[u] += q.at(k) * d
		}
		n += q.at(k) * mostInAll
	}
	for u, a := range counts {
		for v, b := range counts {
			growth := min(a*b, n*n/4) * 2
			if u == v {
				growth = a * (a - 2)
			}
			switch pair := [2]int{u, v}; {
			case u > v, n < 2, growth < 0:
			case n == 2:
				e[pair] = max(e[pair], overflow)
			default:
				e[pair] = max(e[pair], overflow, float64(growth)/2)
			}
		}
	}
}

// loss returns what reaches 1 at the limit, or nil if nothing can.
func (e exposure) loss(a *atoms) *sym.Expr {
	var terms []*sym.Expr
	for pair, n := range e {
		size := a.covariance(pair[0], pair[1])
		if pair[0] != pair[1] {
			size = sym.Sqrt(sym.Pow(size, 2))
		}
		terms = append(terms, sym.Mul(sym.Number(new(big.Rat).SetFloat64(n/maxExposure)), size))
	}
	if loss := sym.Add(terms...); !loss.IsZero() {
		return loss
	}
	return nil
}
