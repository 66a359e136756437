// Package step holds the baselines for the filter's step: a textbook unscented
// Kalman filter on gonum/mat, and the same in NumPy. They exist only as tests
// and benchmarks, which also check that they give the library's numbers.
package step
