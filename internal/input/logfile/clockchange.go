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
	latest    *clockHistory // which the next row mostly shares
}

type changeKey struct {
	*Source
	observer string
}

// A clockHistory is what the rows of one source have shown of its clock.
type clockHistory struct {
	last  Record
	step  Time // about the longest of late
	steps int  // in order, since the last that was not

	// Two earlier rows with positions, the older one at least a minute old, give the speed.
	older, newer waypoint

	// A step that looks like a change. One mistyped hour looks the same, so the next row decides.
	suspect error
}

type waypoint struct {
	time  Time
	place r2.Vec
}

// check takes the next record, and returns an error if it confirms a change.
// In a log with no zone stated, a step on the hour is evidence enough.
func (d *changeDetector) check(r *Record, zoneStated bool) error {
	h := d.latest
	if h == nil || h.last.Source != r.Source || h.last.Observer != r.Observer {
		key := changeKey{r.Source, r.Observer}
		if h = d.histories[key]; h == nil {
			if start := (waypoint{r.Time, r.Position}); len(d.histories) < MaxSources {
				d.histories[key] = &clockHistory{last: *r, older: start, newer: start}
			}
			return nil
		}
		d.latest = h
	}
	switch step := r.Time - h.last.Time; {
	case step == 0:
		return nil
	case h.suspect != nil && 0 < step && step < 30*Minute:
		return h.suspect
	case step < 0 || step >= Hour:
		h.suspect = h.examine(r, zoneStated)
		h.steps, h.older = 0, waypoint{r.Time, r.Position}
		h.newer = h.older
	default:
		h.suspect, h.step, h.steps = nil, max(step, h.step-h.step/4), h.steps+1
		if r.HasPosition() && (r.Time >= h.newer.time+Minute || math.IsNaN(h.newer.place.X)) {
			h.older, h.newer = h.newer, waypoint{r.Time, r.Position}
		}
	}
	h.last = *r
	return nil
}

// examine returns an error if the step to r is whole hours and one ordinary
// step, over which the rest of the log runs on as if no hours had passed.
func (h *clockHistory) examine(r *Record, zoneStated bool) error {
	step := r.Time - h.last.Time
	rest := (step%Hour + Hour) % Hour
	shift := step - rest
	onTheHour := r.Time%Hour <= rest
	// A break in the log may hide the step, but only when clocks do change is that likely.
	likely := !zoneStated && onTheHour && r.Clock == Calendar && inSmallHoursOfSunday(r)
	if h.steps < 1 || rest > 3*h.step && !likely || rest > 30*Minute || shift.Abs() > 14*Hour {
		return nil
	}
	const slowest = 0.25 // m/s; below it, jitter could pass for motion
	var evidence string
	baseline := h.last.Time - h.older.time
	speed := distance(h.older.place, h.last.Position, r.Geographic) / baseline.Seconds()
	switch moved := distance(h.last.Position, r.Position, r.Geographic); {
	case speed > slowest && !math.IsNaN(moved):
		// Jitter is allowed for by a minute's run, which is still far short of an hour's.
		if moved > speed*(2*rest+Minute).Seconds() || moved < speed*rest.Seconds()/4 && shift > 0 {
			return nil
		}
		evidence = fmt.Sprintf("the ship moves %.0f m, as it would in %.0f s", moved, moved/speed)
	case zoneStated || shift.Abs() != Hour:
		return nil
	case shift < 0 && (onTheHour || math.Abs(math.Remainder(r.Bearing-h.last.Bearing, 2*math.Pi)) < 5*units.Degree):
		evidence = "the rows run on in order"
	case shift > 0 && onTheHour && inSmallHoursOfSunday(r):
		evidence = "summer time begins at such an hour (-zone UTC says that this is a gap)"
	default:
		return nil
	}
	advice := "give -zone with the zone's name, such as Europe/London"
	if zoneStated {
		advice = "check -zone, which needs dates to follow a change, or correct the times"
	}
	return r.Where().Wrap(lex.Ambiguousf("the clock changes by %+d h here, from %s to %s, while %s: %s",
		shift/Hour, h.last.Time.UTC().Format(time.TimeOnly), r.Time.UTC().Format(time.TimeOnly), evidence, advice))
}

// inSmallHoursOfSunday reports whether r is when most zones change their clocks.
func inSmallHoursOfSunday(r *Record) bool {
	t := r.Time.UTC()
	return 1 <= t.Hour() && t.Hour() <= 4 && (r.Clock == TimeOfDay || t.Weekday() == time.Sunday)
}

// distance returns the metres between two positions that are near each other.
func distance(a, b r2.Vec, geographic bool) float64 {
	step := r2.Sub(b, a)
	if geographic {
		step = r2.Scale(metresPerDegree/units.Degree, r2.Vec{X: math.Remainder(step.X, 2*math.Pi) * math.Cos(a.Y), Y: step.Y})
	}
	return r2.Norm(step)
}
