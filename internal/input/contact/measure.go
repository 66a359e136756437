package contact

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/input/slip"
	"github.com/logpolar-go/logpolar/internal/input/towed"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A reading is a way to take a sensor's rows, and what it has met in them so far.
type reading struct {
	slip.Reading
	trial   bool // it leaves no notes
	towed   bool // it has moved a bearing astern
	lag     towed.Lag
	ownship r2.Vec // where the latest bearing would otherwise have been taken
}

// hasPlace reports whether a row gives the sensor's own place. A table's position
// is the ship's.
func (b bearing) hasPlace() bool { return b.Replay && b.HasPosition() }

// measure joins a bearing to the pose of its sensor, and makes it a true one.
func (l *Log) measure(b bearing, r *reading, m *tma.Measurement, mayWait bool) (err error) {
	p := l.navigatorOf(b)
	if p == nil || p.track == nil {
		return errNoTrack
	}
	p.used = true
	if err = l.locate(&m.Pose, b, p, l.seconds(b.Time)-3600*float64(r.Hours), mayWait); err != nil {
		return err
	}
	bearing, mirror, bow := b.Bearing, b.Mirror, units.Radians(float64(r.Zero))
	if r.EitherSide {
		mirror = -bearing
	}
	if r.Anticlockwise != l.options.Anticlockwise {
		bearing, mirror = -bearing, -mirror
	}
	// The files of one sensor may differ, so another reading flips what each says.
	relative := b.Relative != (r.Relative != b.sensor.reading.Relative)
	if relative {
		if bow, err = l.bow(b, r, m.Pose, mayWait); err != nil {
			return err
		}
	}
	m.Mirrored, r.ownship = !math.IsNaN(mirror), m.Frame.Position
	if r.Offset > 0 && !b.hasPlace() {
		if m.Provisional && mayWait && (m.Mirrored || relative) {
			return tma.ErrNotYet // The lag needs the course, which the next position will correct.
		}
		array := towed.Astern(p.track, m.Pose, r.Offset)
		if m.Mirrored {
			bow += r.lag.Correction(bow+(bearing+mirror)/2, &m.Pose, &array)
		} else if relative {
			bow += r.lag.Correction(bow, &m.Pose, &array)
		}
		m.Pose, r.towed = array, true
	}
	if m.Bearing, m.Mirror, m.Noise = bearing+bow, mirror+bow, 0; b.Noise > 0 {
		m.Noise = b.Noise
	}
	return nil
}

// locate sets the pose, on p's track, from which a bearing was taken.
func (l *Log) locate(pose *tma.Pose, b bearing, p *platform, time float64, mayWait bool) (err error) {
	const betweenStops = 120 // seconds, beyond which a hunter may have gone anywhere
	*pose, err = p.track.At(time)
	fixed := p.place != nil && !p.moves
	switch {
	case b.Untimed && !b.HasPosition() && !fixed:
		return errors.New("neither a time nor a position")
	case err == nil && l.options.Still && !b.HasPosition() && p.observes && !fixed && pose.Gap > betweenStops:
		return errors.New("no position")
	case err == nil:
	case !l.Fused:
		return err
	case fixed && (!mayWait || p.spans()):
		*pose = stopAt(p.place, time)
	case b.HasPosition() && !mayWait:
		*pose = stopAt(b.Record, time)
	default:
		return err
	}
	if (p != b.sensor || l.options.Still) && b.HasPosition() && b.Geographic == pose.Frame.Geographic() {
		// This one bearing was taken from a place of its own, unless that is only rounded.
		frame := pose.Frame.Locate(b.Position, b.Geographic)
		if shift := r2.Sub(frame.Position, pose.Frame.Position); r2.Norm(shift) > b.Resolution || l.options.Still {
			pose.Position, pose.Frame = r2.Add(pose.Position, shift), frame
		}
	}
	return nil
}

// spans reports whether a platform's track has more than one time.
func (p *platform) spans() bool {
	first, last := p.track.Span()
	return first < last
}

// stopAt returns the pose of an observer who stands at a row's position.
func stopAt(r *logfile.Record, time float64) tma.Pose {
	return tma.XY(time, r.Position.X, r.Position.Y).Stop(r.Geographic)
}

// bow returns the true direction from which a relative bearing is measured.
func (l *Log) bow(b bearing, r *reading, pose tma.Pose, mayWait bool) (float64, error) {
	if !math.IsNaN(b.Heading) {
		return b.Heading, nil
	}
	if carried, err := b.sensor.carrier.at(pose.Time); err == nil {
		pose = carried
	}
	heading := pose.Heading
	switch gyro := cmp.Or(l.compasses[b.Vessel], l.compasses[""]); {
	case !math.IsNaN(heading):
	case gyro != nil:
		heading = gyro.headingAt(b.Time - logfile.Time(r.Hours)*logfile.Hour)
		gyro.used = gyro.used || !r.trial && !math.IsNaN(heading)
	case pose.Provisional && mayWait:
		return 0, tma.ErrNotYet
	case pose.Velocity.X != 0 || pose.Velocity.Y != 0:
		if heading = pose.Course(); !r.trial {
			l.Notes.Addf("With no heading in the log, the bow was taken to point along the course.")
		}
	}
	if math.IsNaN(heading) {
		return 0, errNoHeading
	}
	return heading, nil
}
