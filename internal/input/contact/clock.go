package contact

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A clockGuard watches the times of one source in a live log. Time cannot go back
// there, so one time that is wrongly far ahead would make every later row late.
//
// A row that jumps ahead while the ship stays put is therefore held until the
// next shows whether the log has followed it. If a wrong time gets through all
// the same, as in the very first row, the late rows soon outnumber those that
// went with it.
type clockGuard struct {
	latest logfile.Time
	step   logfile.Time // about the longest of late; 0 until there has been one
	held   *logfile.Record
	agreed int // rows in time since the last jump
	late   int // rows since then

	// The position at latest, and its rate of change before, in the log's units.
	position r2.Vec
	rate     float64
}

// isAhead reports whether a time is further ahead than the steps so far explain.
func (g *clockGuard) isAhead(t logfile.Time) bool {
	if g.step == 0 {
		return t > g.latest+logfile.Hour
	}
	return t > g.latest+max(10*g.step, logfile.Minute)
}

// sailed reports whether the ship has gone far enough to bear out r's time.
func (g *clockGuard) sailed(r *logfile.Record) bool {
	return g.rate > 0 && g.rateTo(r) > g.rate/4
}

// rateTo is NaN if either position is missing.
func (g *clockGuard) rateTo(r *logfile.Record) float64 {
	return math.Sqrt(r2.Norm2(r2.Sub(r.Position, g.position))) / float64(r.Time-g.latest)
}

// outvoted reports whether the late rows, of which the last is at t, are more
// to be believed than the clock. Rows that are merely sent again are too few.
func (g *clockGuard) outvoted(t logfile.Time) bool {
	const fewest, most = 3, 1000
	return g.late > min(max(g.agreed, fewest), most) && t < g.latest-10*logfile.Minute
}

// guard takes a row, holds it, or starts the log again from it.
func (f *follower) guard(r *logfile.Record) error {
	g := f.guards[r.Source]
	if g == nil {
		g = &clockGuard{latest: min(r.Time, f.now), position: r.Position}
		f.guards[r.Source], f.guarded = g, append(f.guarded, g)
	}
	if held := g.held; held != nil && g.latest <= r.Time && r.Time-g.latest < held.Time-r.Time {
		f.warnf(held, "skipped a row: its time, %s, is far ahead of the rows on both sides", f.Clock.Format(held.Time))
		f.Notes.Skip(held.Where(), logfile.CauseMistimed)
		g.held = nil
	}
	if err := f.takeHeld(g); err != nil {
		return err
	}
	switch {
	case g.outvoted(r.Time):
		return f.restart(r, g.latest)
	case g.isAhead(r.Time) && !g.sailed(r) && (r.Time-f.now).Abs() > logfile.Minute: // No other source vouches for it.
		g.held = new(*r)
		return nil
	}
	return f.takeInStep(g, r)
}

func (f *follower) takeHeld(g *clockGuard) error {
	r := g.held
	if r == nil {
		return nil
	}
	g.held, g.agreed = nil, 0
	return f.takeInStep(g, r)
}

func (f *follower) takeInStep(g *clockGuard, r *logfile.Record) error {
	if f.now = r.Time; r.Time > g.latest {
		g.position, g.rate = r.Position, g.rateTo(r)
		g.latest, g.step = r.Time, max(r.Time-g.latest, g.step/2)
	}
	if r.Time == g.latest {
		g.agreed, g.late = g.agreed+1, 0
	}
	return f.take(r)
}

// restart ends every track, and begins new ones at r.
func (f *follower) restart(r *logfile.Record, from logfile.Time) error {
	change := fmt.Sprintf("from %s to %s", f.Clock.Format(from), f.Clock.Format(r.Time))
	f.warnf(r, "the clock has gone back %s and stayed there, so tracking starts again", change)
	f.Notes.Addf("At %s the clock had gone back %s, and tracking started again.", r.Where(), change)
	if err := f.flush(); err != nil {
		return err
	}
	f.start(r.Time)
	return f.guard(r)
}
