package contact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/logfile"
	"github.com/logpolar-go/logpolar/internal/nav"
)

// What a live log keeps in memory.
const (
	keptFixes  = 8192 // of each vessel
	maxWaiting = 8192 // bearings of one contact that are ahead of the navigation
)

// A feed is a contact of a live log.
type feed struct {
	*Contact
	station station
	chart   *chart // of its track
	key     string // among its station's feeds
	label   string
	rows    int
	latest  *logfile.Record // its last bearing
	waiting []logfile.Record
	seen    int
	recent  []Sighting // while it has no true track
}

// follower is the state of Follow.
type follower struct {
	*Log
	name     string
	warn     func(string)
	yield    func(*Sighting) error
	charts   map[station]*chart
	vessels  []*vessel
	sorters  map[station]*sorter
	stations []*sorter // the same, in order
	feeds    []*feed
	blocked  []*feed // those with bearings waiting
}

// Follow reads a log as it arrives, in bounded memory. Each sighting is yielded
// as soon as the navigation covers it, and warn is told of each late row. An
// interrupt is the usual end of such a log, so a cancelled read is no error.
func Follow(in logfile.Input, o Options, warn func(string)) *Log {
	f := &follower{
		Log: &Log{Live: true, options: o}, name: in.Name, warn: warn,
		charts: map[station]*chart{}, sorters: map[station]*sorter{},
	}
	f.each = func(yield func(*Sighting) error) error {
		f.yield = yield
		return f.follow(in)
	}
	return f.Log
}

func (f *follower) follow(in logfile.Input) error {
	reader, err := logfile.NewReader(in, &f.options.Options, &f.Notes)
	if err != nil {
		return err
	}
	var r logfile.Record
	for first := true; ; first = false {
		switch err := reader.Read(&r); {
		case errors.Is(err, io.EOF):
			return f.finish()
		case errors.Is(err, context.Canceled) && f.yielded > 0:
			f.Notes.Addf("The log was ended by an interrupt.")
			return f.finish()
		case err != nil:
			return err
		}
		if first {
			f.Geographic, f.Named, f.Mirrored, f.Clock = r.Geographic, r.HasNames, r.HasMirrors, r.Clock
			f.setOrigin(r.Time)
		}
		if err := f.take(&r); err != nil {
			return err
		}
	}
}

func (f *follower) take(r *logfile.Record) error {
	f.hasBearings = f.hasBearings || !isNavigation(r)
	if r.Navigates() && !f.navigate(r) && !r.HasBearing() {
		f.skipLate(r)
		return nil
	}
	switch own := f.options.Ownship; {
	case r.HasBearing() && own != "" && !strings.EqualFold(own, r.Vessel):
		f.Notes.Skip(r.Where(), causeOther)
	case r.HasBearing():
		s := f.sorters[stationOf(r)]
		if s == nil {
			s = &sorter{station: stationOf(r), feeds: map[string]*feed{}}
			f.sorters[s.station], f.stations = s, append(f.stations, s)
		}
		if err := f.sort(s, r); err != nil {
			return err
		}
	case !isNavigation(r):
		f.Notes.Skip(r.Where(), causeGap)
	}
	return f.release()
}

// navigate adds a record to its track, and reports whether it came in time.
func (f *follower) navigate(r *logfile.Record) bool {
	s := stationOf(r)
	c := f.charts[s]
	if c == nil {
		c = &chart{Track: nav.NewTrack(r.Geographic, 0)}
		if f.charts[s] = c; isNavigation(r) {
			f.vessels = append(f.vessels, &vessel{chart: c, name: r.Vessel})
		}
	}
	if !c.plot(f.fixOf(r), r) {
		return false
	}
	c.Review()
	c.Forget(keptFixes)
	return true
}

func (f *follower) skipLate(r *logfile.Record) {
	f.warn(fmt.Sprintf("%s: skipped a late row: its time, %s, is before that of an earlier row", r.Where(), f.Clock.Format(r.Time)))
	f.Notes.Skip(r.Where(), "late, and a live log cannot be sorted")
}

