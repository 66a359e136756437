package contact

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// What a live log keeps in memory.
const (
	maxWaiting = 8192 // bearings of one contact that are ahead of the navigation
)

// follower is the state of Follow.
type follower struct {
	*Log
	name  string
	warn  func(string)
	yield func(*Sighting) error
	stretch
}

// A stretch is what is known of a live log since its clock last started.
type stretch struct {
	now      logfile.Time // of the latest row that was taken
	paces    map[*logfile.Source]*pace
	paced    []*pace // the same, in order
	charts   map[station]*chart
	vessels  []*vessel
	sorters  map[station]*sorter
	stations []*sorter // the same, in order
	feeds    []*feed
	blocked  []*feed // those with bearings waiting
}

func newStretch(start logfile.Time) stretch {
	return stretch{now: start, paces: map[*logfile.Source]*pace{}, charts: map[station]*chart{}, sorters: map[station]*sorter{}}
}

// Follow reads a log as it arrives, in bounded memory. Each sighting is yielded
// as soon as the navigation covers it, and warn is told of each mistimed row. An
// interrupt is the usual end of such a log, so a cancelled read is no error.
func Follow(in logfile.Input, o Options, warn func(string)) *Log {
	f := &follower{Log: &Log{Live: true, options: o}, name: in.Name, warn: warn}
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
			f.stretch = newStretch(r.Time)
		}
		if err := f.admit(&r); err != nil {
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
	case !r.Navigates():
		f.Notes.Skip(r.Where(), causeNoFix)
	}
	return f.release()
}

// navigate adds a record to its track, and reports whether it came in time.
func (f *follower) navigate(r *logfile.Record) bool {
	s := stationOf(r)
	c := f.charts[s]
	if c == nil {
		c = &chart{Platform: &tma.Platform{Geographic: r.Geographic, Live: true}}
		if f.charts[s] = c; isNavigation(r) {
			f.vessels = append(f.vessels, &vessel{chart: c, name: r.Vessel})
		}
	}
	if !c.plot(f.fixOf(r), r) {
		return false
	}
	return true
}

func (f *follower) skipLate(r *logfile.Record) {
	f.warn(fmt.Sprintf("%s: skipped a late row: its time, %s, is before that of an earlier row", r.Where(), f.Clock.Format(r.Time)))
	f.Notes.Skip(r.Where(), "late, and a live log cannot be sorted")
	f.paces[r.Source].late++
}

func (f *follower) finish() error {
	if err := f.flush(); err != nil || f.yielded > 0 {
		return err
	}
	return f.errNothing(f.name)
}

// flush deals with what is still waiting when a stretch ends.
func (f *follower) flush() error {
	for _, p := range f.paced {
		if err := f.takeHeld(p); err != nil {
			return err
		}
	}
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
	if f.yielded > 0 {
		f.countUnneeded(f.vessels)
	}
	return nil
}
