package contact

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/slip"
	"github.com/logpolar-go/logpolar/internal/input/towed"
)

// advise returns a note on some better readings, and the flags that give them.
func (l *Log) advise(p *platform, better []slip.Reading, decided bool) (advice, remedy string) {
	const most = 3
	format := "The bearings%s fit far better %s, so no range is trusted: %s."
	if !decided {
		format = "The bearings%s fit better %s, though not decisively. If that is how they were logged, the range is wrong: %s."
	}
	way, remedy := l.difference(p, better[0])
	advice = fmt.Sprintf(format, p.of(), way, remedy)
	for _, r := range better[1:min(most, len(better))] {
		way, step := l.difference(p, r)
		advice += fmt.Sprintf(" They fit about as well %s: for that, %s.", way, step)
		remedy += "; or " + step
	}
	if len(better) > 1 {
		remedy = "find out how the log was kept, since several readings fit: " + remedy
	}
	return advice, remedy
}

// difference says how a reading differs from the given one, and which flags give it.
func (l *Log) difference(p *platform, better slip.Reading) (way, step string) {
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
	if better.Zero != 0 {
		differs(map[int]string{90: "from east", 180: "from the target to the ownship"}[better.Zero], fmt.Sprintf("give -declination %d to turn them", better.Zero))
	}
	if better.Offset != p.reading.Offset {
		offset := towed.Offset{Length: 10 * math.Round(better.Offset/10)}
		if len(l.labellers) > 1 {
			offset.Sensor = cmp.Or(p.sensor, p.host)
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
		differs("with the times in "+better.TimeUnit+", going by how the ownship moves", "give -time-unit "+better.TimeUnit+", or s if they are seconds")
	}
	return strings.Join(ways, " and "), strings.Join(steps, ", and ")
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
	if name := join(p.host, p.sensor); name != "" {
		return " of " + name
	}
	return ""
}

func (p *platform) names() []string { return []string{p.sensor, p.host, join(p.host, p.sensor)} }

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
			for _, c := range p.contacts {
				if !c.Misread {
					c.Misread, c.Remedy = p.misread, p.remedy
				}
			}
		}
	}
}
