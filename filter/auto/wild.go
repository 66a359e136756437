package auto

const (
	// Beyond so many standard deviations, a bearing's Gaussian is given a tail
	// that falls only as 1/x, so that a wild one does little harm.
	bearingTail = 4
	// A bearing is wild beyond so many, which honest noise is once in 150,000.
	wildBeyond = 4.5
	// Beyond so many it may be dismissed, by a path that this share of the
	// nodes agree with.
	dismissBeyond, majority = 8, 0.6

	// The tail prices a wild bearing at about e⁻⁸. The logs of the factors by
	// which one is likelier as a contact's first, and after another wild one.
	wildFirst, wildAgain = 4, 7
)

func (s *stage) beyond(deviations float64) bool {
	return s.residual*s.residual > deviations*deviations*s.variance
}

func (s *stage) wild() bool { return s.surprise > wildBeyond*wildBeyond }

// discount raises the node's variance until it is no further than bearingTail
// from the path, nor from what the nodes before it predict.
func (s *stage) discount(innovation, predicted float64) {
	const tail2 = bearingTail * bearingTail
	s.surprise = innovation * innovation / (predicted + s.variance)
	if s.spurned = s.beyond(bearingTail); s.spurned {
		s.surprise = s.residual * s.residual / s.variance
		s.variance = s.residual * s.residual / tail2
	}
	if least := innovation*innovation/tail2 - predicted; s.variance < least {
		s.variance = least
	}
}

// dismiss takes all pull from the wildest bearings, given how many nodes are
// tame and which is the last. A discount leaves enough for a few in a row to
// drag a weakly held range to wherever they fit.
//
// That pull is still needed to bring in a path that starts far off, and to
// show a manoeuvre in the bearings since the last tame one.
func (f *fitter) dismiss(tame, lastTame int) {
	if tame < earlyNodes || float64(tame) < majority*float64(len(f.nodes)) {
		return
	}
	refund := float64(wildFirst) // if the next is dismissed
	for k := range lastTame {
		if s := &f.work[k]; f.nodes[k].single && s.beyond(dismissBeyond) {
			s.gradient = vec{}
			f.refund, refund = f.refund+refund, wildAgain
		} else {
			refund = 0
		}
	}
}
