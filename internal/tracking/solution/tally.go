package solution

import (
	"fmt"
	"math"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A Tally is what a track's rows add up to.
type Tally struct {
	Rows     int
	Statuses Statuses
	// Since is the time of the first row with each reason.
	Since map[filter.Reason]logfile.Time
	First logfile.Time
	// Status and Reason are the verdict on the track: those of the latest row,
	// unless it is one of a very few outliers.
	Status filter.Status
	Reason filter.Reason
	// LastOK is the latest row that was ok, if any was.
	LastOK Row
	// ResolvedAt is when the mirror bearing was resolved, if it was.
	ResolvedAt logfile.Time
	// WorstTurn has the greatest of each metric at any turn.
	WorstTurn filter.Metrics
	// Gap is the longest time between two rows, and GapFrom when it began.
	Gap, GapFrom logfile.Time
	// Sensors has an entry for each Estimate.Sensor.
	Sensors []Sensor
	Scatter Scatter
	Score   Score

	latest   logfile.Time
	outliers int // in a row, at the end
	resolved bool
}

// A Sensor is what one observer's rows add up to.
type Sensor struct {
	Name string
	// OwnNoise counts the Rows that state their own accuracy, and Noise is the
	// tracker's at the latest that does not.
	Rows, OwnNoise int
	Noise          float64
}

func (s *Sensor) add(r *Row) {
	if s.Name, s.Rows = r.Observer.Name, s.Rows+1; r.HasNoise {
		s.OwnNoise++
	} else if r.BearingNoise < math.Pi { // That of a bearing which waits for its side.
		s.Noise = r.BearingNoise
	}
}

// Statuses has a number of rows for each status.
type Statuses [filter.TargetManoeuvre + 1]int

// String lists the statuses that have rows, as in "3 unobservable, 40 ok".
func (s Statuses) String() string {
	var parts []string
	for status, n := range s {
		if n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", filter.Status(status)))
		}
	}
	return strings.Join(parts, ", ")
}

// Add counts the next row.
func (t *Tally) Add(r *Row) {
	const fewOutliers = 3
	if t.Rows++; t.Rows == 1 {
		t.First, t.Since, t.Reason = r.Clock, map[filter.Reason]logfile.Time{}, filter.ReasonNoTurn
	} else if r.Clock-t.latest > t.Gap {
		t.Gap, t.GapFrom = r.Clock-t.latest, t.latest
	}
	t.latest = r.Clock
	t.Statuses[r.Status]++
	if r.Status == filter.OK {
		t.LastOK = *r
	} else if _, seen := t.Since[r.Reason]; !seen {
		t.Since[r.Reason] = r.Clock
	}
	if t.outliers++; r.Status != filter.Outlier {
		t.outliers = 0
	}
	if t.outliers == 0 || t.outliers > fewOutliers {
		t.Status, t.Reason = r.Status, r.Reason
	}
	if r.Side == tma.Resolved && !t.resolved {
		t.ResolvedAt = r.Clock
	}
	t.resolved = r.Side == tma.Resolved
	for len(t.Sensors) <= r.Sensor {
		t.Sensors = append(t.Sensors, Sensor{})
	}
	t.Sensors[r.Sensor].add(r)
	if r.Turned {
		t.WorstTurn = Worse(t.WorstTurn, r.Metrics)
	}
	t.Scatter.add(&r.Estimate)
	t.Score.add(r)
}

// Worse returns, for each metric, whichever value is further from zero.
func Worse(a, b filter.Metrics) filter.Metrics {
	further := func(a, b float64) float64 {
		if math.Abs(b) > math.Abs(a) {
			return b
		}
		return a
	}
	return filter.Metrics{M3: further(a.M3, b.M3), M4: further(a.M4, b.M4), Skewness: further(a.Skewness, b.Skewness), Kurtosis: further(a.Kurtosis, b.Kurtosis)}
}
