// Package tma does target motion analysis on a log as it was written: latitudes
// and longitudes, rough positions, and bearings with a mirror image. It gives
// the answers of the track command, which is built on it.
//
// A [Platform] turns an ownship's logged positions into its [Pose] at any time. A
// [Tracker] takes the bearings measured from such poses and returns a
// [Solution] for each, and a [Smoother] does the same with hindsight.
//
// Units are metres, seconds and radians, except where a name says latitude or
// longitude in degrees. Directions run clockwise from true north.
package tma
