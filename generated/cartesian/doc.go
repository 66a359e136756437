// Package cartesian gives the exact mean and covariance of a target's relative
// position and velocity, [x, y, vx, vy], when its log-polar state [β, β̇, ρ̇, ρ] is Gaussian.
//
// It is what momentgen makes of its example model of that name. No function
// allocates, and none checks its input: NaN in gives NaN out.
package cartesian

//go:generate go run ../../cmd/momentgen -model ../../cmd/momentgen/examples/cartesian.model -kernels -package cartesian -o .
