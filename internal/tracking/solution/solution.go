// Package solution runs a tracker on each contact of a log, and adds up its rows.
package solution

import (
	"slices"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
)

// Options choose and set up the tracker.
type Options struct {
	Estimator string
	Settings  estimator.Settings
	// Smooth makes each row use all of its contact's bearings.
	Smooth bool
	// Keep fills in Track.Measurements.
	Keep bool
}

// A Track is the solution for one contact.
type Track struct {
	Contact *contact.Contact
	Last    Row
	// Measurements are all of the contact's, if the options keep them.
	Measurements []tma.Measurement
	Log          *contact.Log
	Options      *Options
	Tally
	// Sample lets the summary try a still target, and fusing.
	Sample survey.Sample

	status    filter.Status // the tracker's latest, outliers aside
	reason    filter.Reason
	observers []*Observer
	tracker   *tma.Tracker
	smoother  *tma.Smoother
}

// Solve tracks every contact, and calls emit with each row in the log's order.
// The row is valid only during the call. If the log fails, the tracks so far
// are returned with the error.
func Solve(log *contact.Log, o Options, emit func(*Row) error) ([]*Track, error) {
	s := solver{log: log, options: o, emit: emit, estimator: estimator.Make(o.Estimator, o.Settings)}
	err := log.Each(s.take)
	if err == nil && o.Smooth {
		err = s.smooth()
	}
	for _, t := range s.tracks {
		// The end of a live log may raise a doubt that its last row lacked, or lift one.
		switch {
		case t.Contact.Misread:
			t.Last.Misread, t.Status, t.Reason = true, filter.Untrusted, contact.ReasonMisread
		case log.Live && err == nil && t.Reason == contact.ReasonMisread:
			t.Last.Misread, t.Status, t.Reason = false, t.status, t.reason
			t.Last.Status, t.Last.Reason = t.status, t.reason
		}
	}
	return slices.DeleteFunc(s.tracks, func(t *Track) bool { return t.Rows == 0 }), err
}

type solver struct {
	log       *contact.Log
	options   Options
	estimator tma.Estimator
	emit      func(*Row) error
	tracks    []*Track // by the index of the contact
	pending   []Source // for smoothing
}

// take tracks a sighting, or keeps it for smoothing. Only its measurement
// reaches the tracker, never its truth.
func (s *solver) take(sighting *contact.Sighting) (err error) {
	for len(s.tracks) <= sighting.Contact.Index {
		s.tracks = append(s.tracks, &Track{Contact: s.log.Contacts[len(s.tracks)], Log: s.log, Options: &s.options})
	}
	t := s.tracks[sighting.Contact.Index]
	for len(t.observers) <= sighting.Sensor {
		t.observers = append(t.observers, nil)
	}
	t.Sample.Add(sighting)
	if t.observers[sighting.Sensor] == nil {
		t.observers[sighting.Sensor] = &Observer{sighting.Observer, sighting.Host}
	}
	source := sourceOf(sighting, t.observers[sighting.Sensor])
	if s.options.Keep {
		t.Measurements = append(t.Measurements, sighting.Measurement)
	}
	if s.options.Smooth {
		return s.hold(t, source, sighting.Measurement)
	}
	if t.tracker == nil {
		if t.tracker, err = tma.NewTracker(s.estimator); err != nil {
			return err
		}
	}
	if t.Last.Solution, err = t.tracker.Update(sighting.Measurement); err != nil {
		return source.Where.Wrap(err)
	}
	return s.finish(t, source)
}

// finish counts and emits a track's latest solution.
func (s *solver) finish(t *Track, source Source) error {
	row := &t.Last
	if row.join(source); row.Status != filter.Outlier {
		t.status, t.reason = row.Status, row.Reason
	}
	row.withhold()
	t.Add(row)
	return s.emit(row)
}
