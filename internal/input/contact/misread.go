package contact

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/slip"
	"github.com/logpolar-go/logpolar/internal/input/towed"
)

func (l *Log) checkReadings() {
	for _, p := range l.platforms {
		l.checkReading(p)
	}
}

// checkReading asks whether a sensor's bearings fit better when read another way,
// and sets its advice if they do.
func (l *Log) checkReading(p *platform) {
	if l.options.Field && !p.offset.Auto {
		return
	}
	evidence := l.evidenceOf(p)
	if evidence == nil {
		return
	}
	if p.unsettled {
		l.estimateOffset(p, evidence)
	}
	if l.options.Field {
		return
	}
	if better, found := evidence.Better(); found {
		news := p.advice == ""
		if p.advice = l.advise(p, better); news && l.Live {
			l.warn(p.advice)
		}
	} else if !p.forgot { // It has seen all that it saw before, and more.
		p.advice = ""
	}
}

// evidenceOf returns some stretches of a sensor's bearings, or nil if it has too few.
func (l *Log) evidenceOf(p *platform) *slip.Log {
	stretches := l.stretchesOf(p, true)
	if len(stretches) == 0 && !l.Live {
		stretches = l.stretchesOf(p, false) // Another clock may bring them within the navigation.
	}
	if len(stretches) == 0 {
		return nil
	}
	first := stretches[0][0]
	navigator := l.navigatorOf(first)
	if navigator == nil || !navigator.moves {
		return nil
	}
	series := make([][]tma.Measurement, len(stretches))
	read := func(r slip.Reading) [][]tma.Measurement {
		for i, stretch := range stretches {
			series[i] = slices.Grow(series[i][:0], len(stretch))[:len(stretch)]
			trial := &reading{Reading: r, trial: true}
			for j, b := range stretch {
				if l.measure(b, trial, &series[i][j], false) != nil {
					return nil
				}
			}
		}
		return series
	}
	_, told := l.options.Offsets.For(p.names()...)
	evidence := &slip.Log{
		Read: read, Given: p.reading.Reading,
		Towable: !first.hasPlace() && !(told && p.offset.Length == 0) && !p.offset.Auto, Mirrored: !math.IsNaN(first.Mirror),
		Shortest:  50 + 3*navigator.findings.Jitter,
		TwoClocks: navigator != p && (first.Replay || navigator.source != p.source),
		BareTimes: first.TimeUnitAssumed && !(navigator.placed && navigator.speeds), Reckoned: !navigator.placed,
	}
	evidence.HalfCircle = !slices.ContainsFunc(slices.Concat(stretches...), func(b bearing) bool {
		return math.Sin(b.Bearing) < -1e-6 != l.options.Anticlockwise
	})
	for _, measurements := range read(evidence.Given) {
		for i := range measurements {
			if m := &measurements[i]; m.Gap > 120 { // The ship may have turned anywhere in such a gap.
				evidence.Shortest = max(evidence.Shortest, m.Gap*math.Hypot(m.Velocity.X, m.Velocity.Y)/2)
			}
		}
	}
	return evidence
}

// stretchesOf cuts each of a sensor's targets into stretches of up to two hours,
// and returns the few in which the ownship turns most, thinned if they are dense.
func (l *Log) stretchesOf(p *platform, covered bool) (stretches [][]bearing) {
	const (
		longest              = 2 * 3600 // seconds
		most, mostConsidered = 3, 24
		sparsest, densest    = 48, 256 // bearings
	)
	for _, c := range p.contacts {
		all := c.bearings
		if l.Fused {
			all = slices.DeleteFunc(slices.Clone(all), func(b bearing) bool { return b.sensor != p })
		}
		for len(all) > 0 {
			n := len(all)
			if l.options.Field {
				n = cmp.Or(max(0, slices.IndexFunc(all, func(b bearing) bool { return b.Group != all[0].Group })), n)
			}
			parts := max(1, min(n/sparsest, int(math.Ceil((all[n-1].Time-all[0].Time).Seconds()/longest))))
			for i := range parts {
				if part := all[i*n/parts : (i+1)*n/parts]; len(part) >= slip.Fewest {
					stretches = append(stretches, part)
				}
			}
			all = all[n:]
		}
	}
	turning := map[*bearing]float64{}
	stretches = sample(stretches, mostConsidered)
	for i, stretch := range stretches {
		var m tma.Measurement
		var turned, course float64
		trial := &reading{Reading: p.reading.Reading, trial: true}
		stretch = slices.DeleteFunc(sample(stretch, densest), func(b bearing) bool {
			if l.measure(b, trial, &m, false) != nil {
				return covered
			}
			turned, course = turned+math.Abs(math.Remainder(m.Course()-cmp.Or(course, m.Course()), 2*math.Pi)), m.Course()
			return false
		})
		if stretches[i] = nil; len(stretch) >= slip.Fewest && stretch[0].Time < stretch[len(stretch)-1].Time {
			stretches[i], turning[&stretch[0]] = stretch, turned
		}
	}
	stretches = slices.DeleteFunc(stretches, func(s []bearing) bool { return s == nil })
	slices.SortStableFunc(stretches, func(a, b []bearing) int { return cmp.Compare(turning[&b[0]], turning[&a[0]]) })
	return stretches[:min(most, len(stretches))]
}

