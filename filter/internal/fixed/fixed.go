// Package fixed is 4×4 linear algebra that never allocates, for the trackers'
// inner loops. Its tests compare it with gonum.
package fixed

import "math"

type (
	// Vector is a column of four.
	Vector = [4]float64
	// Matrix is four rows of four.
	Matrix = [4][4]float64
)

// Dot returns aᵀb.
func Dot(a, b *Vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] }

// Apply returns Ax.
func Apply(a *Matrix, x *Vector) Vector {
	return Vector{Dot(&a[0], x), Dot(&a[1], x), Dot(&a[2], x), Dot(&a[3], x)}
}

// Mul returns AB.
func Mul(a, b *Matrix) (product Matrix) {
	for i := range a {
		for j := range b {
			product[i][j] = a[i][0]*b[0][j] + a[i][1]*b[1][j] + a[i][2]*b[2][j] + a[i][3]*b[3][j]
		}
	}
	return product
}

// Sandwich returns ASAᵀ, exactly symmetric, for a symmetric S.
func Sandwich(a, s *Matrix) (product Matrix) {
	for i := range a {
		row := Apply(s, &a[i])
		for j := range i + 1 {
			product[i][j] = Dot(&row, &a[j])
			product[j][i] = product[i][j]
		}
	}
	return product
}

// Cholesky returns the lower triangular L with LLᵀ = S, and whether S is
// positive definite.
func Cholesky(s *Matrix) (l Matrix, ok bool) {
	for j := range l {
		pivot := s[j][j] - Dot(&l[j], &l[j])
		if !(pivot > 0) {
			return l, false
		}
		diagonal := math.Sqrt(pivot)
		for i := j + 1; i < len(l); i++ {
			l[i][j] = (s[i][j] - Dot(&l[i], &l[j])) / diagonal
		}
		l[j][j] = diagonal
	}
	return l, true
}

// Solve returns S⁻¹b, given the Cholesky factor of S.
func Solve(l *Matrix, b Vector) Vector {
	for i := range b {
		for j := range i {
			b[i] -= l[i][j] * b[j]
		}
		b[i] /= l[i][i]
	}
	for i := len(b) - 1; i >= 0; i-- {
		for j := i + 1; j < len(b); j++ {
			b[i] -= l[j][i] * b[j]
		}
		b[i] /= l[i][i]
	}
	return b
}

// AddScaled adds f·A to sum.
func AddScaled(sum *Matrix, f float64, a *Matrix) {
	for i := range sum {
		for j := range sum[i] {
			sum[i][j] += f * a[i][j]
		}
	}
}
