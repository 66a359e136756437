// Package filter tracks a target from its bearings alone.
//
// Make a [Tracker] from a [Config], give it one [Observation] at a time, and
// read each [Estimate]. This package holds the two trackers that keep a single
// Gaussian in log-polar coordinates, [NewUKF] and [NewCFE], and the parts they
// are made of: states, motion equations, and the [Monitor] that tells when one
// Gaussian is not enough. The packages below it hold trackers that carry on
// from there; auto is the one to reach for first.
//
// Everything is in radians, metres and seconds. X is east and Y is north, and
// bearings and courses run clockwise from north.
//
// Theorems and algorithms are cited from Xiourouppa, Mikhin, Humphries and
// Maclean, arXiv:2406.19599.
package filter
