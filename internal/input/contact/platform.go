package contact

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A platformID says whose rows a platform holds. A vessel whose navigation is
// logged apart from any bearings goes by its name, or else by its file.
type platformID struct {
	host, sensor, file string
	apart              bool
}

// A platform is a vessel or a sensor, and the track that its own rows give.
type platform struct {
	platformID
	name   string
	source string // the file of its first row
	// nominal means that its name is from a column of observers.
	nominal bool

	track     *tma.Platform     // nil until it has a position or a velocity
	unplotted []*logfile.Record // rows that have yet to join the track
	navigates bool              // some of its rows have a position or a velocity
	placed    bool              // it has a position, and is not only dead reckoned
	place     *logfile.Record   // the first row with one
	speeds    bool              // it has a logged velocity
	moves     bool              // it has been elsewhere, or under way
	quality

	observes bool      // it has bearings
	aboard   bool      // some of them are Replay lines that put it on its vessel
	carrier  *platform // the vessel that carries it, if that is logged apart
	searched int       // how many vessels there were when the carrier was sought
	instrument
}

// A stretch is what is known of a log since its clock last started.
type stretch struct {
	byID       map[platformID]*platform
	platforms  []*platform
	carriers   []*platform          // possible ones: those that began with no bearing, and name no sensor
	navigators map[string]*platform // by vessel, the first sensor whose table has navigation
	parts      map[string]string    // files that continue another's vessel
	compasses  map[string]*compass  // by vessel
	labellers  []*labeller
	fused      map[string]*Contact // by label
	blocked    []*Contact          // those with bearings waiting
}

func newStretch() stretch {
	return stretch{
		byID: map[platformID]*platform{}, navigators: map[string]*platform{}, compasses: map[string]*compass{}, fused: map[string]*Contact{},
	}
}

// isNavigation reports whether r is about a vessel, with no bearing expected.
func isNavigation(r *logfile.Record) bool { return !r.HasBearings || r.Replay && r.Sensor == "" }

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (p *platform) isCalled(name string) bool {
	return name != "" && (strings.EqualFold(p.name, name) || strings.EqualFold(stem(p.source), stem(name)))
}

func (l *Log) platformOf(r *logfile.Record) *platform {
	id := platformID{host: r.Vessel, sensor: r.Sensor}
	if isNavigation(r) {
		if id = (platformID{host: cmp.Or(r.Vessel, r.Contact), apart: true}); id.host == "" {
			id.file = cmp.Or(l.parts[r.Name], r.Name)
		}
	}
	if n := len(l.platforms); n > 0 && l.platforms[n-1].platformID == id {
		return l.platforms[n-1]
	}
	p := l.byID[id]
	if p == nil {
		p = &platform{platformID: id, name: cmp.Or(id.host, filepath.Base(cmp.Or(id.file, r.Name))), source: cmp.Or(id.file, r.Name)}
		p.nominal = r.Observer != "" && r.Observer == id.host
		l.byID[id], l.platforms = p, append(l.platforms, p)
		if id.sensor == "" && !r.HasBearing() {
			l.carriers = append(l.carriers, p)
		}
	}
	return p
}

// admit queues a record for the stages that need it, and returns its platform,
// if it has one.
func (l *Log) admit(r *logfile.Record) *platform {
	switch {
	case !isNavigation(r) && !r.HasBearing():
		l.Notes.Skip(r.Where(), "no bearing")
	case r.HasBearing() || r.Navigates():
	case math.IsNaN(r.Heading):
		l.Notes.Skip(r.Where(), "no position or velocity")
		return nil
	default:
		l.addHeading(r)
		return nil
	}
	p := l.platformOf(r)
	if r.Navigates() && !p.navigates {
		if p.navigates = true; !p.apart && !r.Replay && l.navigators[p.host] == nil {
			l.navigators[p.host] = p
		}
	}
	if r.Navigates() || r.HasBearing() && !r.Replay { // The carrier may fill in a table's blanks.
		p.unplotted = push(p.unplotted, r)
	}
	if r.HasBearing() {
		if !p.observes {
			l.carriers = slices.DeleteFunc(l.carriers, func(v *platform) bool { return v == p })
			p.observes, l.hasBearings = true, true
			l.startSensor(p, r)
		}
		p.aboard = p.aboard || r.Replay && !r.HasPosition()
		p.labeller.add(bearing{Record: r, sensor: p})
	}
	return p
}

// push is append, with less copying for the millions of rows in a file.
func push[T any](all []T, item T) []T {
	if len(all) == cap(all) {
		all = slices.Grow(all, len(all))
	}
	return append(all, item)
}
