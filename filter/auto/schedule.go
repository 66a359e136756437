package auto

import (
	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/monitor"
)

// A schedule decides when the filter should hand over to a search: when there
// is reason to think that a new linearisation would tell a different story, and
// the budget allows.
type schedule struct {
	// Since the last search.
	bearings  int
	variance  float64 // of the log-range, as that search left it
	sensor    int     // from which that range is
	residuals monitor.Residuals
	urgent    bool // a turn, or anything else, was too much for one Gaussian

	// period is the number of bearings after which a search is due anyway.
	period         int
	seen, searches int
	// credit is how many nodes the searches may still visit.
	credit float64
}

const (
	// The budget, which is what bounds the average cost of a bearing. A sparse
	// log earns more for each bearing, since more happens between them.
	creditPerBearing, creditPerSecond, mostPerBearing = 10, 5, 1000
	// A track starts with mostCredit, and only an urgent search may use the reserve.
	mostCredit, reserve = 1e6, 2e5
)

// due takes the filter's estimate, the time since its last one, and whether
// the track has several sensors.
func (s *schedule) due(e *filter.Estimate, elapsed float64, fused bool) bool {
	const (
		driftNotice    = 4
		driftAlarm     = 6.5 // two outliers in a row pass it
		varianceChange = 1.4
		blindSpread    = 2
	)
	s.seen++
	s.bearings++
	s.credit = min(s.credit+min(creditPerBearing+creditPerSecond*elapsed, mostPerBearing), mostCredit)
	s.residuals.Add(e.Residual / e.ResidualSpread)
	if s.urgent || s.residuals.Drift() > driftAlarm {
		return s.credit > 0
	}
	variance := e.State.Cov[logRange][logRange]
	changed := e.Sensor == s.sensor && (variance > varianceChange*s.variance || s.variance > varianceChange*variance)
	// A bearing that the filter could hardly predict moves it far from where it linearised.
	blind := e.ResidualSpread > blindSpread*e.BearingNoise
	// Among several sensors, a search after each chance drift would find a faulty one.
	drifting := !fused && s.residuals.Drift() > driftNotice
	return s.credit > reserve && (changed || blind || drifting || s.bearings >= s.period)
}

// starts returns how many fresh starts the search that is due should try. A
// long track whose range is well known seldom needs one.
func (s *schedule) starts() int {
	const wellKnown, seldom = 0.01, 4
	if s.seen > mostNodes && s.variance < wellKnown && s.searches%seldom != 0 {
		return 0
	}
	return 1
}

// done records a search's effort, and the estimate that it left.
func (s *schedule) done(effort int, e *filter.Estimate) {
	const periodShare, longestPeriod = 8, 512 // of the bearings so far
	*s = schedule{
		variance: e.State.Cov[logRange][logRange], sensor: e.Sensor, period: min(s.seen/periodShare, longestPeriod),
		seen: s.seen, searches: s.searches + 1, credit: s.credit - float64(effort),
	}
}
