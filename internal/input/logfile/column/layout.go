package column

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A Field is a column that is in use.
type Field struct {
	Column
	Scale float64 // from its unit to SI
	Small bool    // its numbers stay below a thousand
	Parts []int   // the columns of a direction's minutes and seconds of arc

	assumed bool // nothing states its unit
}

// A Layout says where a table keeps each role; nil where it has no such column.
type Layout [roleCount]*Field

// Has reports whether every one of the roles has a column.
func (l *Layout) Has(roles ...Role) bool {
	return !slices.ContainsFunc(roles, func(r Role) bool { return l[r] == nil })
}

func (l *Layout) drop(roles ...Role) {
	for _, r := range roles {
		l[r] = nil
	}
}

// HasPosition reports whether the rows say where they were taken.
func (l *Layout) HasPosition() bool { return l.Has(Lat) || l.Has(X) }

// A Context is what the user has said of a table.
type Context struct {
	FieldNotes  bool // times are optional
	Relative    bool // bearings are from the bow
	Declination bool // magnetic directions can be made true
	// Group holds the titles of the columns that name a fix. Such a column, as
	// "station" may be, is the same for all its observers.
	Group []string
}

func (given Context) groupsBy(c Column) bool {
	titles := append(make([]string, c.Index), c.Title)
	return slices.ContainsFunc(given.Group, func(title string) bool { return FindTitle(titles, title) == c.Index })
}

// PreferVarying ranks last the columns that could name the observer but never change.
// Beside "buoy", such a "station" is where the whole survey stopped.
func PreferVarying(columns []Column, varies func(Column) bool) {
	const last = 1 << 16
	for i, c := range columns {
		if c.Role == Observer && c.rank >= 0 && !varies(c) {
			columns[i].rank += last
		}
	}
}

// NewLayout picks one column for each role, and checks that they make a log.
func NewLayout(columns []Column, given Context) (*Layout, error) {
	l := new(Layout)
	var rivals [roleCount]*Column
	for _, c := range withPlaceParts(columns) {
		if given.FieldNotes && c.sited && c.rank > 0 {
			c.rank = 0 // In field notes, any other place is likely the target's.
		}
		switch old := l[c.Role]; {
		case Squash(c.Title) == "rangelom":
			return nil, errors.New("this table holds estimates, not a log of bearings")
		case c.Role == None, c.Role == Observer && c.rank >= 0 && given.groupsBy(c):
		case old == nil || c.rank < old.rank:
			l[c.Role], rivals[c.Role] = &Field{Column: c}, nil
		case c.rank == old.rank && c.Unit == old.Unit:
			rivals[c.Role] = &c
		}
	}
	if given.FieldNotes && l[Fix] != nil && (l[Contact] == nil || l[Contact].rank >= 0) {
		l[Contact] = l[Fix]
	}
	l.drop(Fix)
	l.findParts(columns)
	l.prefer(given)
	for r, rival := range rivals {
		if f := l[r]; rival != nil && f != nil && f.Role == rival.Role && f.Role != Observer && f.Role != Variation {
			return nil, fmt.Errorf("columns %d and %d are both %s: choose one, as in -columns %s=%d",
				f.Index+1, rival.Index+1, lex.Quote(f.Title), f.Name, f.Index+1)
		}
	}
	return l, l.checkComplete(columns, given.FieldNotes)
}

// withPlaceParts gives a bare "Min" or "Sec" to the latitude or longitude on its left,
// and keeps a variation's "E/W" from the longitude.
func withPlaceParts(columns []Column) []Column {
	columns = slices.Clone(columns)
	for i := 1; i < len(columns); i++ {
		switch left, c := columns[i-1].Role, &columns[i]; {
		case c.Role == Minute && (left == Lat || left == Lon),
			c.IsSeconds() && (left == LatMinutes || left == LonMinutes):
			c.Role = left + 1 // as the roles are declared
		case c.Role == LonSide && left == Variation:
			c.Role = None // It is read as any hemisphere beside a number is.
		}
	}
	return columns
}

var arcPart = regexp.MustCompile(`^(.*?)(?:arc)?(min|sec)(?:ute|ond)?s?$`)

// findParts gives each direction the minutes and seconds that are named after it,
// or that stand bare on its right. Beside a maximum, "min" is a minimum.
func (l *Layout) findParts(columns []Column) {
	for _, f := range l {
		if f == nil || f.Role.Dimension() != Angle || f.Role == Noise {
			continue
		}
		for _, unit := range []string{"min", "sec"} {
			i := slices.IndexFunc(columns, func(c Column) bool {
				part := arcPart.FindStringSubmatch(Squash(c.Title))
				switch {
				case part == nil || part[2] != unit || c.skip || c.rank < 0 || c.Index == f.Index,
					slices.ContainsFunc(columns, func(other Column) bool { return strings.HasPrefix(Squash(other.Title), part[1]+"max") }):
					return false
				case part[1] == "":
					return c.Index == f.Index+1+len(f.Parts) && !l.Has(Hour) && (unit == "min" || l[Time] != nil && l[Time].Index != c.Index)
				}
				return match(part[1]).Role == f.Role || len(part[1]) > 1 && strings.HasPrefix(Squash(f.Title), part[1])
			})
			if i < 0 {
				break
			}
			if f.Parts = append(f.Parts, columns[i].Index); l.Has(Minute) && l[Minute].Index == columns[i].Index {
				l.drop(Minute)
			}
		}
	}
}

