package nav

import (
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"
)

// jumps records where a log's positions jumped, as when a navigation system is
// reset or an entry is an outlier. The platform did not, so the tracker must not see it.
type jumps struct {
	base   r2.Vec // the shift before the first of list
	list   []jump
	speeds [3]float64 // made good in the latest steps, jumps included
	steps  int
	last   r2.Vec // the velocity made good in the latest step that was no jump
}

type jump struct {
	time  float64
	shift r2.Vec // from then on
}

// shiftAt returns what to add to a position without jumps to get the logged one.
func (j *jumps) shiftAt(time float64) r2.Vec {
	if i := j.after(time); i > 0 {
		return j.list[i-1].shift
	}
	return j.base
}

func (j *jumps) after(time float64) int {
	return sort.Search(len(j.list), func(i int) bool { return j.list[i].time > time })
}

func (j *jumps) addJump(time float64, by r2.Vec) {
	j.list = append(j.list, jump{time, r2.Add(j.shiftAt(time), by)})
}

func (j *jumps) forgetJumps(before float64) {
	j.base = j.shiftAt(before)
	j.list = slices.Delete(j.list, 0, j.after(before))
}

// bridge reports whether the step to a logged position is a jump, and if so
// returns the step that the platform probably made. Rounding may add so many metres.
func (j *jumps) bridge(from, to *entry, logged r2.Vec, rounding float64) (step r2.Vec, jumped bool) {
	// No platform, nor aircraft, trebles its speed and adds this much in a step.
	const spareSpeed, spareDistance = 50, 200

	dt := to.time - from.time
	if dt <= 0 {
		return step, false
	}
	step = r2.Sub(logged, from.position)
	usual, credible := j.usualSpeed()
	if speed := max(length(from.velocity), length(to.velocity)); speed > 0 { // not NaN
		usual, credible = max(usual, speed), true
	}
	first := j.steps == 0
	j.speeds[j.steps%len(j.speeds)] = length(step) / dt
	j.steps++
	if !credible || length(step) <= (3*usual+spareSpeed)*dt+spareDistance+rounding {
		j.last = r2.Scale(1/dt, step)
		return step, false
	}
	// Where the log's own speed is credible, it knows of any turn in the step.
	if reckoned := sailed(from, to); first || distance(reckoned, r2.Scale(dt, j.last)) < length(reckoned)/2 {
		return reckoned, true
	}
	return r2.Scale(dt, j.last), true
}

// usualSpeed returns the least of the latest speeds, which an outlier, with its
// jump out and its jump back, leaves unspoilt.
func (j *jumps) usualSpeed() (speed float64, ok bool) {
	if j.steps == 0 {
		return 0, false
	}
	return slices.Min(j.speeds[:min(j.steps, len(j.speeds))]), true
}
