// Package summary says in words what came of tracking a log. The command prints
// them, and the report shows the same.
package summary

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A Contact is the account of one track.
type Contact struct {
	*solution.Track
	Units units.System
}

// Of returns the accounts of some tracks.
func Of(tracks []*solution.Track, system units.System) []Contact {
	contacts := make([]Contact, len(tracks))
	for i, t := range tracks {
		contacts[i] = Contact{t, system}
	}
	return contacts
}

// Notes returns what is to be said of a log as a whole, once it is tracked.
func Notes(log *contact.Log, tracks []*solution.Track) []string {
	var names []string
	for _, t := range solution.Fusible(tracks) {
		names = append(names, t.Contact.Name)
	}
	if names == nil {
		return log.Notes.Lines()
	}
	return append([]string{fmt.Sprintf("The bearings of %s fit one target. If it is one, give -fuse to cross them.", InWords(names))}, log.Notes.Lines()...)
}

// InWords joins items as in "a, b and c".
func InWords(items []string) string {
	if n := len(items); n > 1 {
		return strings.Join(items[:n-1], ", ") + " and " + items[n-1]
	}
	return strings.Join(items, "")
}

// Write writes each contact's account, and then the notes on the log.
func Write(w io.Writer, contacts []Contact, notes []string) error {
	var b strings.Builder
	for i, c := range contacts {
		fmt.Fprintln(&b, strings.Join(slices.Concat(c.opening(), c.Events(), c.Scores(), c.Noises()), "\n  "))
		if i == len(contacts)-1 {
			notes = append(c.FirstGuess(), notes...)
		}
	}
	for _, line := range notes {
		fmt.Fprintln(&b, line)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// opening gives what the user would report, and whether to believe it.
func (c Contact) opening() []string {
	subject, last := "Target", &c.Last
	if c.Contact.Name != "" {
		subject = "Contact " + c.Contact.Name
	}
	lines := []string{fmt.Sprintf("%s: %s.", subject, c.Answer(" at "+c.clock(last.Clock)))}
	if c.HasRange() {
		lines = append(lines, fmt.Sprintf("Range %s (95 %%: %s) on bearing %s.", c.Units.Length(last.Range()), c.Units.Interval(last.RangeInterval()), c.Bearing()))
	}
	lines = append(lines, c.Explanation().verdict(c.Status, c.Reason, "interval")...)
	return append(lines, fmt.Sprintf("%s from %s: %s.", logfile.Count(c.Rows, "bearing"), c.clock(c.First), c.Statuses))
}

// Explanation returns the cause of the verdict, and the next step.
func (c Contact) Explanation() Explanation {
	if c.Reason == filter.ReasonNoTurn && len(c.Sensors) == 1 && c.Last.Ownship.Velocity == (r2.Vec{}) {
		return standing
	}
	e := Explain(c.Reason)
	if c.Contact.Misread {
		e.Next = c.Contact.Remedy
	}
	return e
}

// HasRange reports whether the bearings have given a range worth stating.
// Otherwise it is little but the first guess, and so are the course and speed.
func (c Contact) HasRange() bool {
	const widest = 7
	low, high := c.Last.RangeInterval()
	return c.Status == filter.OK || c.Status != filter.Unobservable && high < widest*low
}

// Answer says where the target is and how it moves. The phrase when follows the place.
func (c Contact) Answer(when string) string {
	answer, unknown := c.place(&c.Last)+when, "; its range is not known"
	if !c.Options.Settings.Still {
		answer, unknown = answer+", "+c.motion(c.Last.Course(), c.Last.Speed()), "; its range, course and speed are not known"
	}
	if !c.HasRange() {
		return "on bearing " + c.Bearing() + when + unknown
	}
	if c.Status != filter.OK {
		return "perhaps " + answer
	}
	return answer
}

// Bearing returns the final bearing, and whose it is if there are several sensors.
func (c Contact) Bearing() string {
	if len(c.Sensors) > 1 {
		return units.Direction(c.Last.Bearing()) + " from " + c.SensorName(c.Last.Sensor)
	}
	return units.Direction(c.Last.Bearing())
}

// SensorName returns a name for a sensor, even if the log gives it none.
func (c Contact) SensorName(sensor int) string {
	return cmp.Or(c.Sensors[sensor].Name, fmt.Sprint("sensor ", sensor+1))
}

func (c Contact) place(r *solution.Row) string { return PlaceOf(r.TargetFrame(), c.Units) }

// PlaceOf writes where a frame touches: on the earth, or else on the log's grid.
func PlaceOf(f geo.Frame, system units.System) string {
	if f.Geographic() {
		return system.LatLon(f.Place.Degrees())
	}
	return fmt.Sprintf("x %d m, y %d m", int64(math.Round(f.Position.X)), int64(math.Round(f.Position.Y)))
}

func (c Contact) motion(course, speed float64) string {
	return "course " + units.Direction(course) + ", speed " + c.Units.SpeedWithKnots(speed)
}

func (c Contact) clock(t logfile.Time) string { return c.Log.Clock.Format(t) }
