// Package contact turns the records of logs into measurements for trackers.
//
// A contact is the bearings of one target. Every record passes through three
// stages:
//
//	navigate  its position joins the track of a platform (navigate.go)
//	label     its bearing is given to a contact (labels.go)
//	pair      the bearing is joined to the pose of its sensor (pair.go)
//
// Before pairing, a review of each contact finds any true track (truth.go), and
// asks whether the log has been misread (reading.go).
//
// [Follow] takes each row through all the stages as it arrives, and a row waits
// where a stage cannot yet decide. [Load] takes all the rows through each stage
// before the next, so nothing waits and every decision has hindsight.
package contact

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/input/towed"
)

// MaxContacts is the most contacts that are tracked in one run.
const MaxContacts = 1000

// Options say how to read the logs, and what to take from them.
type Options struct {
	logfile.Options
	Contact string // only the contacts with this name, or part of a name
	Ownship string // the vessel or file that holds the ownship's navigation
	Truth   string // the vessel or file that holds the target's true track
	// Fuse makes one contact of the bearings that different sensors take of one
	// target. Field implies it.
	Fuse bool
	// Still means that the target does not move, so positions stand as logged.
	// Field implies it.
	Still bool
	// EitherSide means that bearings are angles from the bow, with no side.
	EitherSide bool
	Offsets    towed.Offsets
}

// A Contact is the bearings that belong to one track.
type Contact struct {
	Index int // counts the contacts from 0
	// Name is OWNSHIP/SENSOR/LABEL, without the parts that the log lacks. That
	// of a fused contact is only the label.
	Name string
	// Target is the label, which joins sensors when they are fused.
	Target string
	// Ownship names the vessel that took its first bearing, if the logs do.
	Ownship string
	// Observers names its sensors so far, by Sighting.Sensor.
	Observers []string
	// Truth names the true track that was matched to it, if any.
	Truth string
	// Misread is set once the log has ended, if it seems to have been. In a live
	// log that may show only after the last sighting.
	Misread bool
	// Remedy then names the flags of any better reading, decisive or not.
	Remedy string
	// RangeError is the spread in the range's logarithm that an estimated offset adds.
	RangeError float64

	ignored  bool      // another contact was chosen
	bearings []bearing // all of a file's; the latest of a live log's
	waiting  int       // of those, the last so many are not yet paired
	paired   int
	sensors  map[*platform]int // their numbers; −1 until one has a sighting
	truth    *platform
}

// A Log is the sightings in some files, or in a stream. For a stream its fields
// are settled by the time of the first sighting.
type Log struct {
	Live       bool
	Geographic bool
	Named      bool // its contacts have names
	Mirrored   bool // its bearings may have twins
	Fused      bool // its contacts may have several sensors
	Clock      logfile.Clock
	Origin     logfile.Time // of the observations' times
	Contacts   []*Contact
	Notes      logfile.Notes
	// Bearings counts those of the contacts in files, before any is tracked.
	Bearings int
	// Groups holds each Record.Group of field notes, in order of appearance.
	Groups []string

	options Options
	files   string // their names, for messages
	// observer is the one vessel whose bearings are taken, if the options choose one.
	observer string
	read     func() error
	yield    func(*Sighting) error
	late     func(*logfile.Record) // reports a row that is out of order
	warn     func(string)
	stretch

	ignored     []string // the names of the contacts that were not chosen
	advice      []string // on better readings
	sighting    Sighting
	yielded     int
	hasBearings bool    // it has a bearing, or a column for them
	gaps        int     // bearings within a long gap in the navigation
	longest     float64 // of those gaps
}

func newLog(o Options, files string) *Log {
	o.Fuse, o.Still = o.Fuse || o.Field, o.Still || o.Field
	o.Options.Still = o.Still || o.Fuse
	o.Relative = o.Relative || o.EitherSide
	return &Log{options: o, files: files, Fused: o.Fuse, Mirrored: o.EitherSide, stretch: newStretch()}
}

// Each calls yield with every sighting, in time order for each contact, and
// stops at its first error. The sighting is valid only during the call. Each
// may be called once, and it is an error if there is no sighting.
func (l *Log) Each(yield func(*Sighting) error) error {
	l.yield = yield
	if err := l.read(); err != nil {
		return err
	}
	// A smoother can have the records' memory.
	l.stretch, l.sighting = stretch{}, Sighting{}
	for _, c := range l.Contacts {
		c.bearings, c.sensors, c.truth = nil, nil, nil
	}
	if l.yielded == 0 {
		return l.errNothing()
	}
	if l.Fused && !l.options.Field && !slices.ContainsFunc(l.Contacts, func(c *Contact) bool { return len(c.Observers) > 1 }) {
		l.Notes.Addf("There is nothing to fuse: no target has bearings from two observers. If a column tells them apart, name it with -columns ownship=TITLE.")
	}
	if l.gaps > 0 {
		l.Notes.Addf("For %s the ownship was interpolated across a gap in its navigation, of up to %.0f minutes.",
			logfile.Count(l.gaps, "bearing"), l.longest/60)
	}
	return nil
}

// errNothing explains why no bearing can be used.
func (l *Log) errNothing() error {
	problem := "no bearings that can be tracked"
	switch {
	case len(l.Contacts) == 0 && slices.Equal(l.ignored, []string{""}):
		return fmt.Errorf("%s: no contact is called %q: the log has no names", l.files, l.options.Contact)
	case len(l.Contacts) == 0 && len(l.ignored) > 0:
		return fmt.Errorf("%s: no contact is called %q; there are: %s", l.files, l.options.Contact, list(l.ignored))
	case !l.hasBearings:
		problem = "no bearings: give the file that holds them, or name their column with -columns"
	}
	return fmt.Errorf("%s: %s", l.files, strings.Join(slices.Concat([]string{problem}, l.Notes.Skipped(), l.advice), "\n  "))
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

// newContact returns the contact for one sensor's label, which is ignored unless
// the options choose it.
func (l *Log) newContact(r *logfile.Record, label string) (*Contact, error) {
	c := &Contact{Index: len(l.Contacts), Name: join(r.Vessel, r.Sensor, label), Target: label, sensors: map[*platform]int{}}
	switch {
	case !chooses(l.options.Contact, c.Name):
		c.ignored, l.ignored = true, append(l.ignored, c.Name)
		if len(l.ignored) <= logfile.MaxSources {
			return c, nil
		}
	case l.fused[label] != nil:
		return l.fused[label], nil
	case len(l.Contacts) < MaxContacts || l.options.Field:
		if l.Fused {
			c.Name, l.fused[label] = label, c
		}
		l.Contacts, l.Named = append(l.Contacts, c), l.Named || c.Name != ""
		return c, nil
	}
	return nil, r.Where().Wrap(fmt.Errorf("more contacts than the limit of %d: choose some with -contact", MaxContacts))
}

// join makes a name of the parts that are not empty.
func join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "/")
}

// chooses reports whether choice is a contact's name, or whole parts of it.
func chooses(choice, name string) bool {
	return choice == "" || strings.Contains("/"+strings.ToLower(name)+"/", "/"+strings.ToLower(choice)+"/")
}
