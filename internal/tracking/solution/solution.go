// Package solution runs a tracker on each contact of a log.
//
// It resolves mirror bearings, smooths if asked, scores the estimates against
// any truth, and says in words what came of it.
package solution

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/geo"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

// MaxSmoothed is the most bearings that are smoothed. Each takes about 3.5 kB.
const MaxSmoothed = 2_000_000

// Options choose and set up the tracker.
type Options struct {
	Estimator string
	Settings  estimator.Settings
	// Smooth makes each row use all of its contact's bearings.
	Smooth bool
	// Keep fills in Track.Observations.
	Keep bool
}

// A Row is a sighting and what was made of it. Of a mirrored pair, the
// sighting's Bearing is the one that was used.
type Row struct {
	contact.Sighting
	// Estimate is on the map, about the ownship's logged position.
	Estimate filter.Estimate
	Side     Side

	exposure exposure
	rough    bool // the navigation accounts for too much of the range
}

// Target returns the frame at the estimated target, and its velocity on the map.
func (r *Row) Target(geographic bool) (geo.Frame, r2.Vec) {
	target := r.Estimate.Target()
	if geographic {
		return r.Frame.At(target.Position), target.Velocity
	}
	return geo.Frame{Position: target.Position}, target.Velocity
}

// A Track is the solution for one contact.
type Track struct {
	Contact *contact.Contact
	Last    Row
	// Tracker has seen every observation, with any jumps in the navigation
	// taken out. So have the Observations, if the options keep them.
	Tracker      filter.Tracker
	Observations []filter.Observation

	log     *contact.Log
	options *Options
	mirror  mirror
	leaps   leaps
	scatter scatter
	pending []Row // for smoothing
	tally

	interval float64 // the latest between bearings
	noise    float64 // the tracker's own, at the latest bearing that stated none
}

// Solve tracks every contact, and calls emit with each row in the log's order.
// The row is valid only during the call. If the log fails, the tracks so far
// are returned with the error.
func Solve(log *contact.Log, o Options, emit func(*Row) error) ([]*Track, error) {
	var tracks []*Track
	held := 0
	err := log.Each(func(s *contact.Sighting) error {
		for len(tracks) <= s.Contact.Index {
			tracks = append(tracks, &Track{Contact: log.Contacts[len(tracks)], log: log, options: &o})
		}
		t := tracks[s.Contact.Index]
		if err := t.update(s); err != nil {
			return s.Where.Wrap(err)
		}
		if o.Smooth {
			if held++; held > MaxSmoothed {
				return s.Where.Wrap(fmt.Errorf("more bearings than the limit of %d for -smooth", MaxSmoothed))
			}
			t.pending = append(t.pending, t.Last)
			return nil
		}
		t.count(&t.Last)
		return emit(&t.Last)
	})
	tracks = slices.DeleteFunc(tracks, func(t *Track) bool { return t.Tracker == nil })
	if err == nil && o.Smooth {
		err = smooth(tracks, emit)
	}
	return tracks, err
}

func (t *Track) newTracker() (filter.Tracker, error) {
	return estimator.New(t.options.Estimator, t.options.Settings)
}

// update takes the next sighting, and sets Last. Only the sighting's
// observation reaches the tracker, never its truth.
func (t *Track) update(s *contact.Sighting) (err error) {
	row := &t.Last
	var elapsed float64
	if t.Tracker != nil && s.Time > row.Time {
		elapsed = s.Time - row.Time
		t.interval = elapsed
	}
	t.allowForNavigation(s)
	if t.Tracker != nil && t.mirror.side == Unambiguous && math.IsNaN(s.Mirror) {
		row.Sighting = *s
		row.Estimate, err = t.Tracker.Update(s.Observation)
	} else {
		err = t.updateMirrored(s)
	}
	if t.options.Keep || t.options.Smooth {
		t.Observations = append(t.Observations, row.Observation)
	}
	if s.Noise == 0 {
		t.noise = row.Estimate.BearingNoise
	}
	t.leaps.add(row.Bearing)
	t.scatter.add(&row.Estimate)
	row.exposure.add(elapsed, row.Estimate.BearingNoise)
	t.finish(row)
	return err
}

// finish puts the jumps back, and withholds trust for what the tracker cannot
// know: faulty navigation, a ghost, or the bearings of several targets.
func (t *Track) finish(r *Row) {
	e := &r.Estimate
	e.Ownship.Position = r.Frame.Position
	r.rough = r.widenRange()
	switch {
	case e.Status != filter.OK:
	case r.Unproven:
		e.Status = filter.Unobservable
	case r.Coarse, r.rough, r.Side == Unresolved, t.leaps.blended():
		e.Status = filter.Untrusted
	}
}

func smooth(tracks []*Track, emit func(*Row) error) error {
	var rows []*Row
	for _, t := range tracks {
		estimates, err := estimator.Smooth(t.options.Estimator, t.options.Settings, t.Observations)
		if err != nil {
			return fmt.Errorf("smoothing %s: %w", t.Last.Where.File, err)
		}
		last := t.Last
		for i := range t.pending {
			row := &t.pending[i]
			if row.Observation != t.Observations[i] {
				row.Mirror, row.Observation = row.Bearing, t.Observations[i]
			}
			row.Estimate, row.Side, row.Unproven = estimates[i], t.mirror.side, last.Unproven
			if row.exposure.weight < last.exposure.weight {
				row.exposure = last.exposure // In hindsight, the later errors count too.
			}
			t.finish(row)
			t.count(row)
			rows, t.Last = append(rows, row), *row
		}
	}
	slices.SortStableFunc(rows, func(a, b *Row) int { return cmp.Or(cmp.Compare(a.Clock, b.Clock), a.Where.Line-b.Where.Line) })
	for _, row := range rows {
		if err := emit(row); err != nil {
			return err
		}
	}
	return nil
}
