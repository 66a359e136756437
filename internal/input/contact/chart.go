package contact

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A chart is a track, with what the summary must say if it is an ownship's.
type chart struct {
	*tma.Platform
	findings tma.Findings
	guessed  *logfile.File // a file whose positions have no unit
	adopted  bool          // as an ownship's

	// Its rows; those that jump; and those at the time of another, but
	// elsewhere, with and without a bearing.
	rows, jumps, moved, doubled count
}

// A count is some rows, and the first of them.
type count struct {
	n     int
	first logfile.Where
}

func (c *count) add(r *logfile.Record) {
	if c.n++; c.n == 1 {
		c.first = r.Where()
	}
}

// plot adds a record's fix, and reports whether it came in time.
func (c *chart) plot(fix tma.Position, r *logfile.Record) bool {
	switch jumped, err := c.Add(fix); {
	case errors.Is(err, tma.ErrOutOfOrder):
		return false
	case jumped:
		c.jumps.add(r)
	case err != nil && r.HasBearing():
		c.moved.add(r)
	case err != nil:
		c.doubled.add(r)
	}
	if c.rows.add(r); r.UnitGuessed {
		c.guessed = r.File
	}
	return true
}

// newChart makes a whole track of records in time order.
func (l *Log) newChart(records []*logfile.Record) (*chart, error) {
	var first *logfile.Record
	for _, r := range records {
		if !r.HasPosition() {
			continue
		}
		if first = cmp.Or(first, r); r.Geographic != first.Geographic {
			return nil, fmt.Errorf("%s and %s give one vessel's position in different ways: as latitude and longitude, and as x and y", first.Name, r.Name)
		}
	}
	c := &chart{Platform: &tma.Platform{Geographic: first != nil && first.Geographic}}
	for _, r := range records {
		c.plot(l.fixOf(r), r)
	}
	c.findings = c.Close()
	return c, nil
}

// adopt takes a closed chart as an ownship's, and notes what it has shown.
func (l *Log) adopt(c *chart) error {
	if c.adopted {
		return nil
	}
	c.adopted = true
	if err := c.checkScale(); err != nil {
		return err
	}
	l.describe(c.findings)
	if c.jumps.n > 0 {
		l.Notes.Addf("The ownship's position makes %s that no vessel could sail (first at %s); the tracker saw dead reckoning there.",
			logfile.Count(c.jumps.n, "jump"), c.jumps.first)
	}
	if c.moved.n > 0 {
		l.Notes.Addf("Rows at one time give different ownship positions (first at %s), as when a spreadsheet has dropped the seconds; "+
			"the first of each time was used.", c.moved.first)
	}
	if c.doubled.n > 0 {
		l.Notes.SkipMany(c.doubled.n, c.doubled.first, "a second position for one time")
	}
	return nil
}

// countUnneeded counts the rows of vessels that are neither ownship nor truth.
func (l *Log) countUnneeded(vessels []*vessel) {
	truths := map[*tma.Platform]bool{}
	for _, c := range l.Contacts {
		truths[c.truth] = true
	}
	for _, v := range vessels {
		if !v.adopted && !truths[v.Platform] {
			l.Notes.SkipMany(v.rows.n, v.rows.first, causeUnneeded)
		}
	}
}

// Speeds, in metres per second, beyond which a unit has probably been misread.
const crawl, flight = 0.05, 100

// describe puts what an ownship's track has shown into the notes.
func (l *Log) describe(f tma.Findings) {
	if f.Derived > 0 {
		l.Notes.Addf("The ownship's velocity is missing at %d of %s, and was derived from its positions.", f.Derived, logfile.Count(f.Positions, "time"))
	}
	if f.Stale > 0 {
		l.Notes.Addf("The ownship's position stays the same while it is under way at %d of %s, and was dead reckoned there.", f.Stale, logfile.Count(f.Positions, "time"))
	}
	if f.Reckoned > f.Stale {
		l.Notes.Addf("The ownship's position is missing at %d of %s, and was dead reckoned from its course and speed.", f.Reckoned-f.Stale, logfile.Count(f.Positions, "time"))
	}
	if l.Clock == logfile.Seconds && f.Speed > 0 && (f.Speed < crawl || f.Speed > flight) {
		l.Notes.Addf("The ownship's positions show a mean speed of %.3g m/s; if the times are not in seconds, give -time-unit.", f.Speed)
	}
	if f.Coarse {
		l.Notes.Addf("The ownship's positions move in steps too coarse to smooth, so the range is not trusted: give finer ones, or only its course and speed.")
	} else if f.Jitter > 0 {
		l.Notes.Addf("The ownship's positions are rounded or jitter, by about %.1f m, and were smoothed; the bearing noise allows for it.", f.Jitter)
	}
	if !f.Disagree {
		return
	}
	detail, when := "", ""
	if wrongScale(f) {
		detail = fmt.Sprintf(", which show %.2f times the speed", f.SpeedRatio)
	}
	if l.Live {
		when = " once that was clear"
	}
	l.Notes.Addf("The ownship's logged course and speed disagree with its positions%s; the positions were believed%s.", detail, when)
}

// wrongScale reports whether a track's positions and speeds seem to be in
// different units.
func wrongScale(f tma.Findings) bool {
	return f.Disagree && math.Abs(f.SpeedRatio-1) > 0.05 && !math.IsInf(f.SpeedRatio, 0)
}

// checkScale returns an error if the speeds show that a column was misread.
func (c *chart) checkScale() error {
	const gross = 20 // times; more than lies between any two units of speed
	switch f := c.findings; {
	case c.guessed != nil && wrongScale(f):
		return fmt.Errorf("%s: x and y have no unit, and as metres they show %.3g times the logged speed: give -length-unit",
			c.guessed.Name, f.SpeedRatio)
	case c.guessed != nil && 0 < f.Speed && f.Speed < crawl:
		return fmt.Errorf("%s: x and y have no unit, and as metres they move at %.2g m/s: give -length-unit, "+
			"or -columns lon=x,lat=y if they are degrees", c.guessed.Name, f.Speed)
	case wrongScale(f) && (f.SpeedRatio > gross || f.SpeedRatio < 1.0/gross):
		return fmt.Errorf("%s: the ownship's positions show %.3g times its logged speed, so the times, positions or speeds are misread: "+
			"give -time-unit, or state the columns' units with -columns", c.rows.first.File, f.SpeedRatio)
	}
	return nil
}
