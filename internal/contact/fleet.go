package contact

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/logfile"
	"github.com/logpolar-go/logpolar/internal/nav"
)

// A chart is a track, with what the summary must say if it is an ownship's.
type chart struct {
	track    *nav.Track
	findings nav.Findings
	faults   []fault
	guessed  *logfile.File // a file whose positions have no unit
}

type fault struct {
	outcome nav.Outcome
	record  *logfile.Record
}

// chart makes a track of records in time order.
func (l *Log) chart(records []*logfile.Record) (*chart, error) {
	c := new(chart)
	var first *logfile.Record
	for _, r := range records {
		if !r.HasPosition() {
			continue
		}
		if first = cmp.Or(first, r); r.Geographic != first.Geographic {
			return nil, fmt.Errorf("%s and %s give one vessel's position in different ways: as latitude and longitude, and as x and y", first.Name, r.Name)
		}
		if r.UnitGuessed {
			c.guessed = r.File
		}
	}
	c.track = nav.NewTrack(first != nil && first.Geographic, len(records))
	for _, r := range records {
		if outcome := c.track.Append(l.fixOf(r)); outcome != nav.Added {
			c.faults = append(c.faults, fault{outcome, r})
		}
	}
	c.findings = c.track.Close()
	return c, nil
}

// adopt takes a chart as an ownship's.
func (l *Log) adopt(c *chart) error {
	if f := c.findings; c.guessed != nil && f.Disagree && math.Abs(f.SpeedRatio-1) > 0.05 && !math.IsInf(f.SpeedRatio, 0) {
		return fmt.Errorf("%s: x and y have no unit, and as metres they show %.3g times the logged speed: give -length-unit",
			c.guessed.Name, f.SpeedRatio)
	}
	for _, f := range c.faults {
		l.record(f.outcome, f.record)
	}
	c.faults = nil
	l.describe(c.findings, true)
	return nil
}

// A ship is a vessel of the files, as Load builds it up.
type ship struct {
	vessel
	*chart
	unnamed bool // it goes by the name of its file
	records []*logfile.Record
	serves  bool // as an ownship
}

// A fleet is the vessels whose navigation is logged apart from any bearings.
type fleet struct {
	vessels    []*ship
	candidates []*vessel // the same
	byName     map[station]*ship
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (f *fleet) add(r *logfile.Record, notes *logfile.Notes) {
	if !r.Navigates() {
		notes.Skip(r.Where(), "no position or velocity")
		return
	}
	name := cmp.Or(r.Vessel, r.Contact)
	key := station{vessel: name}
	if name == "" {
		key.sensor = r.Name
	}
	s := f.byName[key]
	if s == nil {
		if f.byName == nil {
			f.byName = map[station]*ship{}
		}
		s = &ship{vessel: vessel{name: cmp.Or(name, filepath.Base(r.Name)), file: r.Name}, unnamed: name == ""}
		f.byName[key], f.vessels = s, append(f.vessels, s)
	}
	s.records = append(s.records, r)
}

// launch makes each vessel's track.
func (f *fleet) launch(l *Log) (err error) {
	for _, s := range f.vessels {
		sortByTime(s.records)
	}
	f.joinParts(l.options.Truth)
	for _, s := range f.vessels {
		if s.chart, err = l.chart(s.records); err != nil {
			return err
		}
		s.vessel.track = s.chart.track
		f.candidates = append(f.candidates, &s.vessel)
	}
	for flag, name := range map[string]string{"-ownship": l.options.Ownship, "-truth": l.options.Truth} {
		if name != "" && f.called(name) == nil {
			return fmt.Errorf("%s: no vessel or file of positions is called %q; there are: %s", flag, name, cmp.Or(list(f.names()), "none"))
		}
	}
	return nil
}

// joinParts makes one vessel of unnamed files that follow one another in time,
// or of which one has only positions and the other only velocities.
func (f *fleet) joinParts(truth string) {
	isPart := func(s *ship) bool { return s.unnamed && (truth == "" || !s.isCalled(truth)) }
	var whole *ship
	f.vessels = slices.DeleteFunc(f.vessels, func(s *ship) bool {
		if !isPart(s) {
			return false
		}
		if whole == nil {
			whole = s
			return false
		}
		a, b := whole.records, s.records
		follows := a[len(a)-1].Time <= b[0].Time || b[len(b)-1].Time <= a[0].Time
		complements := a[0].HasPosition() != b[0].HasPosition() && a[0].HasVelocity() != b[0].HasVelocity()
		if follows || complements {
			whole.records = append(a, b...)
			sortByTime(whole.records)
		}
		return follows || complements
	})
}

func (f *fleet) called(name string) *ship {
	if i := slices.IndexFunc(f.vessels, func(s *ship) bool { return s.isCalled(name) }); i >= 0 {
		return f.vessels[i]
	}
	return nil
}

func (f *fleet) names() (names []string) {
	for _, s := range f.vessels {
		names = append(names, s.name)
	}
	return names
}

// ownshipOf returns the vessel that carries a station, or nil if there is none.
func (f *fleet) ownshipOf(p *post, l *Log) (*vessel, error) {
	if name := l.options.Ownship; name != "" && (p.vessel == "" || f.byName[station{vessel: p.vessel}] == nil) {
		return &f.called(name).vessel, nil
	}
	if s := f.byName[station{vessel: p.vessel}]; s != nil {
		return &s.vessel, nil
	}
	var possible []*ship
	for _, s := range f.vessels {
		named := p.vessel != "" && !s.unnamed
		isTruth := l.options.Truth != "" && s.isCalled(l.options.Truth)
		if named && strings.EqualFold(s.name, p.vessel) {
			return &s.vessel, nil
		}
		if !named && !isTruth && s.accompanies(p, l) {
			possible = append(possible, s)
		}
	}
	switch len(possible) {
	case 0:
		return nil, nil
	case 1:
		return &possible[0].vessel, nil
	}
	return nil, fmt.Errorf("%s: which vessel took these bearings? Give -ownship with one of: %s", p.bearings[0].Name, list(f.names()))
}

// accompanies reports whether s could carry a station: it is near the
// station's own positions, if those can be compared with it.
func (s *ship) accompanies(p *post, l *Log) bool {
	const near = 1000 // metres; a towed array trails by hundreds
	if s.findings.Reckoned == s.findings.Fixes {
		return true
	}
	for i := 0; i < len(p.fixes); i += 1 + len(p.fixes)/samples {
		r := p.fixes[i]
		state, coverage := s.vessel.track.At(l.seconds(r.Time))
		if !r.HasPosition() || coverage != nav.Covered || r.Geographic != s.vessel.track.Geographic() {
			continue
		}
		if r2.Norm(r2.Sub(nav.Locate(state.Frame, r.Position, r.Geographic).Position, state.Frame.Position)) > near {
			return false
		}
	}
	return true
}

// serve marks a vessel as an ownship.
func (f *fleet) serve(v *vessel, l *Log) error {
	s := f.vessels[slices.Index(f.candidates, v)]
	s.serves = true
	return l.adopt(s.chart)
}

// countUnused counts the rows of vessels that are neither ownship nor truth.
func (f *fleet) countUnused(l *Log) {
	truths := map[*nav.Track]bool{}
	for _, c := range l.Contacts {
		truths[c.truth] = true
	}
	for _, s := range f.vessels {
		if s.serves || truths[s.vessel.track] {
			continue
		}
		for _, r := range s.records {
			l.Notes.Skip(r.Where(), "positions that are needed neither for the ownship nor as the truth")
		}
	}
}
