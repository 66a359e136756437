package step

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// The baselines order the state [β̇, ρ̇, β, ρ], so that their Cholesky factor,
// and with it their sigma points, are the library's.
const (
	bearingRate = iota
	logRangeRate
	bearing
	logRange
	size
)

// gonumUKF is the filter as one would write it on gonum/mat, with its
// workspaces reused from step to step.
type gonumUKF struct {
	mean *mat.VecDense
	cov  *mat.SymDense

	cholesky mat.Cholesky
	root     mat.TriDense
	points   *mat.Dense // one in each column
	jacobian *mat.Dense
	noise    mat.SymDense
	lever    *mat.VecDense
}

func newGonumUKF(mean, cov []float64) *gonumUKF {
	return &gonumUKF{
		mean: mat.NewVecDense(size, mean), cov: mat.NewSymDense(size, cov),
		points: mat.NewDense(size, 2*size, nil), jacobian: mat.NewDense(size, size, nil), lever: mat.NewVecDense(size, nil),
	}
}

func (f *gonumUKF) predict(dt, q float64) {
	if !f.cholesky.Factorize(f.cov) {
		panic("the covariance is not positive definite")
	}
	f.cholesky.LTo(&f.root)
	var sum [size]float64
	for j := range 2 * size {
		var x [size]float64
		for i := range x {
			x[i] = f.mean.AtVec(i) + float64(2-4*(j%2))*f.root.At(i, j/2)
		}
		across, along := x[bearingRate]*dt, 1+x[logRangeRate]*dt
		norm := across*across + along*along
		x = [size]float64{
			bearingRate:  x[bearingRate] / norm,
			logRangeRate: (x[logRangeRate] + dt*(x[logRangeRate]*x[logRangeRate]+x[bearingRate]*x[bearingRate])) / norm,
			bearing:      x[bearing] + math.Atan2(across, along),
			logRange:     x[logRange] + math.Log(norm)/2,
		}
		for i, value := range x {
			f.points.Set(i, j, value)
			sum[i] += value
		}
	}
	for i := range size {
		f.mean.SetVec(i, sum[i]/(2*size))
		for j := range 2 * size {
			f.points.Set(i, j, f.points.At(i, j)-f.mean.AtVec(i))
		}
	}
	f.cov.SymOuterK(1.0/(2*size), f.points)

	// Columns: two independent kicks to each axis, whose sum has the
	// covariance of white acceleration, mapped into LPC.
	kick := math.Sqrt(q*dt) * math.Exp(-f.mean.AtVec(logRange))
	turning, opening := f.mean.AtVec(bearingRate), f.mean.AtVec(logRangeRate)
	for j, k := range [2]struct{ position, velocity float64 }{{kick * dt / 2, kick}, {kick * dt / math.Sqrt(12), 0}} {
		f.jacobian.SetCol(2*j, []float64{k.velocity - opening*k.position, turning * k.position, k.position, 0})
		f.jacobian.SetCol(2*j+1, []float64{-turning * k.position, k.velocity - opening*k.position, 0, k.position})
	}
	f.noise.SymOuterK(1, f.jacobian)
	f.cov.AddSym(f.cov, &f.noise)
}

func (f *gonumUKF) update(measured, sigma float64) {
	for i := range size {
		f.lever.SetVec(i, f.cov.At(i, bearing))
	}
	variance := f.cov.At(bearing, bearing) + sigma*sigma
	f.mean.AddScaledVec(f.mean, math.Remainder(measured-f.mean.AtVec(bearing), 2*math.Pi)/variance, f.lever)
	f.cov.SymRankOne(f.cov, -1/variance, f.lever)
}
