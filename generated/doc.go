// Package generated gives the exact moments of a bearings-only target's state
// after the ownship makes an instant turn, in log-polar coordinates.
//
// The state is x = [β, β̇, ρ̇, ρ]: the bearing, clockwise from north in radians,
// its rate, the rate of the log-range, and the log-range. Before the turn it is
// Gaussian with mean mu and covariance sigma, of which only the lower triangle
// is read. dv is the change in the ownship's velocity, east and north.
//
// A single moment is named by its exponents, so [Moment0300] is E[β̇³].
// [Moment], [Central] and [Cumulant] look them up. For more than a few, the
// kernels are much cheaper: [MeanCovariance], [Cumulants], [RawMoments] and [Metrics].
//
// Do not subtract raw moments to get central ones: at long range no digit
// survives. The central moments and cumulants here do not cancel, up to a
// standard deviation of 10 rad in the bearing.
//
// No function allocates, and none checks its input: NaN in gives NaN out.
package generated

//go:generate go run ../cmd/momentgen -N 4 -min-order 2 -kind central -o .
//go:generate go run ../cmd/momentgen -N 4 -min-order 2 -kind cumulant -o .
//go:generate go run ../cmd/momentgen -N 5 -kernels -o .
