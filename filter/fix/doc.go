// Package fix finds a target that does not move, from bearings taken at two or
// more places: a radio collar, a calling whale, a hidden transmitter.
//
// [Locate] takes one target's bearings, and [LocateAll] a season's, which then
// share one estimate of the noise. [NewTracker] does the same a bearing at a
// time. None needs a first guess.
//
// With a few rough bearings the posterior is far from Gaussian, so it is
// integrated as it is. The bearing β from the place p of a target at x is
//
//	β = atan2(x − p) + shared error + scatter,
//
// unless it is an outlier, which may point anywhere. The scatter is new in each
// bearing. The shared error is common to a sensor's bearings, either all of
// them or those from one site, and it may wander; the bearings decide which.
// The prior is Jeffreys's, which is flat in what the bearings measure.
//
// Everything is in radians and metres. X is east and Y is north, and bearings
// run clockwise from north.
package fix
