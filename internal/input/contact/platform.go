package contact

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/input/slip"
	"github.com/logpolar-go/logpolar/internal/input/towed"
)

// A platformID says whose rows a platform holds. A vessel whose navigation is
// logged apart from any bearings goes by its name, or else by its file.
type platformID struct {
	vessel, sensor, file string
	apart                bool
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
	placed    bool              // it has a position, and is not only dead reckoned
	place     *logfile.Record   // the first row with one
	speeds    bool              // it has a logged velocity
	moves     bool              // it has been elsewhere, or under way
	quality

	observes bool      // it has bearings
	aboard   bool      // some of them come with no navigation
	carrier  *platform // the vessel that carries it, if that is logged apart
	searched int       // how many vessels there were when the carrier was sought
	labeller *labeller
	contacts []*Contact

	reading         reading
	offset          towed.Offset
	unsettled       bool   // the offset is to be estimated, and has not been
	estimate        string // how well it was
	advice          string // on a better reading, if there is one
	paired, checkAt int    // bearings so far, and at the next check of a live log's reading
	forgot          bool   // some are no longer kept
}

// A stretch is what is known of a log since its clock last started.
type stretch struct {
	byID       map[platformID]*platform
	platforms  []*platform
	vessels    []*platform          // those that began with no bearing, and name no sensor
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
	id := platformID{vessel: r.Vessel, sensor: r.Sensor}
	if isNavigation(r) {
		if id = (platformID{vessel: cmp.Or(r.Vessel, r.Contact), apart: true}); id.vessel == "" {
			id.file = cmp.Or(l.parts[r.Name], r.Name)
		}
	}
	if n := len(l.platforms); n > 0 && l.platforms[n-1].platformID == id {
		return l.platforms[n-1]
	}
	p := l.byID[id]
	if p == nil {
		p = &platform{platformID: id, name: cmp.Or(id.vessel, filepath.Base(cmp.Or(id.file, r.Name))), source: cmp.Or(id.file, r.Name)}
		p.nominal = r.Observer != "" && r.Observer == id.vessel
		l.byID[id], l.platforms = p, append(l.platforms, p)
		if id.sensor == "" && !r.HasBearing() {
			l.vessels = append(l.vessels, p)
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
	if r.Navigates() {
		if p.track == nil && len(p.unplotted) == 0 && !p.apart && !r.Replay && l.navigators[p.vessel] == nil {
			l.navigators[p.vessel] = p
		}
		p.unplotted = push(p.unplotted, r)
	}
	if r.HasBearing() {
		if !p.observes {
			l.vessels = slices.DeleteFunc(l.vessels, func(v *platform) bool { return v == p })
			p.observes, p.labeller, l.hasBearings = true, l.newLabeller(), true
			p.offset, _ = l.options.Offsets.For(p.names()...)
			p.unsettled = p.offset.Auto && !(bearing{Record: r}).hasPlace()
			p.reading.Reading = slip.Reading{Relative: r.Relative, EitherSide: l.options.EitherSide, Anticlockwise: l.options.Anticlockwise, Offset: p.offset.Length}
		}
		p.aboard = p.aboard || !r.Navigates()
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

// navigate adds a platform's rows to its track. What a row lacks is taken from
// the carrier, for which a live row waits unless the log has ended.
func (l *Log) navigate(p *platform, ended bool) error {
	if err := l.findCarrier(p); err != nil {
		return err
	}
	if p.track == nil && len(p.unplotted) > 0 {
		geographic := slices.ContainsFunc(p.unplotted, func(r *logfile.Record) bool { return r.Geographic })
		if p.carrier != nil && p.carrier.track != nil && !slices.ContainsFunc(p.unplotted, (*logfile.Record).HasPosition) {
			geographic = geographic || p.carrier.track.Geographic
		}
		p.track = &tma.Platform{Geographic: geographic, Live: l.Live, Stops: l.options.Still}
		p.track.Grow(len(p.unplotted))
	}
	for i, r := range p.unplotted {
		position := tma.Position{Time: l.seconds(r.Time), Position: r.Position, Velocity: r.Velocity, Heading: r.Heading, Resolution: r.Resolution}
		if p.observes && !(r.HasPosition() && r.HasVelocity()) {
			err := p.complete(&position)
			if errors.Is(err, tma.ErrNotYet) && !ended && !p.overdue(i) {
				p.unplotted = p.unplotted[i:]
				return nil
			}
			if err != nil && p.carrier != nil && !r.HasPosition() {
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
	} else if p.track.Geographic == p.carrier.track.Geographic {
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
	p.quality.add(r, jumped, err != nil)
	return nil
}
