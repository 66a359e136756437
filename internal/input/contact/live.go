package contact

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// follower is the state of Follow.
type follower struct {
	*Log
	warned           map[string]int // by kind
	observers        observerTest
	opening          []*logfile.Record // held until it is known whether observers split the log
	settled, several bool              // that is known; they do
	now              logfile.Time      // of the latest row that was taken
	guards           map[*logfile.Source]*clockGuard
	guarded          []*clockGuard // the same, in order
}

// Follow reads a log as it arrives, in bounded memory. Each sighting is yielded
// as soon as the navigation covers it, and warn is told of mistimed rows. An
// interrupt is the usual end of such a log, so a cancelled read is no error.
func Follow(in logfile.Input, o Options, warn func(string)) *Log {
	f := &follower{Log: newLog(o, in.Name), warned: map[string]int{}}
	f.Live, f.observer, f.warn = true, o.Ownship, warn
	f.read, f.late = func() error { return f.follow(in) }, f.skipLate
	return f.Log
}

func (f *follower) follow(in logfile.Input) error {
	reader, err := logfile.NewReader(in, &f.options.Options, &f.Notes)
	if err != nil {
		return err
	}
	var room []logfile.Record // The stages keep pointers; one allocation serves several rows.
	for ; ; room = room[1:] {
		if len(room) == 0 {
			room = make([]logfile.Record, 16)
		}
		r := &room[0]
		switch err := reader.Read(r); {
		case errors.Is(err, context.Canceled) && f.yielded > 0:
			f.Notes.Addf("The log was ended by an interrupt.")
			return f.finish()
		case errors.Is(err, io.EOF):
			return f.finish()
		case err != nil && errors.As(err, new(logfile.ClockSetBack)):
			if g := f.guards[r.Source]; g != nil && r.Time < g.latest { // Another source may have shown it first.
				if err := f.restart(r, g.latest); err != nil {
					return err
				}
				continue
			}
		case err != nil:
			return err
		}
		if f.guards == nil {
			f.Geographic, f.Named, f.Mirrored, f.Clock = r.Geographic, r.HasNames, f.Mirrored || r.HasMirrors, r.Clock
			f.setOrigin(r.Time)
			f.start(r.Time)
		}
		if err := f.observe(r); err != nil {
			return err
		}
	}
}

func (f *follower) start(now logfile.Time) {
	f.stretch, f.now, f.guards, f.guarded = newStretch(), now, map[*logfile.Source]*clockGuard{}, nil
}

// take passes a row through all the stages.
func (f *follower) take(r *logfile.Record) error {
	f.hasBearings = f.hasBearings || !isNavigation(r)
	if p := f.admit(r); p != nil {
		if err := f.navigate(p, false); err != nil {
			return err
		}
		if r.HasBearing() && !f.Fused {
			if err := f.label(p.labeller, false); err != nil {
				return err
			}
		}
	}
	if f.Fused {
		// A row that is held keeps back those of the other sensors, but not for long.
		for _, lb := range f.labellers {
			lb.horizon = max(lb.horizon, r.Time-longGap*logfile.Second)
			if err := f.label(lb, false); err != nil {
				return err
			}
		}
	}
	return f.release(false)
}

// warnf warns of a row. Of one kind, only the first three are told, and then
// the tenth, the hundredth and so on, with the count.
func (f *follower) warnf(r *logfile.Record, format string, args ...any) {
	f.warned[format]++
	switch n := f.warned[format]; {
	case n <= 3:
		f.warn(fmt.Sprintf("%s: %s", r.Where(), fmt.Sprintf(format, args...)))
	case strings.TrimRight(strconv.Itoa(n), "0") == "1":
		f.warn(fmt.Sprintf("%s: %s (%d such rows so far)", r.Where(), fmt.Sprintf(format, args...), n))
	}
}

func (f *follower) skipLate(r *logfile.Record) {
	f.warnf(r, "skipped a late row: its time, %s, is before that of an earlier row", f.Clock.Format(r.Time))
	f.Notes.Skip(r.Where(), "late, and a live log cannot be sorted")
	f.guards[r.Source].late++
}

func (f *follower) finish() error {
	err := inTurn(f.takeOpening, f.flush)
	// The rows are written by now, so these are no reason to fail.
	for _, missing := range []error{f.require("-truth", f.options.Truth), f.checkOffsets()} {
		if missing != nil {
			f.Notes.Addf("A flag had no effect. %v.", missing)
		}
	}
	return err
}

// flush deals with what is still waiting when a stretch ends.
func (f *follower) flush() error {
	for _, g := range f.guarded {
		if err := f.takeHeld(g); err != nil {
			return err
		}
	}
	// What the live tracks already cover goes first, since closing may smooth them anew.
	err := inTurn(f.labelAll, func() error { return f.release(false) }, f.closeTracks, func() error { return f.release(true) }, f.describeTracks)
	f.countUnusedHeadings()
	f.checkReadings()
	f.describeReadings()
	return err
}
