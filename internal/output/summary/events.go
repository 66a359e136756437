package summary

import (
	"fmt"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// Events tells what else the user should know of the track.
func (c Contact) Events() (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	if c.Contact.Remedy != "" && !c.Contact.Misread {
		add("The log may be misread (see the notes). If so, %s.", c.Contact.Remedy)
	}
	if c.Status != filter.OK && c.Statuses[filter.OK] > 0 && !c.Contact.Misread {
		add("It was last ok at %s, at %s.", c.clock(c.LastOK.Clock), c.place(&c.LastOK))
	}
	if _, several := c.Since[filter.ReasonSeveralTargets]; !several && c.Scatter.Excessive() && !c.Options.Settings.EstimateBearingNoise && c.Sensors[0].OwnNoise == 0 {
		add("The bearings scatter more than -sigma allows, which can pass for a manoeuvre: raise it, or leave it out for auto to estimate.")
	}
	if c.hasGap() {
		add("There is a gap of %.0f minutes in the bearings, from %s.", c.Gap.Seconds()/60, c.clock(c.GapFrom))
	}
	if bias := c.Last.SuspectBias; bias != 0 {
		add("%s disagrees steadily with the other sensors, by %+.1f°; the estimate allows for that, but check its alignment.", c.SensorName(c.Last.Suspect), units.Degrees(bias))
	}
	if len(c.Sensors) == 2 && c.Options.Settings.BiasError == 0 && c.HasRange() {
		add("Two sensors cannot check each other: if either may have a steady error, give -bias-error.")
	}
	if at, ok := c.Since[filter.ReasonTargetManoeuvre]; ok {
		add("A manoeuvre by the target was first reported at %s.", c.clock(at))
	}
	if at, ok := c.Since[filter.ReasonNonGaussian]; ok {
		add("From %s a turn was too much for this filter%s.", c.clock(at), c.excess())
	}
	switch c.Last.Side {
	case tma.Unresolved:
		if len(c.Sensors) > 1 {
			add("A sensor's mirror bearing is unresolved.")
		} else {
			add("The mirror bearing is unresolved: the target may instead be on %s.", units.Direction(c.Last.Ghost))
		}
	case tma.Resolved:
		if c.Options.Smooth {
			add("The mirror bearing was resolved.")
		} else {
			add("The mirror bearing was resolved at %s.", c.clock(c.ResolvedAt))
		}
	}
	return append(lines, c.ifStill()...)
}

// hasGap reports whether the longest step between bearings is a silence: long
// enough for the target to turn in, and unlike the other steps.
func (c Contact) hasGap() bool {
	const shortest, times = 10 * logfile.Minute, 5
	others := c.Last.Clock - c.First - c.Gap
	return !c.Options.Settings.Still && c.Rows > 2 && c.Gap >= shortest && c.Gap >= times*others/logfile.Time(c.Rows-2)
}
