package survey

import (
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/contact"
)

// A Sample keeps a few of a contact's bearings, evenly spread, to see afterwards
// whether a still target, or fusing, would suit them. The zero value is ready.
type Sample struct {
	Measurements []tma.Measurement

	group Group
	seen  int
	// halvings counts how often every other bearing has been dropped.
	halvings int
}

// Add takes the next sighting. It is taken from where its row says, since a
// route that was smoothed for a ship may have been a series of stops.
func (s *Sample) Add(sighting *contact.Sighting) {
	const most = 48
	if s.seen++; (s.seen-1)%(1<<s.halvings) != 0 {
		return
	}
	g, logged := &s.group, *sighting
	if r := logged.Record; r.HasPosition() && r.Geographic == logged.Frame.Geographic() && logged.HostPosition == logged.Frame.Position {
		logged.Frame = logged.Frame.Locate(r.Position, r.Geographic)
	}
	if len(g.Bearings) == most {
		for i := range most / 2 {
			g.Bearings[i], g.Sources[i], s.Measurements[i] = g.Bearings[2*i], g.Sources[2*i], s.Measurements[2*i]
		}
		g.Bearings, g.Sources, s.halvings = g.Bearings[:most/2], g.Sources[:most/2], s.halvings+1
	}
	s.Measurements = append(s.Measurements[:len(g.Bearings)], sighting.Measurement)
	g.add(&logged, geo.Frame{Place: logged.Frame.Place})
}

// Locate returns the sample as a group, with its fix.
func (s *Sample) Locate(o fix.Options) (*Group, error) {
	g := s.group
	var err error
	g.Fix, err = fix.Locate(g.Bearings, o)
	return &g, err
}