// enqueue gives a bearing to the contact with the given name.
func (f *follower) enqueue(s *sorter, name string, r *logfile.Record) error {
	fd := s.feeds[name]
	if fd == nil {
		c, err := f.newContact(s.station, name, r.Where())
		if err != nil {
			return err
		}
		fd = &feed{Contact: c, station: s.station, key: name, label: r.Label, latest: new(*r)}
		s.feeds[name], f.feeds = fd, append(f.feeds, fd)
	}
	switch {
	case fd.ignored:
		f.Notes.Skip(r.Where(), causeOther)
	case r.Time < fd.latest.Time:
		f.skipLate(r)
		return nil
	default:
		if len(fd.waiting) == 0 {
			f.blocked = append(f.blocked, fd)
		}
		fd.waiting = append(fd.waiting, *r)
	}
	*fd.latest = *r
	fd.rows++
	return nil
}

// release yields every waiting bearing that the navigation now covers.
func (f *follower) release() error {
	for _, fd := range f.blocked {
		if err := f.drain(fd, maxWaiting); err != nil {
			return err
		}
	}
	f.blocked = slices.DeleteFunc(f.blocked, func(fd *feed) bool { return len(fd.waiting) == 0 })
	return nil
}

// drain yields a contact's bearings, and leaves no more than most of them waiting.
func (f *follower) drain(fd *feed, most int) error {
	for len(fd.waiting) > 0 {
		r := &fd.waiting[0]
		own, coverage := f.ownshipAt(fd, r)
		switch {
		case coverage == nav.TooLate && len(fd.waiting) <= most:
			return nil
		case fd.track == nil:
			f.Notes.Skip(r.Where(), causeNoTrack(r.Vessel))
		case coverage == nav.TooLate:
			f.Notes.Skip(r.Where(), causeLate)
		case coverage == nav.TooEarly:
			f.Notes.Skip(r.Where(), causeEarly)
		default:
			if err := f.deliver(fd, r, &own); err != nil {
				return err
			}
		}
		if len(fd.waiting) == 1 {
			fd.waiting = fd.waiting[:0] // keeps the room
		} else {
			fd.waiting = fd.waiting[1:]
		}
	}
	return nil
}

// ownshipAt returns the state from which a bearing was taken. A contact keeps
// to the first track that it finds, since each track has a map of its own.
func (f *follower) ownshipAt(fd *feed, r *logfile.Record) (nav.State, nav.Coverage) {
	if fd.chart == nil {
		vessel := f.charts[station{vessel: r.Vessel}]
		if fd.chart = vessel; r.Navigates() || !r.Replay {
			fd.chart = cmp.Or(f.charts[fd.station], vessel)
		}
		if fd.chart == nil {
			return nav.State{}, nav.TooLate
		}
		fd.track, fd.vessel = fd.chart.Track, cmp.Or(vessel, fd.chart).Track
	}
	own, coverage := fd.track.At(f.seconds(r.Time))
	if coverage == nav.Covered && r.HasPosition() && fd.chart != f.charts[fd.station] {
		// This one bearing was taken from a place of its own.
		frame := nav.Locate(own.Frame, r.Position, r.Geographic)
		own.Position, own.Frame = r2.Add(own.Position, r2.Sub(frame.Position, own.Frame.Position)), frame
	}
	return own, coverage
}

func (f *follower) deliver(fd *feed, r *logfile.Record, own *nav.State) error {
	s := f.sight(fd.Contact, r, own)
	if s == nil {
		return nil
	}
	// Look for the truth ever less often: after 4 bearings, 8, 16 and so on.
	if fd.seen++; fd.truth == nil && len(f.vessels) > 1 {
		fd.recent = append(slices.Delete(fd.recent, 0, len(fd.recent)/samples), *s)
		if fd.seen >= 4 && fd.seen&(fd.seen-1) == 0 {
			f.matchTruth(fd.Contact, fd.label, fd.recent, f.vessels)
		}
	}
	return f.yield(s)
}

// finish deals with what is still waiting when the log ends.
func (f *follower) finish() error {
	for _, s := range f.stations {
		if err := f.settle(s, true); err != nil {
			return err
		}
	}
	if err := f.release(); err != nil {
		return err
	}
	for _, fd := range f.feeds {
		if c := fd.chart; c != nil && !c.adopted {
			c.findings = c.Close()
			if err := f.adopt(c); err != nil {
				return err
			}
		}
		if err := f.drain(fd, 0); err != nil {
			return err
		}
	}
	if f.yielded == 0 {
		return f.errNothing(f.name)
	}
	f.countUnneeded(f.vessels)
	return nil
}
