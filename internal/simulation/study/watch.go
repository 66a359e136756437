package study

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// The figures that are means over the rows of all the runs, or over their events.
const (
	okBeforeTurn = iota
	okAfterTurn
	okCoverage
	okWidth
	outliers
	detected     // over the target's turns
	delay        // over those that were detected
	falseReports // over the runs
	stepTime
	meanCount
)

type means [meanCount]mean

// A watch counts what a tracker says of itself, row by row.
type watch struct {
	means       *means
	firstTurn   scenario.Span   // the ownship's; before the start, if the range needs none
	targetTurns []scenario.Span // yet to begin
	// latestTurn is the start of the target's latest turn, or −1 before any.
	latestTurn float64
	reported   bool // since latestTurn
}

func newWatch(s scenario.Scenario, m *means) watch {
	m[falseReports].observe(0)
	w := watch{means: m, firstTurn: scenario.Span{Start: math.Inf(1), End: math.Inf(1)}, targetTurns: s.TargetTurns(), latestTurn: -1}
	if !s.NeedsTurn() {
		w.firstTurn = scenario.Span{Start: -1, End: -1}
	} else if turns := s.Turns(); len(turns) > 0 {
		w.firstTurn = turns[0]
	}
	return w
}

func (w *watch) see(e *filter.Estimate, trueRange float64) {
	ok := e.Status == filter.OK
	if e.Time < w.firstTurn.Start {
		w.means[okBeforeTurn].observe(indicator(ok))
	} else if e.Time > w.firstTurn.End {
		w.means[okAfterTurn].observe(indicator(ok))
	}
	w.means[outliers].observe(indicator(e.Status == filter.Outlier))
	if ok {
		low, high := e.RangeInterval()
		w.means[okCoverage].observe(indicator(low <= trueRange && trueRange <= high))
		w.means[okWidth].observe((high - low) / trueRange)
	}

	for len(w.targetTurns) > 0 && w.targetTurns[0].Start < e.Time {
		w.latestTurn, w.targetTurns, w.reported = w.targetTurns[0].Start, w.targetTurns[1:], false
		w.means[detected].observe(0)
	}
	if e.Status == filter.TargetManoeuvre && !w.reported {
		w.reported = true
		if w.latestTurn < 0 {
			w.means[falseReports].sum++
		} else {
			w.means[detected].sum++
			w.means[delay].observe(e.Time - w.latestTurn)
		}
	}
}
