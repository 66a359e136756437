// Package survey finds one fix for each group of a log's bearings, and scores
// the fixes against any true places.
package survey

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A Survey is the fixes of a log, in the order in which their groups appear.
type Survey struct {
	Log     *contact.Log
	Options fix.Options
	Groups  []*Group
	// Origin is where a geographic log's map touches the earth: at its first bearing.
	Origin geo.Frame
}

// A Group is one target's bearings, and their fix, on the log's map.
type Group struct {
	Name string
	fix.Fix
	Bearings []fix.Bearing
	Sources  []Source // of the bearings
	// First and Last are the times of its bearings, if Timed.
	First, Last logfile.Time
	Timed       bool

	// frame touches the earth at its first observer. A map that touched far
	// away would bend the lines of sight.
	frame   geo.Frame
	sensors []string
	misread bool
}

// A Source is the row that a bearing came from.
type Source struct {
	logfile.Where
	// Truth is the target's real place at the time, if HasTruth.
	Truth    r2.Vec
	HasTruth bool
}

// Frame returns the frame that touches at the fix.
func (g *Group) Frame() geo.Frame { return g.frame.At(g.Place) }

// Truth returns the mean of the group's true places, if it has any.
func (g *Group) Truth() (mean r2.Vec, known bool) {
	var n float64
	for _, s := range g.Sources {
		if s.HasTruth {
			n++
			mean = r2.Add(mean, r2.Scale(1/n, r2.Sub(s.Truth, mean)))
		}
	}
	return mean, n > 0
}

// Take reads a log that was loaded as field notes, and finds its fixes. With
// grouped set, a group is the rows with one Record.Group; otherwise, a contact.
func Take(ctx context.Context, log *contact.Log, grouped bool, o fix.Options) (*Survey, error) {
	var sightings []contact.Sighting
	if err := log.Each(func(s *contact.Sighting) error { sightings = append(sightings, *s); return nil }); err != nil {
		return nil, err
	}
	inRowOrder(sightings)

	var names []string
	if grouped {
		names = log.Groups
	}
	rows := map[string][]*contact.Sighting{}
	for i := range sightings {
		name := sightings[i].Contact.Target
		if grouped {
			name = sightings[i].Record.Group
		} else if rows[name] == nil {
			names = append(names, name)
		}
		rows[name] = append(rows[name], &sightings[i])
	}

	s, bearings := &Survey{Log: log, Options: o}, make([][]fix.Bearing, len(names))
	for i, name := range names {
		g := &Group{Name: name}
		for _, sighting := range withoutStrays(rows[name], &log.Notes) {
			s.Origin.Place = cmp.Or(s.Origin.Place, sighting.Frame.Place)
			g.add(sighting, s.Origin)
		}
		s.Groups, bearings[i] = append(s.Groups, g), g.Bearings
	}
	done := make(chan error, 1)
	go func() {
		fixes, err := fix.LocateAll(bearings, o)
		for i, f := range fixes {
			if s.Groups[i].misread && f.Located {
				f.Status, f.Reason = filter.Untrusted, contact.ReasonMisread
			}
			s.Groups[i].Fix = f
		}
		done <- err
	}()
	select {
	case err := <-done:
		return s, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// inRowOrder sorts sightings by file, as the files first appear, and then by line.
func inRowOrder(sightings []contact.Sighting) {
	files := map[string]int{}
	for i := range sightings {
		if name := sightings[i].Where.File; files[name] == 0 {
			files[name] = len(files) + 1
		}
	}
	slices.SortStableFunc(sightings, func(a, b contact.Sighting) int {
		return cmp.Or(files[a.Where.File]-files[b.Where.File], a.Where.Line-b.Where.Line)
	})
}

// add puts a sighting on the group's map. Its truth is kept apart from its bearing.
func (g *Group) add(s *contact.Sighting, origin geo.Frame) {
	onMap := func(f geo.Frame) geo.Frame {
		if !f.Geographic() {
			return f
		}
		if !g.frame.Geographic() {
			g.frame = origin.RollTo(f.Place)
		}
		return g.frame.RollTo(f.Place)
	}
	from := onMap(s.Frame)
	b := fix.Bearing{Time: s.Time, From: from.Position, Angle: s.Bearing - from.North, Noise: s.Noise, Mirrored: s.Mirrored}
	if b.Mirrored {
		b.Mirror = s.Mirror - from.North
	}
	if b.Sensor = slices.Index(g.sensors, s.Observer); b.Sensor < 0 {
		b.Sensor, g.sensors = len(g.sensors), append(g.sensors, s.Observer)
	}
	g.misread = g.misread || s.Misread
	source := Source{Where: s.Where, HasTruth: s.HasTruth}
	if s.HasTruth {
		source.Truth = onMap(s.Frame.At(s.Truth.Position)).Position
	}
	g.Bearings, g.Sources = append(g.Bearings, b), append(g.Sources, source)

	switch {
	case s.Record.Untimed:
	case g.Timed:
		g.First, g.Last = min(g.First, s.Clock), max(g.Last, s.Clock)
	default:
		g.First, g.Last, g.Timed = s.Clock, s.Clock, true
	}
}
