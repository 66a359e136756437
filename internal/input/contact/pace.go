package contact

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A pace guards the clock of one source in a live log. Time cannot go back
// there, so one time that is wrongly far ahead would make every later row late.
//
// A row that leaps ahead while the ship stays put is therefore held until the
// next shows whether the log has followed it. If a wrong time gets through all
// the same, as in the very first row, the late rows soon outnumber those that
// went with it.
type pace struct {
	latest logfile.Time
	step   logfile.Time // about the longest of late; 0 until there has been one
	held   *logfile.Record
	agreed int // rows in time since the last leap
	late   int // rows since then

	// The position at latest, and its rate of change before, in the log's units.
	position r2.Vec
	rate     float64
}

// leaps reports whether a time is further ahead than the steps so far explain.
func (p *pace) leaps(t logfile.Time) bool {
	if p.step == 0 {
		return t > p.latest+logfile.Hour
	}
	return t > p.latest+max(10*p.step, logfile.Minute)
}

// sailed reports whether the ship has gone far enough to bear out r's time.
func (p *pace) sailed(r *logfile.Record) bool {
	return p.rate > 0 && p.rateTo(r) > p.rate/4
}

// rateTo is NaN if either position is missing.
func (p *pace) rateTo(r *logfile.Record) float64 {
	return math.Sqrt(r2.Norm2(r2.Sub(r.Position, p.position))) / float64(r.Time-p.latest)
}

// outvoted reports whether the late rows, of which the last is at t, are more
// to be believed than the clock. Rows that are merely sent again are too few.
func (p *pace) outvoted(t logfile.Time) bool {
	const fewest, most = 3, 1000
	return p.late > min(max(p.agreed, fewest), most) && t < p.latest-10*logfile.Minute
}

// admit takes a row, holds it, or starts the log again from it.
func (f *follower) admit(r *logfile.Record) error {
	p := f.paces[r.Source]
	if p == nil {
		p = &pace{latest: min(r.Time, f.now), position: r.Position}
		f.paces[r.Source], f.paced = p, append(f.paced, p)
	}
	if held := p.held; held != nil && p.latest <= r.Time && r.Time-p.latest < held.Time-r.Time {
		f.warn(fmt.Sprintf("%s: skipped a row: its time, %s, is far ahead of the rows on both sides", held.Where(), f.Clock.Format(held.Time)))
		f.Notes.Skip(held.Where(), logfile.CauseMistimed)
		p.held = nil
	}
	if err := f.takeHeld(p); err != nil {
		return err
	}
	switch {
	case p.outvoted(r.Time):
		return f.restart(r, p.latest)
	case p.leaps(r.Time) && !p.sailed(r) && (r.Time-f.now).Abs() > logfile.Minute: // No other source vouches for it.
		p.held = new(*r)
		return nil
	}
	return f.takeInStep(p, r)
}

func (f *follower) takeHeld(p *pace) error {
	r := p.held
	if r == nil {
		return nil
	}
	p.held, p.agreed = nil, 0
	return f.takeInStep(p, r)
}

func (f *follower) takeInStep(p *pace, r *logfile.Record) error {
	if f.now = r.Time; r.Time > p.latest {
		p.position, p.rate = r.Position, p.rateTo(r)
		p.latest, p.step = r.Time, max(r.Time-p.latest, p.step/2)
	}
	if r.Time == p.latest {
		p.agreed, p.late = p.agreed+1, 0
	}
	return f.take(r)
}

// restart ends every track, and begins new ones at r.
func (f *follower) restart(r *logfile.Record, from logfile.Time) error {
	change := fmt.Sprintf("from %s to %s", f.Clock.Format(from), f.Clock.Format(r.Time))
	f.warn(fmt.Sprintf("%s: the clock has gone back %s and stayed there, so tracking starts again", r.Where(), change))
	f.Notes.Addf("At %s the clock had gone back %s, and tracking started again.", r.Where(), change)
	if err := f.flush(); err != nil {
		return err
	}
	f.stretch = newStretch(r.Time)
	return f.admit(r)
}
