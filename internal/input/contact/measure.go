package contact

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// measure joins a bearing to the pose of its sensor, and makes it a true one.
func (l *Log) measure(b bearing, m *tma.Measurement, mayWait bool) (err error) {
	if m.Pose, err = l.poseOf(b, mayWait); err != nil {
		return err
	}
	var bow float64
	if b.Relative {
		if bow, err = l.bow(b, m.Pose); err != nil {
			return err
		}
	}
	m.Bearing, m.Mirror, m.Mirrored = b.Bearing+bow, b.Mirror+bow, !math.IsNaN(b.Mirror)
	if b.Noise > 0 {
		m.Noise = b.Noise
	}
	return nil
}

// poseOf returns the pose from which a bearing was taken.
func (l *Log) poseOf(b bearing, mayWait bool) (tma.Pose, error) {
	const betweenStops = 120 // seconds, beyond which a hunter may have gone anywhere
	p := l.navigatorOf(b)
	if p == nil {
		return tma.Pose{}, errNoTrack
	}
	p.used = true
	pose, err := p.at(l.seconds(b.Time))
	station := p.place != nil && !p.moves
	switch {
	case b.Untimed && !b.HasPosition() && !station:
		return pose, errors.New("neither a time nor a position")
	case err == nil && l.options.Still && !b.HasPosition() && p.observes && !station && pose.Gap > betweenStops:
		return pose, errors.New("no position")
	case err == nil:
	case !l.Fused:
		return pose, err
	case station && (!mayWait || p.spans()):
		pose = stopAt(p.place, l.seconds(b.Time))
	case b.HasPosition() && !mayWait:
		pose = stopAt(b.Record, l.seconds(b.Time))
	default:
		return pose, err
	}
	if (p != b.sensor || l.options.Still) && b.HasPosition() && b.Geographic == pose.Frame.Geographic() {
		// This one bearing was taken from a place of its own, unless that is only rounded.
		frame := pose.Frame.Locate(b.Position, b.Geographic)
		if shift := r2.Sub(frame.Position, pose.Frame.Position); r2.Norm(shift) > b.Resolution || l.options.Still {
			pose.Position, pose.Frame = r2.Add(pose.Position, shift), frame
		}
	}
	return pose, nil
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
func (l *Log) bow(b bearing, pose tma.Pose) (float64, error) {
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
		heading = gyro.headingAt(b.Time)
	case pose.Provisional:
		return 0, tma.ErrNotYet
	case pose.Velocity.X != 0 || pose.Velocity.Y != 0:
		l.Notes.Addf("With no heading in the log, the bow was taken to point along the course.")
		heading = pose.Course()
	}
	if math.IsNaN(heading) {
		return 0, errNoHeading
	}
	return heading, nil
}
