package solution

import (
	"cmp"
	"slices"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// Fusible returns the first set of tracks that -fuse would join, and that then
// fit one target as well as they do apart. It returns nil if there is none.
func Fusible(tracks []*Track) []*Track {
	const mostTried = 16
	var labels []string
	byLabel := map[string][]*Track{}
	for _, t := range tracks {
		label := t.Contact.Target
		if byLabel[label] = append(byLabel[label], t); len(byLabel[label]) == 2 && !t.Log.Fused {
			labels = append(labels, label)
		}
	}
	for _, label := range labels[:min(len(labels), mostTried)] {
		if group := byLabel[label]; len(group) <= filter.MaxSensors && fitOneTarget(group) {
			return group
		}
	}
	return nil
}

// fitOneTarget fuses the tracks' samples. They fit if the result is mostly ok by its
// end, and no sensor's noise has had to grow much to make it so.
func fitOneTarget(tracks []*Track) bool {
	const mostGrowth = 2.5
	var all []tma.Measurement
	for sensor, t := range tracks {
		for _, m := range t.Sample.Measurements {
			m.Sensor = sensor
			all = append(all, m)
		}
	}
	slices.SortStableFunc(all, func(a, b tma.Measurement) int { return cmp.Compare(a.Time, b.Time) })

	tracker, err := tma.NewTracker(estimator.Make(estimator.Default, tracks[0].Options.Settings))
	if err != nil {
		return false
	}
	votes := 0
	for i, m := range all {
		s, err := tracker.Update(m)
		if err != nil {
			return false
		}
		if i < len(all)/2 {
			continue
		}
		apart := max(tracks[m.Sensor].Last.BearingNoise, m.Noise)
		if votes--; s.Status == filter.OK && s.BearingNoise < mostGrowth*apart {
			votes += 2
		}
	}
	return votes > 0
}
