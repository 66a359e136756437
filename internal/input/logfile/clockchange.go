package logfile

import (
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A changeDetector finds where a log's clock was put forward or back. Sorted
// across, such a step would shuffle the log; taken for a gap, it would invent a
// manoeuvre. Each source and observer is followed apart.
type changeDetector struct {
	histories map[changeKey]*clockHistory
	key       changeKey // of the latest row, which the next mostly shares
	latest    *clockHistory
}

type changeKey struct {
	*Source
	observer string
}

// A clockHistory is what the rows of one source have shown of its clock.
type clockHistory struct {
	last      waypoint
	bearing   float64 // the last
	swing     float64 // about the largest change in it of late
	direction Time    // 1, or −1 in a log that has its newest rows first
	step      Time    // about the longest of late
	steps     int     // in that direction since the last break, or if negative against it

	// Two earlier rows with positions, the older one at least a minute old, give the speed.
	older, newer waypoint

	// A step that looks like a change. One mistyped hour looks the same, so the next row decides.
	suspect error
}

// A ClockSetBack is the error for a change that no zone explains. The record that
// confirms it has been read, and a live log can go on from there.
type ClockSetBack struct{ error }

func (e ClockSetBack) Unwrap() error { return e.error }

type waypoint struct {
	time  Time
	place r2.Vec
}

// check takes the next record, and returns an error if it confirms a change.
// In a log whose zone is open, a step on the hour is evidence enough.
func (d *changeDetector) check(r *Record, zoneOpen bool) error {
	here := waypoint{r.Time, r.Position}
	if key := (changeKey{r.Source, r.Observer}); d.latest == nil || key != d.key {
		if d.key, d.latest = key, d.histories[key]; d.latest == nil {
			if len(d.histories) < MaxSources {
				d.histories[key] = &clockHistory{last: here, direction: 1, older: here, newer: here}
			}
			return nil
		}
	}
	h := d.latest
	switch step := h.direction * (r.Time - h.last.time); {
	case step == 0:
		return nil
	case h.suspect != nil && 0 < step && step < 30*Minute:
		delete(d.histories, d.key)
		d.latest = nil
		return h.suspect
	case step < 0 || step >= Hour:
		h.suspect, h.older, h.newer = h.examine(r, step, zoneOpen), here, here
		if h.steps = min(h.steps, 0) - 1; h.steps < -2 && step < 0 {
			h.direction, h.steps = -h.direction, 0
		}
	default:
		h.suspect, h.step, h.steps = nil, max(step, h.step-h.step/4), max(h.steps, 0)+1
		if swing := h.swingTo(r); !math.IsNaN(swing) {
			h.swing = max(swing, 0.75*h.swing)
		}
		if r.HasPosition() && ((r.Time-h.newer.time).Abs() >= Minute || math.IsNaN(h.newer.place.X)) {
			h.older, h.newer = h.newer, here
		}
	}
	h.last, h.bearing = here, r.Bearing
	return nil
}

// examine returns an error if the step to r is whole hours and one ordinary
// step, over which the rest of the log runs on as if no hours had passed.
func (h *clockHistory) examine(r *Record, step Time, zoneOpen bool) error {
	rest := (step%Hour + Hour) % Hour
	shift := step - rest
	before, after := h.last.time, r.Time
	if h.direction < 0 {
		before, after = after, before
	}
	onTheHour := after%Hour <= rest
	// Most zones change their clocks in the small hours of a Sunday. Only then is
	// it likely that a break in the log hides the step.
	t := after.UTC()
	usual := zoneOpen && onTheHour && 1 <= t.Hour() && t.Hour() <= 4 && (r.Clock == TimeOfDay || t.Weekday() == time.Sunday)
	if h.steps < 1 || rest > 3*h.step && (!usual || r.Clock != Calendar) || rest > 30*Minute || shift.Abs() > 14*Hour {
		return nil
	}
	// A ship may sail a circuit in an hour's silence, but its target will have moved on.
	jumps := h.swingTo(r) > 5*units.Degree+3*h.swing*max(1, float64(rest)/float64(h.step))
	if jumps && shift > 0 && !usual {
		return nil
	}
	const slowest = 0.25 // m/s; below it, jitter could pass for motion
	var evidence string
	speed := distance(h.older.place, h.last.place, r.Geographic) / (h.last.time - h.older.time).Abs().Seconds()
	switch moved := distance(h.last.place, r.Position, r.Geographic); {
	case speed > slowest && !math.IsNaN(moved):
		// Jitter is allowed for by a minute's run, which is still far short of an hour's.
		if moved > speed*(2*rest+Minute).Seconds() || moved < speed*rest.Seconds()/4 && shift > 0 {
			return nil
		}
		evidence = fmt.Sprintf("the ship moves %.0f m, as it would in %.0f s", moved, moved/speed)
	case zoneOpen && shift == -Hour && (onTheHour || h.swingTo(r) < 5*units.Degree):
		evidence = "the rows run on in order"
	case usual && shift == Hour:
		evidence = "summer time begins at such an hour (-zone UTC says that this is a gap)"
	default:
		return nil
	}
	advice := "give -zone with the zone's name, such as Europe/London"
	if r.Clock != Calendar {
		advice = "correct the times, or write them with dates and give -zone"
	} else if !zoneOpen {
		advice = "check -zone and -dates, or correct the times"
	}
	err := r.Where().Wrap(lex.Ambiguousf("the clock changes by %+d h here, from %s to %s, while %s: %s",
		shift/Hour, r.Clock.Format(before), r.Clock.Format(after), evidence, advice))
	if shift < 0 && h.direction > 0 && (!zoneOpen || r.Clock != Calendar || shift != -Hour) {
		return ClockSetBack{err}
	}
	return err
}

// swingTo returns the angle from the last bearing to r's, or NaN.
func (h *clockHistory) swingTo(r *Record) float64 {
	turn := r.Bearing - h.bearing
	return math.Abs(turn - 2*math.Pi*math.Round(turn/(2*math.Pi)))
}

// distance returns the metres between two positions that are near each other.
func distance(a, b r2.Vec, geographic bool) float64 {
	step := r2.Sub(b, a)
	if geographic {
		step = r2.Scale(metresPerDegree/units.Degree, r2.Vec{X: math.Remainder(step.X, 2*math.Pi) * math.Cos(a.Y), Y: step.Y})
	}
	return r2.Norm(step)
}
