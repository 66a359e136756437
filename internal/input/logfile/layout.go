package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A field is a column that is in use.
type field struct {
	column
	scale float64 // from its unit to SI
	small bool    // its numbers stay below a thousand
}

func (f *field) isMagnetic() bool {
	return f.unit == "degm" || f.unit == "m" || strings.Contains(f.unit, "mag")
}

// A layout says where a table keeps each role; nil where it has no such column.
type layout [roleCount]*field

func (l *layout) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { return l[r] == nil })
}

func (l *layout) drop(roles ...role) {
	for _, r := range roles {
		l[r] = nil
	}
}

func (l *layout) hasPosition() bool { return l.has(roleLat) || l.has(roleX) }

// newLayout picks one column for each role, and checks that they make a log.
func newLayout(columns []column, fieldNotes bool) (*layout, error) {
	l := new(layout)
	var rivals [roleCount]*column
	for _, c := range withPlaceParts(columns) {
		if fieldNotes && c.sited && c.rank > 0 {
			c.rank = 0 // In field notes, any other place is likely the target's.
		}
		switch old := l[c.role]; {
		case squash(c.title) == "rangelom":
			return nil, errors.New("this table holds estimates, not a log of bearings")
		case c.role == roleNone:
		case old == nil || c.rank < old.rank:
			l[c.role], rivals[c.role] = &field{column: c}, nil
		case c.rank == old.rank && c.unit == old.unit:
			rivals[c.role] = &c
		}
	}
	if fieldNotes && l[roleFix] != nil && (l[roleContact] == nil || l[roleContact].rank >= 0) {
		l[roleContact] = l[roleFix]
	}
	l.drop(roleFix)
	l.prefer()
	for r, rival := range rivals {
		if f := l[r]; rival != nil && f != nil && f.role == rival.role && f.role != roleObserver {
			return nil, fmt.Errorf("columns %d and %d are both %s: choose one, as in -columns %s=%d",
				f.index+1, rival.index+1, quote(f.title), f.name, f.index+1)
		}
	}
	return l, l.checkComplete(columns, fieldNotes)
}

// withPlaceParts gives a bare "Min" or "Sec" to the latitude or longitude on its left.
func withPlaceParts(columns []column) []column {
	columns = slices.Clone(columns)
	for i := 1; i < len(columns); i++ {
		switch left, c := columns[i-1].role, &columns[i]; {
		case c.role == roleMinute && (left == roleLat || left == roleLon),
			c.isSeconds() && (left == roleLatMinutes || left == roleLonMinutes):
			c.role = left + 1 // as the roles are declared
		}
	}
	return columns
}

func (c *column) isSeconds() bool { return c.role == roleTime && strings.HasPrefix(c.name, "sec") }

// preferTime keeps the columns of a date or a time that is split among several
// only where no one column says the same.
func (l *layout) preferTime() {
	if l.has(roleDate) || !l.has(roleYear, roleMonth, roleDay) {
		l.drop(roleYear, roleMonth, roleDay)
	}
	switch f := l[roleTime]; {
	case f == nil && l.has(roleHour, roleMinute):
		l[roleTime] = l[roleMinute]
	case f == nil:
		l[roleTime], l[roleDate] = l[roleDate], nil
		l.drop(roleHour, roleMinute)
	case !f.isSeconds() || f.rank < 0 || !l.has(roleMinute):
		l.drop(roleHour, roleMinute)
	}
}

// prefer drops the columns that better ones make needless.
func (l *layout) prefer() {
	l.preferTime()
	if l.has(roleHeading, roleCourse) && l[roleHeading].isMagnetic() {
		l.drop(roleHeading)
	}
	l.preferBearing()

	// With no other course or speed, "true" means from north, not the target's.
	if !l.has(roleTrueX) && !l.has(roleTrueLat) {
		if f := l[roleTrueCourse]; f != nil && f.name == "truecourse" && !l.has(roleCourse) {
			l[roleCourse] = f
		}
		l.drop(roleTrueVX, roleTrueVY, roleTrueCourse, roleTrueSpeed)
	}
	if l.has(roleLat, roleLon) {
		l.drop(roleX, roleY, roleTrueX, roleTrueY)
	} else if l.has(roleX, roleY) {
		l.drop(roleLat, roleLon, roleTrueLat, roleTrueLon)
	}
	if l.has(roleVX, roleVY) {
		l.drop(roleSpeed)
	}
	for _, pair := range [][2]role{{roleTrueX, roleTrueY}, {roleTrueLat, roleTrueLon}, {roleTrueVX, roleTrueVY}, {roleTrueCourse, roleTrueSpeed}} {
		if !l.has(pair[:]...) {
			l.drop(pair[:]...)
		}
	}
	if l.hasPosition() && !l.has(roleCourse) && !l.has(roleHeading) {
		l.drop(roleSpeed)
	}
}

// preferBearing chooses among the kinds of bearing. It keeps a true bearing
// beside another only to check a choice that -columns did not make.
func (l *layout) preferBearing() {
	plain, fromNorth := l[roleBearing], l[roleTrueBearing]
	if plain == nil || fromNorth != nil && fromNorth.rank < 0 {
		l[roleBearing] = cmp.Or(fromNorth, l[roleRelativeBearing])
	}
	if l[roleBearing] != plain || plain == nil || plain.rank < 0 {
		l.drop(roleTrueBearing)
	}
	l.drop(roleRelativeBearing)
}

// plainNames are what the plain tables call the columns that a log may lack.
var plainNames = map[role]string{
	roleTime: "time", roleBearing: "bearing_deg", roleCourse: "own_course_deg",
	roleX: "own_x_m", roleY: "own_y_m", roleVX: "own_vx_mps", roleVY: "own_vy_mps", roleLat: "own_lat_deg", roleLon: "own_lon_deg",
}

func listTitles(columns []column) string {
	var titles []string
	for _, c := range columns[:min(len(columns), 20)] {
		titles = append(titles, quote(c.title))
	}
	return strings.Join(titles, ", ")
}

func (l *layout) checkComplete(columns []column, timeless bool) error {
	lacks := func(r role) error {
		return fmt.Errorf("no %s column among %s: name it with -columns %[1]s=TITLE", plainNames[r], listTitles(columns))
	}
	if !l.has(roleTime) && !timeless {
		return lacks(roleTime)
	}
	if l.has(roleMinute) && !l.has(roleHour) {
		return errors.New("the time is split into minutes and seconds, with no hour: join them in one column, or name another with -columns time=TITLE")
	}
	for _, pair := range [][2]role{{roleX, roleY}, {roleLat, roleLon}, {roleVX, roleVY}} {
		for i, r := range pair {
			if l.has(pair[1-i]) && !l.has(r) {
				return lacks(r)
			}
		}
	}
	if l.has(roleSpeed) && !l.has(roleCourse) && !l.has(roleHeading) {
		return lacks(roleCourse)
	}
	if !l.has(roleBearing) && !l.hasPosition() && !l.has(roleSpeed) && !l.has(roleVX) && !l.has(roleHeading) {
		return lacks(roleBearing)
	}
	return nil
}
