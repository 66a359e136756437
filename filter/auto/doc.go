// Package auto is the tracker to use unless you have a reason not to.
//
// A single Gaussian loses most of what the first leg has to tell, because it
// is linearised at a wrong range rate. This tracker runs the CFE-UKF, but keeps
// the bearings. When a turn is too much for one Gaussian, or the residuals
// drift, or the range has become much better known, it fits the whole history
// again, from several starts, and the filter goes on from the result.
//
// The same fit weighs rival hypotheses: how much the target wanders, whether
// and when it changed course or speed, and whether a sensor is at fault. The
// range interval allows for all that the bearings leave open.
//
// It takes bearings from any mix of moving and fixed sensors, each with its own
// noise and steady error.
//
// The history is merged into a fixed number of nodes, and the fits draw on a
// budget that each bearing adds to, so memory and the average cost of a bearing
// stay bounded on an endless stream. docs/internals.md has the equations.
package auto
