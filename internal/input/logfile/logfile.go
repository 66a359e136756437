// Package logfile reads logs as people have them: delimited tables of many
// dialects, workbooks, Debrief's Replay format, NMEA 0183 and GPX.
//
// It turns text into Records in metres, seconds and radians. Where a guess
// could change the answer it returns an error that names the flag to settle it,
// and whatever it assumes or leaves out goes into Notes.
package logfile

import (
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// Limits, far above real use. Past them a log is refused.
const (
	MaxName     = 256        // characters in a name; a longer label is cut
	MaxSources  = 20_000     // vessels, sensors and contacts in a file
	MaxRecords  = 10_000_000 // rows held in memory; a live log has no limit
	maxPreamble = 1000       // rows above the header, apart from comments
)

// An Input is a log to read.
type Input struct {
	Name string // for messages
	io.Reader
	Size int64 // in bytes, if known
}

// Options settle what a log leaves open. A unit in a header outranks them.
type Options struct {
	Columns   column.Mappings
	DateOrder clock.DateOrder
	TimeUnit  clock.TimeUnit
	Decimal   lex.DecimalMark
	// Zone is that of the times in a table that state none.
	Zone clock.Zone
	// Declination means that bearings are magnetic, unless they are marked as true.
	Declination Declination
	// The size of each unit, in SI; zero if not given.
	AngleUnit, LengthUnit, SpeedUnit float64
	// Relative means that all bearings are from the bow.
	Relative bool
	// Anticlockwise means that they run that way. Records hold them clockwise.
	Anticlockwise bool
	// SkipBad counts a malformed row in the notes, where it would be an error.
	SkipBad bool
	// Still means that observers may stand for long, so that x and y with no
	// unit are metres however little they move.
	Still bool
	// Field means that the log is a notebook of bearings for fixes. It implies
	// Still and SkipBad; times are optional, and rows keep their order.
	Field bool
	// Group holds the titles of the columns that make up Record.Group.
	Group []string
}

func (o *Options) context() column.Context {
	return column.Context{FieldNotes: o.Field, Relative: o.Relative, Declination: o.Declination.given, Group: o.Group}
}

// A File describes a log as a whole.
type File struct {
	Name   string
	Replay bool
	Clock  Clock
	// Geographic means that positions hold longitude in X and latitude in Y.
	Geographic bool
	// Relative means that bearings are from the bow.
	Relative bool
	// UnitGuessed means that the unit of the positions was not stated, and
	// should be checked against their motion.
	UnitGuessed bool
	// TimeUnitAssumed means that the times are bare numbers, taken as seconds.
	TimeUnitAssumed bool
	// Timeless means that it has no column of times.
	Timeless bool
	// What its records can hold. An observer does not count as a name.
	HasBearings, HasMirrors, HasNames, HasObservers bool
}

// A Source says whose a record is. Equal sources in one file are one pointer.
type Source struct {
	*File
	Vessel, Sensor, Contact string
}

// A Record is one row of a log. NaN marks what the row does not say.
// Directions are true, and velocities are east and north.
type Record struct {
	*Source
	Line  int
	Time  Time
	Label string
	// Untimed means that the row has no time, which only Options.Field allows.
	// Time is then that of the row before, or zero.
	Untimed bool
	// Observer names a station, a buoy or the like. Unlike the names in Source,
	// it may be a mere remark, such as the site of a day's work.
	Observer string
	// Group holds the values in the columns of Options.Group, joined by "/".
	Group string

	Bearing, Mirror, Noise float64
	Heading                float64
	Position, Velocity     r2.Vec
	Truth                  *Truth // nil if the row has none
	// Resolution is the last digit of a geographic position, in metres; or 0.
	Resolution float64
}

// Truth is the target's real motion, which some simulated logs include.
type Truth struct{ Position, Velocity r2.Vec }

var nowhere = r2.Vec{X: math.NaN(), Y: math.NaN()}

// blank is a record that says nothing.
var blank = Record{
	Bearing: math.NaN(), Mirror: math.NaN(), Noise: math.NaN(), Heading: math.NaN(),
	Position: nowhere, Velocity: nowhere,
}

// HasBearing reports whether r holds a bearing.
func (r *Record) HasBearing() bool { return !math.IsNaN(r.Bearing) }

// HasPosition reports whether r says where the vessel or its sensor was.
func (r *Record) HasPosition() bool { return !math.IsNaN(r.Position.X) }

// HasVelocity reports whether r says how the vessel was moving.
func (r *Record) HasVelocity() bool { return !math.IsNaN(r.Velocity.X) }

// Navigates reports whether r holds a position or a velocity.
func (r *Record) Navigates() bool { return r.HasPosition() || r.HasVelocity() }

// Where returns the place of r in its file.
func (r *Record) Where() Where { return Where{File: r.Name, Line: r.Line} }

// The names that a log's users need from the packages below.
type (
	// A Time counts microseconds, from 1970 if the log has dates.
	Time = clock.Time
	// A Clock is the way that a log tells the time.
	Clock = clock.Kind
	// Where is a line of a file.
	Where = lex.Where
)

// Spans of Time, the kinds of Clock, and the most bytes in a row.
const (
	Second    = clock.Second
	Minute    = clock.Minute
	Hour      = clock.Hour
	Day       = clock.Day
	Seconds   = clock.Seconds
	TimeOfDay = clock.TimeOfDay
	Calendar  = clock.Calendar
	MaxLine   = lex.MaxLine
)
