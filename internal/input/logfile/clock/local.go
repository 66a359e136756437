package clock

import (
	"time"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// Local converts the times of a log that state no offset, in their order, to UTC.
type Local struct {
	Zone Zone
	// Abbreviation is one such as BST in the title, which only Zone can settle.
	Abbreviation string
	// Titled means that the title gives the zone, which then holds for counts of seconds too.
	Titled bool
	// SecondPass means that a log which starts in the hour that is repeated
	// starts in the later of the two. Reading the log shows that.
	SecondPass bool

	last    Time
	started bool
	open    bool // every time so far is in the repeated hour, and could be in either
}

func (l *Local) toUTC(wall Time, abbreviation string) (Time, error) {
	found := l.Zone.instants(wall, abbreviation)
	switch {
	case len(found) == 0 && abbreviation != "":
		return 0, lex.Ambiguousf("%s was not on %s at %s: check -zone", l.Zone, abbreviation, wall.UTC().Format(time.DateTime))
	case len(found) == 0:
		return 0, lex.Ambiguousf("the clocks of %s skipped %s: if the log's clock was not changed, give its offset, as in -zone +01:00",
			l.Zone, wall.UTC().Format(time.DateTime))
	case len(found) == 1:
		l.SecondPass = l.SecondPass || l.open && found[0] > l.last+Hour
		l.last, l.open = found[0], false
	case l.started && found[0] < l.last-Near, !l.started && l.SecondPass:
		l.last, l.open = found[1], false
	default:
		l.last, l.open = found[0], l.open || !l.started
	}
	l.started = true
	return l.last, nil
}

// inZone converts a time that states no offset to UTC.
func (c *Parser) inZone(t Time, abbreviation string) (Time, error) {
	switch {
	case c.Zone.location == nil && abbreviation != "":
		return 0, errAbbreviation(abbreviation)
	case c.Zone.location == nil, c.AwaitsDate():
		return t, nil
	}
	utc, err := c.toUTC(t, abbreviation)
	c.Zoned = c.Zoned || utc != t || !c.Zone.fixed
	return utc, err
}

// AwaitsDate reports whether the times are left local for want of a date, on which the zone's offset depends.
func (c *Parser) AwaitsDate() bool {
	return c.Zone.location != nil && !c.Zone.fixed && !c.stated && (c.Kind == TimeOfDay || c.Kind == Seconds && c.Titled && !c.Last.IsEpoch())
}

// ZoneOpen reports whether the times are a clock's, with nothing to say what its offset was.
func (c *Parser) ZoneOpen() bool {
	return c.Kind != Seconds && !c.stated && (c.Zone.location == nil || c.AwaitsDate())
}

func errAbbreviation(name string) error {
	return lex.Ambiguousf("%s may stand for more than one zone: give -zone, with a name such as Europe/London or an offset such as +01:00", name)
}

// describeZone says which zone the times of a log were taken in.
func (c *Parser) describeZone() string {
	switch {
	case c.stated:
		return "zone as written"
	case c.Zone.location == nil:
		return "UTC assumed"
	}
	return c.Zone.String()
}