// IsSeconds reports whether c is a time that is called seconds.
func (c *Column) IsSeconds() bool { return c.Role == Time && strings.HasPrefix(c.Name, "sec") }

// preferTime keeps the columns of a date or a time that is split among several
// only where no one column says the same.
func (l *Layout) preferTime() {
	if l.Has(Date) || !l.Has(Year, Month, Day) {
		l.drop(Year, Month, Day)
	}
	switch f := l[Time]; {
	case f == nil && l.Has(Hour, Minute):
		l[Time] = l[Minute]
	case f == nil:
		l[Time], l[Date] = l[Date], nil
		l.drop(Hour, Minute)
	case !f.IsSeconds() || f.rank < 0 || !l.Has(Minute):
		l.drop(Hour, Minute)
	}
}

// prefer drops the columns that better ones make needless.
func (l *Layout) prefer(given Context) {
	l.preferTime()
	l.preferBearing()

	// With no other course or speed, "true" means from north, not the target's.
	if !l.Has(TrueX) && !l.Has(TrueLat) {
		if f := l[TrueCourse]; f != nil && f.Name == "truecourse" && !l.Has(Course) {
			l[Course] = f
		}
		l.drop(TrueVX, TrueVY, TrueCourse, TrueSpeed)
	}
	if l.Has(Lat, Lon) {
		l.drop(X, Y, TrueX, TrueY)
	} else if l.Has(X, Y) {
		l.drop(Lat, Lon, TrueLat, TrueLon)
	}
	if !given.Declination && !l.Has(Variation) {
		l.dropMagnetic(given.Relative || l.Has(Bearing) && l[Bearing].Role == RelativeBearing)
	}
	if l.Has(VX, VY) {
		l.drop(Speed)
	}
	for _, pair := range [][2]Role{{TrueX, TrueY}, {TrueLat, TrueLon}, {TrueVX, TrueVY}, {TrueCourse, TrueSpeed}} {
		if !l.Has(pair[:]...) {
			l.drop(pair[:]...)
		}
	}
	if l.HasPosition() && !l.Has(Course) && !l.Has(Heading) {
		l.drop(Speed)
	}
}

// preferBearing chooses among the kinds of bearing. It keeps a true bearing
// beside another only to check a choice that -columns did not make.
func (l *Layout) preferBearing() {
	plain, fromNorth := l[Bearing], l[TrueBearing]
	if plain == nil || fromNorth != nil && fromNorth.rank < 0 || plain.rank >= 0 && plain.North == Magnetic {
		l[Bearing] = cmp.Or(fromNorth, l[RelativeBearing], plain)
	}
	if l[Bearing] != plain || plain == nil || plain.rank < 0 {
		l.drop(TrueBearing)
	}
	l.drop(RelativeBearing)
}

// plainNames are what the plain tables call the columns that a log may lack.
var plainNames = map[Role]string{
	Time: "time", Bearing: "bearing_deg", Course: "own_course_deg",
	X: "own_x_m", Y: "own_y_m", VX: "own_vx_mps", VY: "own_vy_mps", Lat: "own_lat_deg", Lon: "own_lon_deg",
}

// ListTitles quotes the first titles, for a message.
func ListTitles(columns []Column) string {
	var titles []string
	for _, c := range columns[:min(len(columns), 20)] {
		titles = append(titles, lex.Quote(c.Title))
	}
	return strings.Join(titles, ", ")
}

// NoData is the error for a table with neither bearings nor navigation.
type NoData struct{ error }

func (l *Layout) checkComplete(columns []Column, timeless bool) error {
	lacks := func(r Role) error {
		return fmt.Errorf("no %s column among %s: name it with -columns %[1]s=TITLE", plainNames[r], ListTitles(columns))
	}
	if !l.Has(Time) && !timeless {
		return fmt.Errorf("%w (only track fix needs none)", lacks(Time))
	}
	if l.Has(Minute) && !l.Has(Hour) {
		return errors.New("the time is split into minutes and seconds, with no hour: join them in one column, or name another with -columns time=TITLE")
	}
	for _, pair := range [][2]Role{{X, Y}, {Lat, Lon}, {VX, VY}} {
		for i, r := range pair {
			if l.Has(pair[1-i]) && !l.Has(r) {
				return lacks(r)
			}
		}
	}
	if l.Has(Speed) && !l.Has(Course) && !l.Has(Heading) {
		return lacks(Course)
	}
	if !l.Has(Bearing) && !l.HasPosition() && !l.Has(Speed) && !l.Has(VX) && !l.Has(Heading) {
		return NoData{lacks(Bearing)}
	}
	return nil
}
