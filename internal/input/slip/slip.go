// Package slip finds out whether a log has been misread.
//
// One target explains a sensor's bearings under the right reading of the log,
// and under a wrong one it must seem to swerve whenever the ownship turns. So
// each of the usual other readings is fitted in the same way as the given one,
// and the likelihoods decide. Nothing here changes how the log is read.
package slip

import (
	"math"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A Reading is one way to take a sensor's rows.
type Reading struct {
	Relative, EitherSide, Anticlockwise bool
	// Offset is the sensor's distance astern.
	Offset float64
	// Hours is how far the bearings' clock is ahead of the navigation's.
	Hours int
	// TimeUnit is that of the times, if it is not the second.
	TimeUnit string
}

// Fewest is the fewest measurements in a series.
const Fewest = 12

// A Log is one sensor's evidence.
type Log struct {
	// Read returns some series of measurements, each of one target and in time
	// order. They are of the same rows for every reading, or nil if the reading
	// does not fit those rows at all. They are valid until the next call.
	Read  func(Reading) [][]tma.Measurement
	Given Reading

	// Towable means that the sensor has no place of its own, and Mirrored that
	// it is probably an array. Shortest is the least offset that the navigation's
	// own errors cannot pass for.
	Towable, Mirrored bool
	Shortest          float64
	// HalfCircle means that no bearing is written as more than 180°.
	HalfCircle bool
	// TwoClocks means that the bearings and the navigation are timed apart.
	TwoClocks bool
	// BareTimes means that the times have no unit, and no speed bears out the
	// second. Reckoned means that no position does either.
	BareTimes, Reckoned bool
}

// Differences in deviance.
const (
	// misfit is what the target's wandering must gain, for a log to be suspect, and
	// also what it costs.
	misfit = 10
	// decisive is what another reading must gain. An offset of a sensor with
	// mirror bearings is expected, and needs only suggestive.
	decisive, suggestive = 30, 14
	// Any other offset needs one more for each longTow metres.
	longTow = 50
	// rangeless is the cost of showing no range after real turns, and implausible
	// that of motion that no craft makes.
	rangeless, implausible = 8, 2 * decisive
)

// short is the number of measurements below which a wrong reading may seem to fit.
const short = 32

// realTurn is the least turning of the ownship that should reveal a range.
const realTurn = 20 * units.Degree

var timeUnits = []struct {
	name    string
	seconds float64
}{{"", 1}, {"min", 60}, {"ms", 1e-3}, {"h", 3600}, {"us", 1e-6}, {"d", 86400}, {"ns", 1e-9}}

// A trial is a reading, and how all the series fit under it.
type trial struct {
	Reading
	score               float64 // infinite if the reading is impossible
	bad                 bool    // no steady target fits it
	suspect             bool    // it fits badly, or shows no range after real turns
	turned, implausible bool
	count               int // of measurements
}

func (l *Log) try(r Reading) trial {
	all := l.Read(r)
	if all == nil {
		return trial{Reading: r, score: math.Inf(1), suspect: true}
	}
	t, ranged := trial{Reading: r}, false
	for _, series := range all {
		f := fitSeries(series)
		t.score, t.count = t.score+f.score, t.count+len(series)
		if l.Mirrored {
			axis := axisScore(series)
			t.score, t.suspect = t.score+axis, t.suspect || axis > decisive
		}
		t.turned, t.bad = t.turned || f.turned > realTurn, t.bad || f.bad
		t.suspect = t.suspect || f.bad
		ranged = ranged || f.turned > realTurn && !math.IsInf(f.distance, 1)
		for _, unit := range timeUnits {
			if l.BareTimes && unit.name == r.TimeUnit && !f.plausible(unit.seconds, l.Reckoned) {
				t.score, t.suspect, t.implausible = t.score+implausible, true, true
			}
		}
	}
	if t.turned && !ranged {
		t.score, t.suspect = t.score+rangeless, true
	}
	return t
}

// Better returns the reading that fits decisively better than the given one, if
// there is one. It mends one slip at a time, until no other is decisive.
func (l *Log) Better() (Reading, bool) {
	const mostSlips = 3
	best := l.try(l.Given)
	for range mostSlips {
		from, needed := best, best.score
		consider := func(t trial, cost float64) {
			// Beside a reading that is impossible, only a good fit shows anything.
			if t.score+cost < needed && !(t.bad && math.IsInf(from.score, 1)) {
				best, needed = t, t.score+cost
			}
		}
		for _, r := range l.others(from) {
			consider(l.try(r.Reading), r.cost)
		}
		array := l.Mirrored || from.EitherSide
		if l.Towable && from.turned && (array || from.bad && l.offsetHelps(from)) {
			t := l.bestOffset(from)
			cost := decisive + t.Offset/longTow
			if array && l.Given.Offset == 0 {
				cost = suggestive
			}
			if math.Abs(t.Offset-from.Offset) >= max(l.Shortest, from.Offset/8) {
				consider(t, cost)
			}
		}
		if best == from {
			break
		}
	}
	return best.Reading, best.Reading != l.Given
}

type candidate struct {
	Reading
	cost float64
}

// others returns the readings that differ from one by a slip, other than the
// offset. Of two that fit alike, the simpler costs less.
func (l *Log) others(from trial) (others []candidate) {
	add := func(rarity float64, change func(*Reading)) {
		r := from.Reading
		change(&r)
		others = append(others, candidate{r, decisive + rarity})
	}
	// A short log may bend to a wrong direction without seeming to fit badly.
	if !from.EitherSide && from.turned && (from.suspect || from.count < short) {
		add(0, func(r *Reading) { r.Relative = !r.Relative })
		add(0, func(r *Reading) { r.Anticlockwise = !r.Anticlockwise })
		add(4, func(r *Reading) { r.Relative, r.Anticlockwise = !r.Relative, !r.Anticlockwise })
		if l.HalfCircle && !l.Mirrored {
			add(8, func(r *Reading) { r.Relative, r.EitherSide, r.Anticlockwise = true, true, false })
		}
	}
	for hours := -14; hours <= 14 && l.TwoClocks && from.suspect; hours++ {
		if hours != from.Hours {
			add(math.Abs(float64(hours))/2, func(r *Reading) { r.Hours = hours })
		}
	}
	for i := 1; i < len(timeUnits) && l.BareTimes && from.implausible; i++ {
		add(float64(i), func(r *Reading) { r.TimeUnit = timeUnits[i].name })
	}
	return others
}
