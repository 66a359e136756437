package contact

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A ship is a vessel of the files, as Load builds it up.
type ship struct {
	vessel
	unnamed bool // it goes by the name of its file
	records []*logfile.Record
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
		notes.Skip(r.Where(), causeNoFix)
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
		if s.chart, err = l.newChart(s.records); err != nil {
			return err
		}
		f.candidates = append(f.candidates, &s.vessel)
	}
	return f.require("-truth", l.options.Truth)
}

// require returns an error if a flag names a vessel that is not there.
func (f *fleet) require(flag, name string) error {
	if name != "" && f.called(name) == nil {
		return fmt.Errorf("%s: no vessel or file of positions is called %q; there are: %s", flag, name, cmp.Or(list(f.names()), "none"))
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
		follows := continues(a, b) || continues(b, a)
		complements := a[0].HasPosition() != b[0].HasPosition() && a[0].HasVelocity() != b[0].HasVelocity()
		if follows || complements {
			whole.records = append(whole.records, b...)
			sortByTime(whole.records)
		}
		return follows || complements
	})
}

// continues reports whether b starts after a, or with a fix that a has too.
func continues(a, b []*logfile.Record) bool {
	return a[len(a)-1].Time <= b[0].Time || slices.ContainsFunc(a, func(r *logfile.Record) bool {
		return r.Time == b[0].Time && r.Position == b[0].Position && b[0].Time > a[0].Time
	})
}

func (f *fleet) called(name string) *ship {
	if s := f.byName[station{vessel: name}]; s != nil {
		return s
	}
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
	if name := l.options.Ownship; name != "" {
		if s := f.called(name); s != nil {
			return &s.vessel, nil
		}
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
	if s.findings.Reckoned == s.findings.Positions {
		return true
	}
	for i := 0; i < len(p.fixes); i += 1 + len(p.fixes)/samples {
		r := p.fixes[i]
		state, err := s.At(l.seconds(r.Time))
		if !r.HasPosition() || err != nil || r.Geographic != s.Geographic {
			continue
		}
		if r2.Norm(r2.Sub(state.Frame.Locate(r.Position, r.Geographic).Position, state.Frame.Position)) > near {
			return false
		}
	}
	return true
}
