package monitor

// An Exposure sums up the bearings of about the last hour, which is how long a
// tracker is taken to remember the ownship's positions.
type Exposure struct {
	time, duration float64
	weight         float64 // the sum of their inverse variances
}

// Add takes a bearing with the given time and noise.
func (x *Exposure) Add(time, noise float64) {
	const memory = 3600 // seconds
	var elapsed float64
	if x.weight > 0 {
		elapsed = time - x.time
	}
	keep := memory / (memory + elapsed)
	x.time, x.duration, x.weight = time, keep*(x.duration+elapsed), keep*x.weight+1/(noise*noise)
}

// Widen adds to the log-range variance the effect of errors in the ownship's
// position that subtend the given angle, and each last for the given time. It
// reports whether that is too great to allow for.
//
// A tracker finds 1/range by setting the bearings against the ownship's
// departures from a straight line. As in any regression on a noisy variable,
// the result is too small by the share of its information that comes from the
// noise, and it scatters by that share over the number of independent errors.
func (x *Exposure) Widen(variance *float64, angle, lasts float64) (excessive bool) {
	const mostShare = 0.25
	share := min(1, angle*angle*x.weight**variance)
	*variance += share * share
	if lasts > 0 {
		*variance += share / (1 + x.duration/lasts)
	}
	return share > mostShare
}
