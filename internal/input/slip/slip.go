// Package slip finds out whether a log has been misread.
//
// One target explains a sensor's bearings under the right reading of the log,
// and under a wrong one it must seem to swerve whenever the ownship turns. So
// each of the usual other readings is fitted in the same way as the given one,
// and the likelihoods decide. Nothing here changes how the log is read.
package slip

import (
	"math"
	"slices"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A Reading is one way to take a sensor's rows.
type Reading struct {
	Relative, EitherSide, Anticlockwise bool
	// Zero is the direction from which the bearings are measured, in degrees: 90
	// for a mathematician's angles, and 180 for bearings from the target.
	Zero int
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
	// Turnable means that no declination has been given, so that one can move the zero.
	Turnable bool
	// TwoClocks means that the bearings and the navigation are timed apart.
	TwoClocks bool
	// BareTimes means that the times have no unit, and no speed bears out the
	// second. Reckoned means that no position does either.
	BareTimes, Reckoned bool

	mayTurn bool // the target may manoeuvre
}

// Differences in deviance.
const (
	// misfit is what the target's wandering must gain, for a log to fit badly, and
	// also what it costs.
	misfit = 10
	// odd is what an unlikely range or speed must cost, for a log to be suspect.
	odd = 2
	// decisive is what another reading must gain: odds of 1,000 to 1. Suggestive is
	// worth a word of warning.
	decisive, suggestive = 14, 5
	// benefit is what a warning needs besides, where a manoeuvre fits best. It makes
	// false ones about as rare among targets that turn as among others.
	benefit = 7
	// unsure is what a reading needs besides, if it does not fit well either.
	unsure = 16
	// An offset needs one more for each longTow metres, unless the sensor is an array.
	longTow = 100
	// implausible is the cost of motion that no craft makes, and unusual that of a
	// launch's or an aircraft's.
	implausible, unusual = 60, (suggestive + decisive) / 2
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
	bad                 bool    // no target fits it well
	suspect             bool    // it fits badly, or needs an unlikely target
	turned, implausible bool
	benefit             float64 // of the doubt, if a manoeuvre explains it
	stride              float64 // the distance sailed between measurements
	logRange            float64 // the mean of the series
	count               int     // of measurements
}

func (l *Log) try(r Reading) trial {
	all := l.Read(r)
	if all == nil {
		return trial{Reading: r, score: math.Inf(1), suspect: true}
	}
	t := trial{Reading: r}
	for _, series := range all {
		f := fitSeries(series, l.mayTurn)
		t.benefit = max(t.benefit, f.score+benefit-f.turning)
		t.score, t.count = t.score+f.score, t.count+len(series)
		if l.Mirrored {
			axis := axisScore(series)
			t.score, t.suspect = t.score+axis, t.suspect || axis > decisive
		}
		t.stride, t.logRange = max(t.stride, f.sailed/float64(len(series))), t.logRange+f.logRange/float64(len(all))
		t.turned, t.bad = t.turned || f.turned > realTurn, t.bad || f.bad
		t.suspect = t.suspect || f.suspect
		for _, unit := range timeUnits {
			if l.BareTimes && unit.name == r.TimeUnit {
				if cost := f.implausibility(unit.seconds, l.Reckoned); cost > 0 {
					t.score, t.suspect, t.implausible = t.score+cost, true, true
				}
			}
		}
	}
	return t
}

// Better returns a reading that fits better than the given one, if there is one,
// and whether it does so decisively. It mends one slip at a time, until no other
// is decisive. After that reading come any that the bearings cannot tell from it.
func (l *Log) Better() (better []Reading, decided bool) {
	// A manoeuvre is an innocent cause of a bad fit, so no log is doubted until one
	// has been allowed. Most logs are spared the time that it takes to fit.
	if better, _ = l.steadily().search(); better == nil {
		return nil, false
	}
	l.mayTurn = true
	return l.search()
}

func (l *Log) search() (better []Reading, decided bool) {
	const mostSlips = 3
	best := l.try(l.Given)
	rival, rivalled := best, best.score
	var tried []trial
	for range mostSlips {
		from, needed := best, best.score
		consider := func(t trial, cost float64, expected bool) {
			// Beside a reading that is impossible, only a good fit shows anything.
			if t.bad && math.IsInf(from.score, 1) {
				return
			}
			tried = append(tried, t)
			enough := cost - decisive + suggestive
			if t.TimeUnit == from.TimeUnit {
				if t.bad && !expected {
					// Where neither reading fits, one may be a little better in every row by chance.
					enough, cost = cost+unsure, cost+unsure+float64(t.count)/8
				}
				enough += from.benefit
			}
			if t.score+cost < needed {
				best, needed = t, t.score+cost
			}
			// An offset that was given need only be roughly right.
			if t.score+enough < rivalled && (from.Offset == 0 || t.Offset == from.Offset) {
				rival, rivalled = t, t.score+enough
			}
		}
		for _, r := range l.others(from) {
			consider(l.try(r.Reading), r.cost, false)
		}
		array := l.Mirrored || from.EitherSide
		if l.Towable && from.turned && (array || from.suspect && l.offsetHelps(from)) {
			t := l.try(l.steadily().bestOffset(from.Reading).Reading)
			cost, expected := decisive+2.0, array && l.Given.Offset == 0
			if !expected {
				cost += t.Offset / longTow
			}
			if math.Abs(t.Offset-from.Offset) >= max(l.Shortest, from.Offset/8) {
				consider(t, cost, expected)
			}
		}
		if best == from {
			break
		}
	}
	if decided = best.Reading != l.Given; !decided {
		best = rival
	}
	if best.Reading == l.Given {
		return nil, false
	}
	better = []Reading{best.Reading}
	for _, t := range tried {
		// Any slower unit fits as well, and so does a side that is left open.
		nested := t.TimeUnit != best.TimeUnit || t.EitherSide && best.Relative
		if t.score < best.score+decisive && !nested && t.Reading != l.Given && !slices.Contains(better, t.Reading) {
			better = append(better, t.Reading)
		}
	}
	return better, decided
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
		add(0, func(r *Reading) { r.Relative, r.Zero = !r.Relative, 0 })
		add(0, func(r *Reading) { r.Anticlockwise, r.Zero = !r.Anticlockwise, 0 })
		add(4, func(r *Reading) { r.Relative, r.Anticlockwise, r.Zero = !r.Relative, !r.Anticlockwise, 0 })
		if !from.Relative && l.Turnable && !l.Mirrored {
			add(1, func(r *Reading) { r.Zero, r.Anticlockwise = 90, true })
			add(1, func(r *Reading) { r.Zero, r.Anticlockwise = 180, false })
		}
		if l.HalfCircle && !l.Mirrored {
			add(8, func(r *Reading) { r.Relative, r.EitherSide, r.Anticlockwise, r.Zero = true, true, false, 0 })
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
