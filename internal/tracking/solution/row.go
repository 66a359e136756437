package solution

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A Row is what was made of one sighting.
type Row struct {
	Source
	tma.Solution
}

// A Source is what a row keeps of its sighting, apart from the measurement.
type Source struct {
	Contact  *contact.Contact
	Observer *Observer
	Where    logfile.Where
	Clock    logfile.Time
	// Platform is the position of what carries the sensor. Like Truth, it is
	// on the solution's map.
	Platform r2.Vec
	Truth    filter.Cartesian
	HasTruth bool
	HasNoise bool // the log gives this bearing's accuracy
	Misread  bool
}

// An Observer names a sensor and the platform that carries it, if the logs do.
type Observer struct{ Name, Host string }

// sourceOf returns a sighting's source with its places measured from the sensor,
// along the true axes. A fused solution may be on another platform's map.
func sourceOf(s *contact.Sighting, observer *Observer) Source {
	source := Source{Contact: s.Contact, Observer: observer, Where: s.Where, Clock: s.Clock, HasTruth: s.HasTruth, HasNoise: s.Noise > 0, Misread: s.Misread}
	if s.HostPosition != s.Frame.Position {
		source.Platform = s.Frame.ToTrue(r2.Sub(s.HostPosition, s.Frame.Position))
	}
	if s.HasTruth {
		source.Truth = filter.Cartesian{Position: s.Frame.ToTrue(r2.Sub(s.Truth.Position, s.Frame.Position)), Velocity: s.Frame.ToTrue(s.Truth.Velocity)}
	}
	return source
}

// join completes a row that has its solution.
func (r *Row) join(source Source) {
	f := &r.Frame
	if r.Source = source; r.Platform != (r2.Vec{}) {
		r.Platform = f.ToMap(r.Platform)
	}
	if r.Platform = r2.Add(f.Position, r.Platform); r.HasTruth {
		r.Truth = filter.Cartesian{Position: r2.Add(f.Position, f.ToMap(r.Truth.Position)), Velocity: f.ToMap(r.Truth.Velocity)}
	}
	if spread := r.Contact.RangeError; spread > 0 {
		const vague = 0.25 // the variance at which a tracker says so
		r.State.Cov[logRange][logRange] += spread * spread
		if r.Status == filter.OK && r.State.Cov[logRange][logRange] > vague {
			r.Status, r.Reason = filter.Untrusted, filter.ReasonVague
		}
	}
}

// withhold marks a misread row.
func (r *Row) withhold() {
	if r.Misread && r.Status != filter.Outlier {
		r.Status, r.Reason = filter.Untrusted, contact.ReasonMisread
	}
}
