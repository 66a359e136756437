package logfile

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// packedClues gathers what shows whether times that are bare numbers count
// seconds, or are clock times with their colons left out, such as 1405.
type packedClues struct {
	dated bool // a column beside them holds dates
	field bool // they only label the rows, so a wrong choice does no harm
	ticks []tick
}

// minuteClues gathers what shows whether times such as 12:05 are hours and
// minutes, or a stopwatch's minutes and seconds. The ticks are the stopwatch's.
type minuteClues struct {
	packedClues
	beyond int // rows that no clock shows, such as 24:10 or 12:05.5
}

// verdict reports whether a stopwatch may be meant, and whether it must be.
func (m *minuteClues) verdict(geographic bool) (may, must bool) {
	if len(m.ticks) == 0 {
		return m.beyond > 0, m.beyond > 0
	}
	if unit := m.unitBySpeed([]clock.TimeUnit{"s", "min"}, geographic); unit != "" {
		return unit == "s", unit == "s"
	}
	// A stopwatch starts near zero. A clock that does not may be written on past midnight.
	early := m.ticks[0].number < 10*Minute
	return early || m.sailsInSeconds(geographic), early && 20*m.beyond > len(m.ticks)
}

// A tick is the first row at each time.
type tick struct {
	number Time // read as seconds
	digits int  // before any fraction
	padded bool // with a leading zero
	place  r2.Vec
	speed  float64
}

// add takes a record, with its time as written and as a number of seconds in no zone.
func (p *packedClues) add(r *Record, cell string, number Time) {
	if n := len(p.ticks); n == sampleRows || n > 0 && p.ticks[n-1].number == number {
		return
	}
	t := tick{number: number, digits: lex.LeadingDigits(cell), place: r.Position, speed: r2.Norm(r.Velocity)}
	t.padded = t.digits > 1 && cell[0] == '0'
	if t.digits > 0 { // Its thousands may be set apart.
		t.digits = max(t.digits, len(strconv.Itoa(int(number/Second))))
	}
	p.ticks = append(p.ticks, t)
}

// as returns the time that a tick stands for in a unit, if it can.
func (t tick) as(unit clock.TimeUnit) (Time, bool) {
	n, fraction := int(t.number/Second), t.number%Second
	switch unit {
	case clock.HHMM:
		return Time(n/100)*Hour + Time(n%100)*Minute, 0 < t.digits && t.digits <= 4 && fraction == 0 && n%100 < 60 && n <= 2400
	case clock.DDHHMM:
		day, hour := n/10000, n/100%100
		return Time(day)*Day + Time(hour)*Hour + Time(n%100)*Minute, 1 <= day && day <= 31 && hour < 24 && n%100 < 60 && fraction == 0
	case clock.HHMMSS:
		clock, ok := clock.HMS(n/10000, n/100%100, n%100)
		return clock + fraction, ok && 0 < t.digits && t.digits <= 6 && clock <= Day
	case "min":
		return 60 * t.number, true
	}
	return t.number, true
}

// fits reports whether the times can be in a unit, but for the odd slip of the pen.
func (p *packedClues) fits(unit clock.TimeUnit) bool {
	misfits := 0
	for _, t := range p.ticks {
		if _, ok := t.as(unit); !ok {
			misfits++
		}
	}
	return len(p.ticks) > 0 && 20*misfits <= len(p.ticks)
}

// verdict returns the units that the clues leave, and whether they have settled
// on the first. If not, seconds may be meant as well.
func (p *packedClues) verdict(geographic bool) (units []clock.TimeUnit, settled bool) {
	seconds := []clock.TimeUnit{"s"}
	units = slices.DeleteFunc([]clock.TimeUnit{clock.HHMM, clock.HHMMSS, clock.DDHHMM}, func(u clock.TimeUnit) bool {
		return !p.fits(u) || u == clock.DDHHMM && p.dated
	})
	if len(units) == 0 {
		return seconds, true
	}
	if bySpeed := p.unitBySpeed(append(seconds, units...), geographic); bySpeed != "" {
		return []clock.TimeUnit{bySpeed}, true
	}
	unit, settled := p.byLooks(units[0])
	switch sails := p.sailsInSeconds(geographic); {
	case unit == "s", sails && !settled && unit != clock.HHMMSS:
		return seconds, true
	case unit == clock.HHMMSS && slices.Contains(units, clock.DDHHMM) && !sails && !p.field:
		return units, false // Early in an hour, the two look alike.
	}
	return units[:1], settled
}

