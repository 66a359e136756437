package report

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// reach95 is how many standard deviations either side hold 95 % of a Gaussian.
const reach95 = 1.96

// A solution is a contact's last estimate, in words.
type solution struct{ distance, interval, bearing, course, speed string }

func (c *Contact) solution() solution {
	e := c.last.Estimate
	low, high := e.RangeInterval()
	unit := unitFor(e.Range())
	// Enough digits that a narrow interval's ends differ.
	digits := int(max(3, min(math.Ceil(math.Log10(e.Range()/(high-low)))+1, 6)))
	return solution{
		distance: unit.format(e.Range(), digits),
		interval: chart.Number(low/unit.size, digits) + noBreak + "to" + noBreak + unit.format(high, digits),
		bearing:  compass(e.Bearing() + c.last.North),
		course:   compass(e.Course() + c.last.TargetNorth),
		speed:    speed(e.Speed()),
	}
}

// answer returns the opening of the report: what was found, and whether to believe it.
func (c *Contact) answer(named bool) []page.Block {
	e, s := c.last.Estimate, c.solution()
	subject := "the target"
	if named && c.Name != "" {
		subject += " (" + c.Name + ")"
	}
	verb := "was"
	if c.verdict != filter.OK {
		verb = "may have been"
	}
	courseRemark, speedRemark := velocityRemarks(e)
	return []page.Block{
		page.Lead(fmt.Sprintf("At %s, %s %s %s away on bearing %s, with course %s and speed %s (%s\u00a0kn). The range’s 95\u00a0%% interval is %s.",
			c.timeline().moment(e.Time), subject, verb, s.distance, s.bearing, s.course, s.speed,
			chart.Fixed(e.Speed()/units.Knot, 1), s.interval)),
		c.judgement(),
		page.Facts{
			{Name: "Range", Value: s.distance, Remark: s.interval},
			{Name: "Course", Value: s.course, Remark: courseRemark},
			{Name: "Speed", Value: s.speed, Remark: speedRemark},
			{Name: "Bearings", Value: count(c.rows()), Remark: "over " + duration(e.Time-c.first.Estimate.Time) + ", " + counted(c.turns.count, "turn")},
		},
		page.List(c.Notes),
	}
}

// velocityRemarks gives the 95 % reach of the course and the speed, to first order.
func velocityRemarks(e filter.Estimate) (course, pace string) {
	cov, along := e.CartesianCov(), r2.Unit(e.Target().Velocity)
	reach := func(u r2.Vec) float64 {
		return reach95 * math.Sqrt(u.X*u.X*cov[2][2]+2*u.X*u.Y*cov[2][3]+u.Y*u.Y*cov[3][3])
	}
	ahead, abeam := reach(along), reach(r2.Vec{X: along.Y, Y: -along.X})

	course = "could be any"
	if max(ahead, abeam) < e.Speed() { // Otherwise the target may not be moving at all.
		course = "± " + chart.Number(units.Degrees(math.Asin(abeam/e.Speed())), 2) + "°"
	}
	if ahead > 0 {
		pace = "± " + chart.Number(ahead, 2) + " m/s"
	}
	return course, pace
}

func (c *Contact) judgement() page.Verdict {
	switch c.verdict {
	case filter.OK:
		return page.Verdict{Tone: page.Good, Summary: "The interval can be believed.",
			Reason: "The ownship’s manoeuvres have revealed the range, and the bearings fit the track."}
	case filter.Unobservable:
		return page.Verdict{Tone: page.Neutral, Summary: "The range is not known yet.",
			Reason: "No manoeuvre of the ownship has revealed the range, so it, the course and the speed rest on the first guess. A turn across the line of sight would help."}
	case filter.TargetManoeuvre:
		return page.Verdict{Tone: page.Bad, Summary: "Do not rely on this.",
			Reason: "The bearings suggest that the target has changed course or speed. Another turn of the ownship is needed to find its range again."}
	}
	return page.Verdict{Tone: page.Bad, Summary: "Do not believe the interval.",
		Reason: "The metrics at a turn, or the residuals, show that the tracker’s assumptions do not hold; both are drawn below. Another turn of the ownship, or a better first guess, may help."}
}

// tableRow returns the contact's line in the table of several.
func (c *Contact) tableRow(name string) []page.Cell {
	s := c.solution()
	return append(page.Cells(name, s.distance, s.interval, s.course, s.speed, count(c.rows())),
		page.Cell{Text: c.verdict.String(), Tone: c.judgement().Tone})
}
