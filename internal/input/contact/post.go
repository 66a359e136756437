package contact

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A post gathers one station's rows.
type post struct {
	station
	bearings []*logfile.Record
	fixes    []*logfile.Record // the rows that bring navigation of their own
	chart    *chart            // of those, once it is needed
}

// navigate returns the track from which a station's bearings were taken, or
// nil, and the ownship's separate track, if there is one.
func (l *loader) navigate(p *post) (track, ownship *tma.Platform, err error) {
	complete := len(p.fixes) >= len(p.bearings) &&
		!slices.ContainsFunc(p.fixes, func(r *logfile.Record) bool { return !r.HasPosition() || !r.HasVelocity() })
	v, err := l.fleet.ownshipOf(p, l.Log)
	if err != nil {
		return nil, nil, err
	}
	if v != nil {
		ownship = v.Platform
	}
	switch {
	case v != nil && len(p.fixes) == 0:
		return v.Platform, v.Platform, l.adopt(v.chart)
	case v != nil && !complete:
		if err := l.adopt(v.chart); err != nil {
			return nil, nil, err
		}
		track, err = l.completeFrom(v.Platform, p)
		return track, ownship, err
	case p.bearings[0].Replay && len(p.fixes) < len(p.bearings):
		return nil, nil, nil // Some lines put the sensor on a vessel that is not there.
	case len(p.fixes) == 0:
		// Another sensor's rows may hold the navigation for both.
		i := slices.IndexFunc(l.posts, func(other *post) bool {
			return other.vessel == p.vessel && len(other.fixes) > 0 && !other.fixes[0].Replay
		})
		if i < 0 {
			return nil, nil, nil
		}
		p = l.posts[i]
	}
	if p.chart == nil {
		if p.chart, err = l.newChart(p.fixes); err != nil {
			return nil, nil, err
		}
	}
	return p.chart.Platform, ownship, l.adopt(p.chart)
}

// completeFrom returns the track of a sensor whose rows say something of its
// own motion, with the rest taken from the vessel that carries it.
func (l *loader) completeFrom(vessel *tma.Platform, p *post) (*tma.Platform, error) {
	geographic := vessel.Geographic
	i := slices.IndexFunc(p.fixes, (*logfile.Record).HasPosition)
	if i >= 0 {
		geographic = p.fixes[i].Geographic
	}
	rows := slices.Concat(p.bearings, slices.DeleteFunc(slices.Clone(p.fixes), (*logfile.Record).HasBearing))
	sortByTime(rows)

	track := &tma.Platform{Geographic: geographic}
	added := false
	for _, r := range rows {
		fix := l.fixOf(r)
		state, err := vessel.At(fix.Time)
		if err == nil {
			carried := logged(&state)
			if !r.HasPosition() && geographic == vessel.Geographic {
				fix.Position = carried.Position
			}
			if !r.HasVelocity() {
				fix.Velocity = carried.Velocity
			}
		} else if !r.HasPosition() {
			continue
		}
		_, _ = track.Add(fix) // A second row at one time adds nothing.
		added = true
	}
	if !added {
		return nil, fmt.Errorf("%s: the bearings and the ownship's navigation have no time in common", l.files)
	}
	track.Close()
	return track, nil
}

// logged returns a pose as a log would give it.
func logged(p *tma.Pose) tma.Position {
	position := tma.XY(p.Time, p.Frame.Position.X, p.Frame.Position.Y)
	if p.Frame.Geographic() {
		lat, lon := p.Frame.Place.Degrees()
		position = tma.LatLon(p.Time, lat, lon)
	}
	position.Velocity, position.Heading = p.Frame.ToTrue(p.Velocity), p.Heading
	return position
}

// outside returns why a track does not cover a bearing, or "".
func (l *loader) outside(track *tma.Platform, r *logfile.Record) string {
	if track == nil {
		return causeNoTrack(r.Vessel)
	}
	switch first, last := track.Span(); {
	case l.seconds(r.Time) < first:
		return causeEarly
	case l.seconds(r.Time) > last:
		return causeLate
	}
	return ""
}

// nameSensors makes a sensor of each table whose bearings have no names, if two
// of them run at the same time. Otherwise they are the parts of one log.
func nameSensors(logs []*logfile.Log) {
	tables := slices.DeleteFunc(slices.Clone(logs), func(f *logfile.Log) bool { return f.Replay || f.HasNames || !f.HasBearings })
	slices.SortFunc(tables, func(a, b *logfile.Log) int { return cmp.Compare(a.Records[0].Time, b.Records[0].Time) })
	concurrent := false
	for i := 1; i < len(tables); i++ {
		// One part of a log may well overlap the next a little.
		earlier, later := tables[i-1].Records, tables[i].Records
		concurrent = concurrent || later[len(later)/2].Time < earlier[len(earlier)-1].Time || later[0].Time < earlier[len(earlier)/2].Time
	}
	if !concurrent {
		return
	}
	stems := map[string]int{}
	for _, f := range tables {
		stems[stem(f.Name)]++
	}
	for _, f := range tables {
		name := stem(f.Name)
		if stems[name] > 1 {
			name = f.Name
		}
		f.NameSensor(name)
	}
}
