package auto

import "math"

// A schedule decides when the filter should hand over to a search: when there
// is reason to think that a new linearisation would tell a different story, and
// the budget allows.
type schedule struct {
	// Since the last search.
	bearings     int
	variance     float64 // of the log-range, as that search left it
	above, below float64 // cumulative sums of the residuals, as in Page's test
	doubt        bool    // a turn was too much for one Gaussian

	// period is the number of bearings after which a search is due anyway.
	period int
	seen   int
	// credit is how many nodes the searches may still visit.
	credit int
}

const (
	// Each bearing earns so much credit, and no more than mostCredit is saved.
	// This is what bounds the average cost of a bearing.
	creditPerBearing, mostCredit = 400, 400_000
	// A search is due when the log-range variance has changed by this factor.
	varianceChange = 1.4
	// Page's test allows each residual so much, and alarms at the sum below.
	driftAllowance, driftAlarm = 0.5, 4
	// The period is this share of the bearings so far, up to longestPeriod.
	periodShare, longestPeriod = 8, 512
)

// due takes a bearing's residual, in its own standard deviations, and the
// log-range variance after it.
func (s *schedule) due(residual, variance float64) bool {
	s.seen++
	s.bearings++
	s.credit = min(s.credit+creditPerBearing, mostCredit)
	s.above = math.Max(s.above+residual-driftAllowance, 0)
	s.below = math.Max(s.below-residual-driftAllowance, 0)
	return s.credit > 0 && (s.doubt || s.bearings >= s.period ||
		s.above > driftAlarm || s.below > driftAlarm || math.Abs(residual) > bearingTail ||
		variance*varianceChange < s.variance || variance > varianceChange*s.variance)
}

// starts returns how many fresh starts the search that is due should try.
func (s *schedule) starts(wild bool) int {
	if s.doubt || wild {
		return 3
	}
	return 1
}

// done records a search's effort, and the log-range variance that it left.
func (s *schedule) done(effort int, variance float64) {
	*s = schedule{
		variance: variance, period: min(s.seen/periodShare, longestPeriod),
		seen: s.seen, credit: s.credit - effort,
	}
}
