package solution

import (
	"cmp"
	"math"

	"github.com/logpolar-go/logpolar/internal/input/contact"
)

// allowForNavigation widens a bearing's noise by the angle that the error in the
// ownship's position subtends.
func (t *Track) allowForNavigation(s *contact.Sighting) {
	settings, d := &t.options.Settings, s.Doubt
	if d.Jitter == 0 && d.Slack == 0 {
		return
	}
	distance := settings.Range
	if t.Tracker != nil {
		distance = t.Last.Estimate.Range()
	}
	if t.interval > 0 {
		// One turn puts all the bearings of a gap out alike, so together they count as one.
		d.Slack *= math.Sqrt(max(1, d.Gap/t.interval))
	}
	noise := settings.Noise(s.Observation)
	if settings.EstimateBearingNoise && !s.HasNoise {
		// The estimate has the jitter in it already. It learns nothing from a
		// bearing whose noise is stated, so a slight allowance is not worth making.
		if noise, d.Jitter = cmp.Or(t.noise, noise), 0; d.Slack < noise*distance/2 {
			return
		}
	}
	s.Noise = min(math.Hypot(noise, math.Atan2(math.Hypot(d.Jitter, d.Slack), distance)), math.Pi)
}

// An exposure sums up the bearings of about the last hour, which is how long a
// tracker is taken to remember the ownship's positions.
type exposure struct {
	duration float64
	weight   float64 // the sum of their inverse variances
}

func (x *exposure) add(elapsed, noise float64) {
	const memory = 3600 // seconds
	keep := memory / (memory + elapsed)
	x.duration, x.weight = keep*(x.duration+elapsed), keep*x.weight+1/(noise*noise)
}

// widenRange adds the effect of errors in the ownship's positions to the variance
// of a row's range. It reports whether that is too great to allow for.
//
// A tracker finds 1/range by setting the bearings against the ownship's
// departures from a straight line. As in any regression on a noisy variable,
// the result is too small by the share of its information that comes from the
// noise, and it scatters by that share over the number of independent errors.
func (r *Row) widenRange() (excessive bool) {
	const logRange, most = 3, 0.25
	if r.Doubt.Residue == 0 {
		return false
	}
	variance, angle := &r.Estimate.State.Cov[logRange][logRange], r.Doubt.Residue/r.Estimate.Range()
	share := min(1, angle*angle*r.exposure.weight**variance)
	*variance += share*share + share/(1+r.exposure.duration/r.Doubt.Lasts)
	return share > most
}
