package auto

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
)

// A schedule decides when the filter should hand over to a search: when there
// is reason to think that a new linearisation would tell a different story, and
// the budget allows.
type schedule struct {
	// Since the last search.
	bearings     int
	variance     float64 // of the log-range, as that search left it
	above, below float64 // cumulative sums of the residuals, as in Page's test
	doubt        bool    // a turn, or anything else, was too much for one Gaussian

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
	// A track starts with mostCredit, and only alarms may use the reserve.
	mostCredit, reserve = 1e6, 2e5

	// A search is due when the log-range variance has changed by this factor.
	varianceChange = 1.4
	// So is one when the filter could predict a bearing only to so many noises.
	blindSpread = 2
	// Page's test allows each residual so much, and has two levels of alarm.
	driftAllowance, driftNotice, driftAlarm = 0.5, 4, 9
	// The period is this share of the bearings so far, up to longestPeriod.
	periodShare, longestPeriod = 8, 512
)

// due takes the filter's estimate, and the time since its last one.
func (s *schedule) due(e *filter.Estimate, elapsed float64) bool {
	s.seen++
	s.bearings++
	s.credit = min(s.credit+min(creditPerBearing+creditPerSecond*elapsed, mostPerBearing), mostCredit)
	// One wild bearing is worth a look, and two in a row an alarm.
	residual := min(max(e.Residual/e.ResidualSpread, -wildBeyond-1), wildBeyond+1)
	s.above = max(s.above+residual-driftAllowance, 0)
	s.below = max(s.below-residual-driftAllowance, 0)
	if s.doubt || s.drift() > driftAlarm {
		return s.credit > 0
	}
	variance := e.State.Cov[logRange][logRange]
	surprised := s.drift() > driftNotice || math.Abs(residual) > wildBeyond || e.ResidualSpread > blindSpread*e.BearingNoise
	changed := variance*varianceChange < s.variance || variance > varianceChange*s.variance
	return s.credit > reserve && (surprised || changed || s.bearings >= s.period)
}

func (s *schedule) drift() float64 { return max(s.above, s.below) }

// starts returns how many fresh starts the search that is due should try. A
// long track whose range is well known seldom needs one.
func (s *schedule) starts(wild bool) int {
	const wellKnown, seldom = 0.01, 4
	switch {
	case s.doubt, wild:
		return 3
	case s.seen > mostNodes && s.variance < wellKnown && s.searches%seldom != 0:
		return 0
	}
	return 1
}

// done records a search's effort, and the log-range variance that it left.
func (s *schedule) done(effort int, variance float64) {
	*s = schedule{
		variance: variance, period: min(s.seen/periodShare, longestPeriod),
		seen: s.seen, searches: s.searches + 1, credit: s.credit - float64(effort),
	}
}
