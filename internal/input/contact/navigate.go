package contact

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// navigate adds a platform's rows to its track. What a row lacks is taken from
// the carrier, for which a live row waits unless the log has ended.
func (l *Log) navigate(p *platform, ended bool) error {
	if err := l.findCarrier(p); err != nil {
		return err
	}
	if !p.navigates {
		p.unplotted = p.unplotted[:0]
	} else if p.track == nil {
		geographic := p.unplotted[0].Geographic
		if i := slices.IndexFunc(p.unplotted, (*logfile.Record).HasPosition); i >= 0 {
			geographic = p.unplotted[i].Geographic
		} else if p.carrier != nil && p.carrier.track != nil {
			geographic = geographic || p.carrier.track.Geographic
		}
		p.track = &tma.Platform{Geographic: geographic, Live: l.Live, Stops: l.options.Still}
		p.track.Grow(len(p.unplotted))
	}
	for i, r := range p.unplotted {
		position := tma.Position{Time: l.seconds(r.Time), Position: r.Position, Velocity: r.Velocity, Heading: r.Heading, Resolution: r.Resolution}
		if p.observes && (!r.HasPosition() || !r.HasVelocity()) {
			err := p.complete(&position)
			if errors.Is(err, tma.ErrNotYet) && !ended && !p.overdue(i) {
				p.unplotted = p.unplotted[i:]
				return nil
			}
			if err != nil && !r.HasPosition() && (p.carrier != nil || !r.HasVelocity()) {
				continue // It lies outside the navigation.
			}
		}
		if err := l.plot(p, r, position); err != nil {
			return err
		}
	}
	p.unplotted = p.unplotted[:0]
	return nil
}

// overdue reports whether row i has waited long enough for the carrier. If there
// is none yet, only a first position waits, since alone it gives no velocity.
func (p *platform) overdue(i int) bool {
	rows := p.unplotted[i:]
	waited := (rows[len(rows)-1].Time - rows[0].Time).Seconds()
	return len(rows) > maxWaiting || waited > longGap || p.carrier == nil && (waited > 0 || p.rows.n > 0 || !rows[0].HasPosition())
}

// complete fills in a position or a velocity from the carrier's.
func (p *platform) complete(position *tma.Position) error {
	pose, err := p.carrier.at(position.Time)
	if err != nil {
		return err
	}
	p.carrier.used = true
	if math.IsNaN(position.Velocity.X) {
		position.Velocity = pose.Frame.ToTrue(pose.Velocity)
	}
	if math.IsNaN(position.Position.X) && p.carrier.placed && p.track.Geographic == p.carrier.track.Geographic {
		if position.Position = pose.Frame.Position; p.track.Geographic {
			lat, lon := pose.Frame.Place.Degrees()
			position.Position = tma.LatLon(0, lat, lon).Position
		}
	}
	return nil
}

// at is the pose of a platform that may be nil, or have no track yet.
func (p *platform) at(time float64) (tma.Pose, error) {
	if p == nil || p.track == nil {
		return tma.Pose{}, tma.ErrNotYet
	}
	return p.track.At(time)
}

func (l *Log) plot(p *platform, r *logfile.Record, position tma.Position) error {
	if r.HasPosition() && r.Geographic != p.track.Geographic {
		return r.Where().Wrap(fmt.Errorf("the files give the position of %q in different ways: as latitude and longitude, and as x and y", p.name))
	}
	jumped, err := p.track.Add(position)
	switch {
	case errors.Is(err, tma.ErrOutOfOrder):
		if !r.HasBearing() {
			l.late(r)
		}
		return nil
	case err != nil && !errors.Is(err, tma.ErrConflict):
		return r.Where().Wrap(err)
	}
	p.placed = p.placed || !math.IsNaN(position.Position.X)
	if p.place == nil && r.HasPosition() {
		p.place = r
	}
	p.speeds = p.speeds || r.HasVelocity()
	p.moves = p.moves || r.HasPosition() && r.Position != p.place.Position || r.HasVelocity() && r.Velocity != r2.Vec{}
	p.countRow(r, jumped, err != nil)
	return nil
}
