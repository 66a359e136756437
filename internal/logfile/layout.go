package logfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/units"
)

// A field is a column that is in use.
type field struct {
	column
	scale float64 // from its unit to SI
	small bool    // its numbers stay below a thousand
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
func newLayout(columns []column) (*layout, error) {
	l := new(layout)
	var rivals [roleCount]*column
	for _, c := range columns {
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
	l.prefer()
	for r, rival := range rivals {
		if f := l[r]; rival != nil && f != nil && f.role == rival.role {
			return nil, fmt.Errorf("columns %d and %d are both %s: choose one, as in -columns %s=%d",
				f.index+1, rival.index+1, quote(f.title), f.name, f.index+1)
		}
	}
	return l, l.checkComplete(columns)
}

// prefer drops the columns that better ones make needless.
func (l *layout) prefer() {
	if !l.has(roleTime) {
		l[roleTime], l[roleDate] = l[roleDate], nil
	}
	if !l.has(roleBearing) {
		l[roleBearing] = l[roleRelativeBearing]
	}
	l.drop(roleRelativeBearing)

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

// plainNames are what the plain tables call the columns that a log may lack.
var plainNames = map[role]string{
	roleTime: "time", roleBearing: "bearing_deg", roleCourse: "own_course_deg",
	roleX: "own_x_m", roleY: "own_y_m", roleVX: "own_vx_mps", roleVY: "own_vy_mps", roleLat: "own_lat_deg", roleLon: "own_lon_deg",
}

func (l *layout) checkComplete(columns []column) error {
	lacks := func(r role) error {
		var titles []string
		for _, c := range columns[:min(len(columns), 20)] {
			titles = append(titles, quote(c.title))
		}
		return fmt.Errorf("no %s column among %s: name it with -columns %[1]s=TITLE", plainNames[r], strings.Join(titles, ", "))
	}
	if !l.has(roleTime) {
		return lacks(roleTime)
	}
	isMinutes := func(c column) bool {
		return slices.Contains([]string{"min", "mins", "minute", "minutes"}, squash(c.title))
	}
	if f := l[roleTime]; f.rank >= 0 && strings.HasPrefix(f.name, "sec") && slices.ContainsFunc(columns, isMinutes) {
		return errors.New("the time is split into minutes and seconds: join them in one column, or name another with -columns time=TITLE")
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
	if !l.has(roleBearing) && !l.hasPosition() && !l.has(roleSpeed) && !l.has(roleVX) {
		return lacks(roleBearing)
	}
	return nil
}

// setScales settles the unit of each field, and returns the assumptions made.
func (l *layout) setScales(o *Options) (assumed []string, err error) {
	for _, f := range l {
		if f == nil {
			continue
		}
		d := vocabulary[f.role].dimension
		if d == text || d == instant {
			continue
		}
		f.small = d != length && !strings.Contains(f.unit, "mrad")
		var stated bool
		if f.scale, stated = d.scale(f.unit); stated {
			continue
		}
		f.scale = [...]float64{angle: o.AngleUnit, length: o.LengthUnit, speed: o.SpeedUnit}[d]
		switch {
		case d == angle && (f.unit == "degm" || f.unit == "m" || strings.Contains(f.unit, "mag")):
			return nil, fmt.Errorf("column %s is magnetic, and directions must be from true north", quote(f.title))
		case f.scale != 0:
		case d == coordinate, d == angle && f.unit == "":
			f.scale = units.Degree
		case d == angle:
			return nil, fmt.Errorf("column %s has a unit that is not known: give -angle-unit deg or -angle-unit rad", quote(f.title))
		case d == length && f.unit == "":
			f.scale = 1
			assumed = append(assumed, "x and y have no unit and were taken as metres (see -length-unit)")
		case d == length:
			return nil, fmt.Errorf("column %s has a unit that is not known: give -length-unit m, km, nmi, yd or ft", quote(f.title))

		// These two conventions are checked against the positions later.
		case f.unit == "" && f.name == "sog" && l.hasPosition():
			f.scale = units.Knot
			assumed = append(assumed, "SOG has no unit and was taken as knots (see -speed-unit)")
		case f.unit == "" && f.role != roleSpeed && f.role != roleTrueSpeed && l.has(roleX) && l[roleX].unit == "":
			f.scale = l[roleX].scale
		default:
			return nil, fmt.Errorf("column %s has no unit that is known: give -speed-unit kn, m/s or km/h", quote(f.title))
		}
	}
	return assumed, nil
}
