package contact

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// quality is what the summary must say of a track, if bearings rest on it.
type quality struct {
	used     bool
	findings tma.Findings
	guessed  *logfile.File // a file whose positions have no unit

	// Its rows; those that jump; and those at the time of another, but
	// elsewhere, with and without a bearing.
	rows, jumps, moved, doubled count

	// The rows of bearings, with no position, that come on a new course after a
	// silence; and the latest row and step in time, which show them.
	blind count
	last  *logfile.Record
	step  logfile.Time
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

func (q *quality) countRow(r *logfile.Record, jumped, conflict bool) {
	switch {
	case jumped:
		q.jumps.add(r)
	case conflict && r.HasBearing():
		q.moved.add(r)
	case conflict:
		q.doubled.add(r)
	}
	if q.rows.add(r); r.UnitGuessed {
		q.guessed = r.File
	}
	if last := q.last; last != nil && r.Time > last.Time {
		step := r.Time - last.Time
		if q.step > 0 && step > max(4*q.step, 2*logfile.Minute) && r.HasBearing() && !r.HasPosition() &&
			r2.Norm(r2.Sub(r.Velocity, last.Velocity)) > r2.Norm(r.Velocity)/4 {
			q.blind.add(r)
		}
		q.step = max(step, q.step/2)
	}
	q.last = r
}

// closeTracks ends the navigation: the vessels' first, since sensors draw on it.
func (l *Log) closeTracks() error {
	for _, sensors := range []bool{false, true} {
		for _, p := range l.platforms {
			if p.observes != sensors {
				continue
			}
			if err := l.navigate(p, true); err != nil {
				return err
			}
			if p.unplotted = nil; p.track != nil {
				p.findings = p.track.Close()
			}
		}
	}
	return nil
}

// describeTracks notes what the ownships' tracks have shown, and counts the rows
// of vessels that are neither ownship nor truth.
func (l *Log) describeTracks() error {
	for _, p := range l.platforms {
		if p.used {
			if err := p.checkScale(); err != nil {
				return err
			}
			l.describe(p)
		}
	}
	for _, v := range l.carriers {
		if !v.used && v.rows.n > 0 && len(l.Contacts) > 0 && !slices.ContainsFunc(l.Contacts, func(c *Contact) bool { return c.truth == v }) {
			l.Notes.SkipMany(v.rows.n, v.rows.first, "positions that are needed neither for the ownship nor as the truth")
		}
	}
	return nil
}

// Speeds, in metres per second, beyond which a unit has probably been misread.
const crawl, flight = 0.05, 100

// describe puts what an ownship's track has shown into the notes.
func (l *Log) describe(p *platform) {
	q, f := &p.quality, p.findings
	if l.options.Still {
		// The places are what counts, and not how the observer went between them.
		f.Derived, f.Speed, q.moved.n = 0, 0, 0
	}
	if l.options.Field {
		q.doubled.n = 0 // Such a row is counted already, as having no bearing.
	}
	if f.Derived > 0 && (p.moves || !l.Fused) {
		l.Notes.Addf("The ownship's velocity is missing at %d of %s, and was derived from its positions.", f.Derived, logfile.Count(f.Positions, "time"))
	}
	if f.Stale > 0 {
		l.Notes.Addf("The ownship's position stays the same while it is under way at %d of %s, and was dead reckoned there.", f.Stale, logfile.Count(f.Positions, "time"))
	}
	if f.Reckoned > f.Stale {
		l.Notes.Addf("The ownship's position is missing at %d of %s, and was dead reckoned from its course and speed.", f.Reckoned-f.Stale, logfile.Count(f.Positions, "time"))
	}
	if q.blind.n > 0 && !p.placed {
		l.Notes.Addf("The ownship's course or speed changed during a gap in the log (first before %s), and was taken to change at its end. "+
			"If it changed sooner, the range is wrong: add a row for that time, or give positions.", q.blind.first)
	}
	if l.Clock == logfile.Seconds && f.Speed > 0 && (f.Speed < crawl || f.Speed > flight) {
		l.Notes.Addf("The ownship's positions show a mean speed of %.3g m/s; if the times are not in seconds, give -time-unit.", f.Speed)
	}
	if f.Coarse {
		l.Notes.Addf("The ownship's positions move in steps too coarse to smooth, so the range is not trusted: give finer ones, or only its course and speed.")
	} else if f.Jitter > 0 {
		l.Notes.Addf("The ownship's positions are rounded or jitter, by about %.1f m, and were smoothed; the bearing noise allows for it.", f.Jitter)
	}
	if q.jumps.n > 0 {
		l.Notes.Addf("The ownship's position makes %s that no vessel could sail (first at %s); the tracker saw dead reckoning there.",
			logfile.Count(q.jumps.n, "jump"), q.jumps.first)
	}
	if q.moved.n > 0 {
		l.Notes.Addf("Rows at one time give different ownship positions (first at %s), as when a spreadsheet has dropped the seconds; "+
			"the first of each time was used.", q.moved.first)
	}
	if q.doubled.n > 0 {
		l.Notes.SkipMany(q.doubled.n, q.doubled.first, "a second position for one time")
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
func (q *quality) checkScale() error {
	const gross = 20 // times; more than lies between any two units of speed
	switch f := q.findings; {
	case q.guessed != nil && wrongScale(f):
		return fmt.Errorf("%s: x and y have no unit, and as metres they show %.3g times the logged speed: give -length-unit",
			q.guessed.Name, f.SpeedRatio)
	case q.guessed != nil && 0 < f.Speed && f.Speed < crawl:
		return fmt.Errorf("%s: x and y have no unit, and as metres they move at %.2g m/s: give -length-unit, "+
			"or -columns lon=x,lat=y if they are degrees", q.guessed.Name, f.Speed)
	case wrongScale(f) && (f.SpeedRatio > gross || f.SpeedRatio < 1.0/gross):
		return fmt.Errorf("%s: the ownship's positions show %.3g times its logged speed, so the times, positions or speeds are misread: "+
			"give -time-unit, or state the columns' units with -columns", q.rows.first.File, f.SpeedRatio)
	}
	return nil
}
