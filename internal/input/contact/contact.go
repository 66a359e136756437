// Package contact turns the records of logs into observations for trackers.
//
// A contact is one ownship's bearings of one target from one sensor. This
// package tells contacts apart, joins each bearing to the ownship's navigation,
// puts both on one map, and finds the target's true track if the log has it.
package contact

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// MaxContacts is the most contacts that are tracked in one run.
const MaxContacts = 1000

// Options say how to read the logs, and what to take from them.
type Options struct {
	logfile.Options
	Contact string // only the contacts with this name, or part of a name
	Ownship string // the vessel or file that holds the ownship's navigation
	Truth   string // the vessel or file that holds the target's true track
}

// A Contact is the bearings that belong to one track.
type Contact struct {
	Index int // counts the contacts from 0
	// Name is OWNSHIP/SENSOR/LABEL, without the parts that the log lacks.
	Name    string
	Ownship string
	// Truth names the true track that was matched to it, if any.
	Truth string

	track   *tma.Platform // where its bearings were taken from
	vessel  *tma.Platform // the ownship's own, if that is another
	truth   *tma.Platform
	ignored bool // another contact was chosen
}

// A Log is the sightings in some files, or in a stream. For a stream its fields
// are settled by the time of the first sighting.
type Log struct {
	Live       bool
	Geographic bool
	Named      bool // its contacts have names
	Mirrored   bool // its bearings may have twins
	Clock      logfile.Clock
	Origin     logfile.Time // of the observations' times
	Contacts   []*Contact
	Notes      logfile.Notes

	options     Options
	each        func(yield func(*Sighting) error) error
	names       []string            // of the contacts that were not chosen
	compasses   map[string]*compass // by vessel
	sighting    Sighting
	yielded     int
	hasBearings bool    // it has a bearing, or a column for them
	gaps        int     // bearings within a long gap in the navigation
	longest     float64 // of those gaps
}

// Each calls yield with every sighting, in time order for each contact, and
// stops at its first error. The sighting is valid only during the call. Each
// may be called once, and it is an error if there is no sighting.
func (l *Log) Each(yield func(*Sighting) error) error {
	err := l.each(func(s *Sighting) error {
		l.yielded++
		return yield(s)
	})
	if l.gaps > 0 {
		l.Notes.Addf("For %s the ownship was interpolated across a gap in its navigation, of up to %.0f minutes.",
			logfile.Count(l.gaps, "bearing"), l.longest/60)
	}
	return err
}

// errNothing explains why no bearing of the named files can be used.
func (l *Log) errNothing(files string) error {
	if l.options.Contact != "" && len(l.Contacts) == 0 && len(l.names) > 0 {
		if slices.Equal(l.names, []string{""}) {
			return fmt.Errorf("%s: no contact is called %q: the log has no names", files, l.options.Contact)
		}
		return fmt.Errorf("%s: no contact is called %q; there are: %s", files, l.options.Contact, list(l.names))
	}
	problem := "no bearings that can be tracked"
	if !l.hasBearings {
		problem = "no bearings: give the file that holds them, or name their column with -columns"
	}
	return fmt.Errorf("%s: %s", files, strings.Join(append([]string{problem}, l.Notes.Skipped()...), "\n  "))
}

// list quotes some names for a message.
func list(names []string) string {
	const most = 20
	text := strings.Trim(fmt.Sprintf("%q", names[:min(most, len(names))]), "[]")
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}

// setOrigin keeps times small, for precision, but leaves plain seconds alone.
func (l *Log) setOrigin(first logfile.Time) {
	if l.Clock != logfile.Seconds || first.IsEpoch() {
		l.Origin = first
	}
}

func (l *Log) seconds(t logfile.Time) float64 { return (t - l.Origin).Seconds() }

// A station is one sensor on one vessel. With no sensor, it is the vessel.
type station struct{ vessel, sensor string }

func stationOf(r *logfile.Record) station { return station{r.Vessel, r.Sensor} }

// isNavigation reports whether r is about a vessel, with no bearing expected.
func isNavigation(r *logfile.Record) bool { return !r.HasBearings || r.Replay && r.Sensor == "" }

// newContact returns a contact, which is ignored unless the options choose it.
func (l *Log) newContact(s station, label string, where logfile.Where) (*Contact, error) {
	parts := slices.DeleteFunc([]string{s.vessel, s.sensor, label}, func(part string) bool { return part == "" })
	c := &Contact{Index: len(l.Contacts), Name: strings.Join(parts, "/"), Ownship: s.vessel}
	switch {
	case !chooses(l.options.Contact, c.Name):
		c.ignored, l.names = true, append(l.names, c.Name)
		if len(l.names) <= logfile.MaxSources {
			return c, nil
		}
	case len(l.Contacts) < MaxContacts:
		l.Contacts = append(l.Contacts, c)
		return c, nil
	}
	return nil, where.Wrap(fmt.Errorf("more contacts than the limit of %d: choose some with -contact", MaxContacts))
}

// chooses reports whether choice is a contact's name, or whole parts of it.
func chooses(choice, name string) bool {
	return choice == "" || strings.Contains("/"+strings.ToLower(name)+"/", "/"+strings.ToLower(choice)+"/")
}

// Why bearings are not used.
const (
	causeGap       = "no bearing"
	causeNoFix     = "no position or velocity"
	causeOther     = "another contact was chosen"
	causeUnneeded  = "positions that are needed neither for the ownship nor as the truth"
	causeEarly     = "before the ownship's navigation starts"
	causeLate      = "after the ownship's navigation ends"
	causeNoHeading = "a relative bearing with no heading"
)

func causeNoTrack(vessel string) string {
	if vessel == "" {
		return "no navigation for the ownship: give its positions, or its course and speed, here or in another file"
	}
	return fmt.Sprintf("no track for the ownship %q: give the file with its positions as well", vessel)
}

func (l *Log) fixOf(r *logfile.Record) tma.Position {
	return tma.Position{Time: l.seconds(r.Time), Position: r.Position, Velocity: r.Velocity, Heading: r.Heading, Resolution: r.Resolution}
}