// sailsInSeconds reports whether the positions move at a ship's speed in seconds,
// and so would barely drift in minutes.
func (p *packedClues) sailsInSeconds(geographic bool) bool {
	const slowest, fastest = 0.25, 15 // m/s
	var sailed float64
	var elapsed Time
	for i, t := range p.ticks[1:] {
		if run := distance(p.ticks[i].place, t.place, geographic); !math.IsNaN(run) && t.number/(100*Second) == p.ticks[i].number/(100*Second) {
			sailed, elapsed = sailed+run, elapsed+(t.number-p.ticks[i].number).Abs()
		}
	}
	return slowest*elapsed.Seconds() < sailed && sailed < fastest*elapsed.Seconds()
}

// byLooks returns a unit that fits, or else the second, by how the times are
// written; and whether that settles it.
func (p *packedClues) byLooks(unit clock.TimeUnit) (clock.TimeUnit, bool) {
	width, padded, round, least, most := len(unit), false, true, clock.MaxTime, Time(0)
	full := false // some time has all its digits, or all but the first
	for _, t := range p.ticks {
		padded, full = padded || t.padded && t.digits == width, full || t.digits >= width-1
		round, least, most = round && t.number%(50*Second) == 0, min(least, t.number), max(most, t.number)
	}
	// A count of seconds usually starts near zero, and a clock seldom does.
	late, n := p.ticks[0].number >= 100*Second, len(p.ticks)
	switch {
	case !full:
	case late && (padded || p.field || p.dated && (unit == clock.HHMM || n >= 3)):
		return unit, true
	case n >= 10 && p.stepsFrom59(unit):
		return unit, late || padded
	case n < 5:
	case unit != clock.HHMMSS && (padded || late && !round),
		unit == clock.HHMMSS && most-least > 100*Second && (padded || least >= 100*Second):
		return unit, false
	}
	return "s", true
}

// stepsFrom59 reports whether the times step across a hundred in a way that is
// ordinary for a clock, but longer than any other step as a count of seconds.
func (p *packedClues) stepsFrom59(unit clock.TimeUnit) bool {
	var longest, across Time = 0, clock.MaxTime
	for i, t := range p.ticks[1:] {
		last := p.ticks[i].number
		if t.number < last { // at midnight, which is 2400 or 240000
			t.number += 24 * Time(math.Pow10(len(unit)-2)) * Second
		}
		switch hundreds := t.number/(100*Second) - last/(100*Second); hundreds {
		case 0:
			longest = max(longest, t.number-last)
		case 1:
			across = min(across, t.number-last)
		}
	}
	return across-40*Second <= longest && longest < across
}

// unitBySpeed returns the unit in which the logged speeds cover the distance
// between the positions, if one clearly does so best.
func (p *packedClues) unitBySpeed(units []clock.TimeUnit, geographic bool) (best clock.TimeUnit) {
	least, next := math.Inf(1), math.Inf(1)
	for _, unit := range units {
		var sailed, logged float64
		for i, t := range p.ticks[1:] {
			last := p.ticks[i]
			from, okFrom := last.as(unit)
			to, okTo := t.as(unit)
			if run, speed := distance(last.place, t.place, geographic), (t.speed+last.speed)/2; okFrom && okTo && to > from && !math.IsNaN(run+speed) {
				sailed, logged = sailed+run, logged+speed*(to-from).Seconds()
			}
		}
		switch misfit := math.Abs(math.Log(sailed / logged)); {
		case misfit == least: // Within one minute, HHMMSS is seconds.
		case misfit < least:
			best, least, next = unit, misfit, least
		case misfit < next:
			next = misfit
		}
	}
	if math.IsInf(next, 1) || next < 3*least+0.2 {
		return ""
	}
	return best
}
