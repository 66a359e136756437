// Package auto is the tracker to use unless you have a reason not to.
//
// A single Gaussian loses most of what the first leg has to tell, because it
// is linearised at a wrong range rate. This tracker runs the CFE-UKF, but keeps
// the bearings. When the monitor doubts a turn, or the residuals drift, or the
// range has become much better known, it fits the whole history again, from
// several starts, and the filter goes on from the result.
//
// The same fit weighs rival accounts of the target: how much it wanders, and
// whether and when it changed course or speed. The range interval allows for
// all the accounts that the bearings leave open.
//
// The history is merged into a fixed number of nodes, and the fits draw on a
// budget that each bearing adds to, so memory and the average cost of a bearing
// stay bounded on an endless stream.
package auto
