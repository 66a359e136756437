package auto

import "math/bits"

// A bearing is an outlier beyond so many standard deviations, which Gaussian
// noise is once in 150,000.
const outlierBeyond = 4.5

// reweigh is the fit's one defence against outliers, by iteratively reweighted
// least squares. An outlier's variance is raised until it lies just
// outlierBeyond from the path, as if the Gaussian had a tail that falls as 1/x.
//
// That leaves it some pull, which brings in a path that starts far off, and
// shows a manoeuvre in the latest bearings. But a few in a row could drag a
// weakly held range to wherever they fit. So once a later bearing agrees with
// the path, an outlier is rejected.
func (f *fitter) reweigh() {
	// The logs of the factors by which an outlier is likelier as a sensor's
	// first bearing, and next to another, as when it holds the wrong ship.
	const atStart, inRun = 4, 7
	f.outlierOdds = 0
	var agreed, run uint64 // the sensors for which a later node agrees, and the next is an outlier
	for k := len(f.work) - 1; k >= 0; k-- {
		s, n := &f.work[k], &f.nodes[k]
		sensor, least := uint64(1)<<n.sensor, s.residual*s.residual*(1/(outlierBeyond*outlierBeyond))
		if s.outlier = s.variance < least; s.outlier {
			s.variance = least
		} else {
			agreed |= sensor
		}
		if !s.outlier || !n.single {
			run &^= sensor
			continue
		}
		if run&sensor != 0 {
			f.outlierOdds += inRun
		}
		if run |= sensor; agreed&sensor != 0 {
			s.gradient = vec{}
		}
	}
	f.outlierOdds += atStart * float64(bits.OnesCount64(run))
}

// rejected reports whether the bearing has no say in the path or in a bias.
func (s *stage) rejected() bool { return s.gradient == vec{} }

// weightsSettled reports whether the last step left the outliers much as they
// were. It is false while one is winning its way back.
func (f *fitter) weightsSettled(h *hypothesis) bool {
	for k := range f.work {
		s, sensor := &f.work[k], f.nodes[k].sensor
		if !s.outlier || s.rejected() {
			continue
		}
		change := s.gradient.dot(s.correction)
		if f.biased() {
			change += f.biases.mixed.mean[sensor] - h.bias[sensor]
		}
		if change/s.residual > 0.25 {
			return false
		}
	}
	return true
}