// estimateOffset carries out -array-offset auto.
func (l *Log) estimateOffset(p *platform, evidence *slip.Log) {
	offset, low, high := evidence.Offset()
	if math.IsInf(high, 1) {
		return
	}
	p.unsettled = false
	p.reading.Offset, evidence.Given.Offset = math.Round(offset), math.Round(offset)
	p.estimate = fmt.Sprintf(" (estimated; 95 %%: %.0f to %.0f m)", low, high)
}

// advise says how a better reading differs, and which flags give it.
func (l *Log) advise(p *platform, better slip.Reading) string {
	var ways, steps []string
	differs := func(way, step string) { ways, steps = append(ways, way), append(steps, step) }
	toggle := func(flag string, wanted bool) string {
		if wanted {
			return "give " + flag
		}
		return "leave out " + flag
	}
	switch given := p.reading; {
	case better.EitherSide && !given.EitherSide:
		differs("as angles from the bow with no side", "give -either-side")
	case better.Relative && !given.Relative:
		differs("from the bow", "give -relative")
	case given.Relative && !better.Relative && l.options.Relative:
		differs("from north", "leave out -relative")
	case given.Relative && !better.Relative:
		differs("from north", "name their column with -columns bearing=TITLE")
	}
	if better.Anticlockwise != p.reading.Anticlockwise {
		differs(map[bool]string{true: "anticlockwise", false: "clockwise"}[better.Anticlockwise], toggle("-anticlockwise", better.Anticlockwise))
	}
	if better.Offset != p.reading.Offset {
		offset := towed.Offset{Length: 10 * math.Round(better.Offset/10)}
		if len(l.labellers) > 1 {
			offset.Sensor = cmp.Or(p.sensor, p.vessel)
		}
		value := offset.String()
		if strings.ContainsAny(value, " '\"") {
			value = fmt.Sprintf("%q", value)
		}
		differs(fmt.Sprintf("from an array about %.0f m astern", offset.Length), "give -array-offset "+value+", or auto")
	}
	if hours := better.Hours; hours != 0 {
		differs(fmt.Sprintf("with their clock %d h %s the navigation's", max(hours, -hours), map[bool]string{true: "ahead of", false: "behind"}[hours > 0]),
			l.zoneAdvice(p, hours))
	}
	if better.TimeUnit != "" {
		differs("with the times in "+better.TimeUnit+", since in seconds the ownship moves as no craft does", "give -time-unit "+better.TimeUnit)
	}
	return fmt.Sprintf("The bearings%s fit far better %s, so no range is trusted: %s.", p.of(), strings.Join(ways, " and "), strings.Join(steps, ", and "))
}

// zoneAdvice says how to put back the bearings' clock. A zone applies only to tables.
func (l *Log) zoneAdvice(p *platform, hours int) string {
	const unless = "; if that moves both clocks or neither, state the zone in the title of one file's times"
	if p.contacts[0].bearings[0].Replay {
		hours = -hours
	}
	if l.options.Zone.String() != "" {
		return fmt.Sprintf("move -zone by %+d h%s", hours, unless)
	}
	return fmt.Sprintf("give -zone %+03d:00%s", hours, unless)
}

// of names a sensor within a sentence.
func (p *platform) of() string {
	if name := join(p.vessel, p.sensor); name != "" {
		return " of " + name
	}
	return ""
}

func (p *platform) names() []string { return []string{p.sensor, p.vessel, join(p.vessel, p.sensor)} }

// describeReadings notes each sensor's offset, and any better reading.
func (l *Log) describeReadings() {
	for _, p := range l.platforms {
		switch r := &p.reading; {
		case len(p.contacts) == 0:
		case r.towed:
			l.Notes.Addf("The bearings%s were taken from an array %.0f m astern%s, and ranges are from there.", p.of(), r.Offset, p.estimate)
		case p.offset.Auto && p.estimate != "":
			l.Notes.Addf("The bearings%s show no offset%s, and were taken from the ship.", p.of(), p.estimate)
		case p.offset.Length > 0 || p.offset.Auto && p.contacts[0].bearings[0].hasPlace():
			l.Notes.Addf("The bearings%s have places of their own, so -array-offset was not applied.", p.of())
		case p.offset.Auto:
			l.Notes.Addf("The bearings%s do not show the array's offset, which takes a turn of the ownship, so no range is trusted: give its length.", p.of())
		}
		if n := p.reading.lag.Corrected; n > 0 {
			l.Notes.Addf("The bearings%s were made with the ship's heading, which the array's lags in a turn; %d were corrected.", p.of(), n)
		}
		if p.advice != "" {
			l.Notes.Addf("%s", p.advice)
			l.advice = append(l.advice, p.advice)
		}
	}
}

// checkOffsets returns an error if an offset is for a sensor that is not there.
func (l *Log) checkOffsets() error {
	for _, offset := range l.options.Offsets {
		var sensors []string
		found := offset.Sensor == ""
		for _, p := range l.platforms {
			if p.observes {
				sensors, found = append(sensors, join(p.vessel, p.sensor)), found || offset.Names(p.names()...)
			}
		}
		if !found {
			return fmt.Errorf("-array-offset: no sensor is called %q; there are: %s", offset.Sensor, list(sensors))
		}
	}
	return nil
}
