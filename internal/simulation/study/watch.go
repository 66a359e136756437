package study

import (
	"math"
	"time"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// A watch counts what a tracker says of itself, row by row.
type watch struct {
	*counts
	firstTurn   scenario.Span   // the ownship's; before the start, if the range needs none
	targetTurns []scenario.Span // yet to begin
	// latestTurn is the start of the target's latest turn, or −1 before any.
	latestTurn float64
	reported   bool // since latestTurn
}

func newWatch(s scenario.Scenario, c *counts) watch {
	w := watch{counts: c, firstTurn: scenario.Span{Start: math.Inf(1), End: math.Inf(1)}, targetTurns: s.TargetTurns(), latestTurn: -1}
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
		w.okBeforeTurn.count(ok)
	} else if e.Time > w.firstTurn.End {
		w.okAfterTurn.count(ok)
	}
	w.outliers.count(e.Status == filter.Outlier)
	if ok {
		low, high := e.RangeInterval()
		w.okCoverage.count(low <= trueRange && trueRange <= high)
		w.okWidth.observe((high - low) / trueRange)
	}

	for len(w.targetTurns) > 0 && w.targetTurns[0].Start < e.Time {
		w.latestTurn, w.targetTurns, w.reported = w.targetTurns[0].Start, w.targetTurns[1:], false
		w.turns++
	}
	if e.Status == filter.TargetManoeuvre && !w.reported {
		w.reported = true
		if w.latestTurn < 0 {
			w.falseReports++
		} else {
			w.delay.observe(e.Time - w.latestTurn)
		}
	}
}

// counts are taken over the rows of a run, and add up across runs.
type counts struct {
	okBeforeTurn, okAfterTurn, okCoverage, okWidth, outliers mean

	turns        int  // the target's
	delay        mean // over those reported
	falseReports int

	elapsed time.Duration
	steps   int64
}

func (c *counts) add(d *counts) {
	c.okBeforeTurn.add(d.okBeforeTurn)
	c.okAfterTurn.add(d.okAfterTurn)
	c.okCoverage.add(d.okCoverage)
	c.okWidth.add(d.okWidth)
	c.outliers.add(d.outliers)
	c.turns += d.turns
	c.delay.add(d.delay)
	c.falseReports += d.falseReports
	c.elapsed += d.elapsed
	c.steps += d.steps
}
