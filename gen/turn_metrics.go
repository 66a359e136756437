package gen

import (
	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A kickFrame turns the plane of the two rates until the mean kick lies along
// its first axis, in LPC. That changes none of the four metrics. In this frame
// the kick is size·(P, Q), so its cumulants need no rotating, and its large and
// small parts stay apart.
type kickFrame struct {
	kick    *lpcKick
	speed2  *sym.Expr       // |Δv|²
	size    *sym.Expr       // of the mean kick
	heading algebra.Complex // of the mean kick, with modulus 1
}

func newKickFrame() kickFrame {
	speed2 := sym.Group(sym.Add(sym.Pow(naming.DV(0), 2), sym.Pow(naming.DV(1), 2)))
	speed := sym.Named("speed", sym.Sqrt(speed2))
	return kickFrame{
		kick:    newLPCKick(),
		speed2:  speed2,
		size:    sym.Named("size", sym.Mul(speed, meanAmplitude())),
		heading: named("hx", "hy", kickAt(shiftedMean(bearing, 1)).Scaled(sym.Pow(speed, -1))),
	}
}

// rotated returns cov in this frame.
func (f kickFrame) rotated(cov covariance) covariance {
	rotate := func(k int, column func(int) *sym.Expr) *sym.Expr {
		if k == bearing || k == distance {
			return column(k)
		}
		z := algebra.Complex{Re: column(bearingRate), Im: column(rangeRate)}.Times(algebra.Complex{Re: f.heading.Re, Im: sym.Neg(f.heading.Im)})
		return [...]*sym.Expr{z.Re, z.Im}[k-bearingRate]
	}
	return func(j, k int) *sym.Expr {
		return rotate(min(j, k), func(a int) *sym.Expr {
			return rotate(max(j, k), func(b int) *sym.Expr { return cov(a, b) })
		})
	}
}

// norms returns M3 and M4, the Frobenius norms of the third and fourth cumulant tensors.
func (f kickFrame) norms() (m3, m4 *sym.Expr) {
	// One factor of size stays outside the squares, which would underflow for a tiny turn.
	c := cumulants{cov: f.rotated(naming.Sigma), kick: func(a, b, n int) *sym.Expr {
		return underRangeShift(a+b, n, sym.Group(sym.Mul(sym.Pow(f.size, a+b-1), f.kick.unit(a, b))))
	}}
	norm := func(rank int) *sym.Expr {
		var squares []*sym.Expr
		for _, q := range ordersBetween(rank, rank) {
			squares = append(squares, sym.Mul(permutations(q), sym.Pow(sym.Group(c.cumulant(q)), 2)))
		}
		return sym.Mul(f.size, sym.Sqrt(sym.Add(squares...)))
	}
	return norm(3), norm(4)
}

// permutations returns how many elements of a symmetric tensor have order q.
func permutations(q Order) *sym.Expr { return algebra.Integer(len(arrangements(q))) }

// A covariance gives an element of a covariance matrix.
type covariance func(j, k int) *sym.Expr

// given returns the covariance that is left once variable i is known.
func (cov covariance) given(i int) covariance {
	return func(j, k int) *sym.Expr {
		gain := sym.Group(sym.Div(cov(min(j, k), i), cov(i, i)))
		return sym.Group(sym.Sub(cov(j, k), sym.Mul(gain, cov(max(j, k), i))))
	}
}

// determinant returns that of the block for the two rates.
func (cov covariance) determinant() *sym.Expr {
	return sym.Group(sym.Mul(sym.Rat(1, 2), cov.mixed(cov)))
}

// mixed returns what the determinant of a sum of two such blocks has beyond their own determinants.
func (cov covariance) mixed(other covariance) *sym.Expr {
	const i, j = bearingRate, rangeRate
	return sym.Add(sym.Mul(cov(i, i), other(j, j)), sym.Mul(cov(j, j), other(i, i)), sym.Mul(sym.Int(-2), cov(i, j), other(i, j)))
}
