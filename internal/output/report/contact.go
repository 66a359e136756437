package report

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A Contact collects the estimates of one target, in bounded memory. The zero
// value is ready to use, and the fields may be set at any time.
type Contact struct {
	Name string
	// Epoch is the clock time at time 0, or zero if the log has no clock.
	Epoch time.Time
	// Undated means that the log has times of day only, so Epoch's date is not shown.
	Undated bool
	// Thresholds are the ones that the tracker used.
	Thresholds filter.Metrics
	// Sentences on what the tracker assumed, on what else it found, and on how
	// the estimates compare with the truth.
	Assumptions, Notes, Score []string

	first, last Row
	verdict     filter.Status // of the last bearing that was used
	statuses    statusCounts

	track     series[stretch]
	truth     series[fix]
	residuals series[spread]
	unused    series[stray]
	turns     series[turn]
}

// A Row is one bearing and what came of it. Bearings and positions are the map's.
type Row struct {
	Bearing  float64 // as measured
	Estimate filter.Estimate
	Truth    *r2.Vec // the target's position, or nil

	// North and TargetNorth turn a bearing on the map into a true one, at the
	// ownship and at the target.
	North, TargetNorth float64
}

// How many items each series keeps: about as many as a plot can show.
const (
	mostTrackPoints = 600
	mostResiduals   = 3000
	mostMarks       = 400
)

// Add takes the next row in order of time. It does not keep row.Truth.
func (c *Contact) Add(row Row) {
	e := &row.Estimate
	if row.Truth != nil {
		c.truth.add(e.Time, fix{*row.Truth, e.Ownship.Position}, mostTrackPoints)
		row.Truth = nil
	}
	if c.rows() == 0 {
		c.first = row
	}
	c.last = row

	here := stretch{last: row}
	here.statuses[e.Status]++
	c.statuses[e.Status]++
	c.track.add(e.Time, here, mostTrackPoints)

	if e.Status == filter.Outlier {
		c.unused.add(e.Time, stray(e.Residual), mostMarks)
	} else {
		c.verdict = e.Status
		c.residuals.add(e.Time, spread{e.Residual, e.Residual, e.ResidualSpread}, mostResiduals)
	}
	if e.Turned {
		c.addTurn(e)
	}
}

func (c *Contact) addTurn(e *filter.Estimate) {
	here := turn{e.Metrics}
	if n := len(c.turns.slots); n > 0 && c.turns.slots[n-1].end == e.TurnStart {
		ongoing := &c.turns.slots[n-1].item
		*ongoing = ongoing.merged(here)
		return
	}
	c.turns.add(e.TurnStart, here, mostMarks)
}

func (c *Contact) rows() int { return c.track.count }

// statusCounts has the number of rows for each filter.Status.
type statusCounts [filter.TargetManoeuvre + 1]int

// A stretch is some consecutive rows.
type stretch struct {
	last     Row
	statuses statusCounts
}

func (s stretch) merged(later stretch) stretch {
	for status, n := range s.statuses {
		later.statuses[status] += n
	}
	return later
}

// usual returns the commonest status of the bearings used, or false if none was.
func (s stretch) usual() (usual filter.Status, ok bool) {
	most := 0
	for i, n := range s.statuses {
		if status := filter.Status(i); status != filter.Outlier && n > most {
			usual, most = status, n
		}
	}
	return usual, most > 0
}

// A fix is where the two ships truly were.
type fix struct{ target, ownship r2.Vec }

func (fix) merged(later fix) fix { return later }

// A spread is the extremes of some residuals, and their expected standard deviation.
type spread struct{ least, most, expected float64 }

func (s spread) merged(later spread) spread {
	return spread{min(s.least, later.least), max(s.most, later.most), later.expected}
}

// A stray is the largest residual of some bearings that were not used.
type stray float64

func (s stray) merged(later stray) stray { return larger(s, later) }

// A turn holds the largest metrics that one or more manoeuvres reached.
type turn struct{ filter.Metrics }

func (t turn) merged(later turn) turn {
	return turn{filter.Metrics{
		M3: larger(t.M3, later.M3), M4: larger(t.M4, later.M4),
		Skewness: larger(t.Skewness, later.Skewness), Kurtosis: larger(t.Kurtosis, later.Kurtosis),
	}}
}

// larger returns whichever is further from zero.
func larger[F ~float64](a, b F) F {
	if math.Abs(float64(b)) > math.Abs(float64(a)) {
		return b
	}
	return a
}
