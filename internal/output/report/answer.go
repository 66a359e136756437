package report

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// reach95 is how many standard deviations either side hold 95 % of a Gaussian.
const reach95 = 1.96

// facts returns the final range, course and speed, each with its 95 % interval.
func (c *contact) facts() page.Facts {
	last := &c.Last
	if !c.HasRange() {
		return page.Facts{{Name: "Range", Value: "not known"}, {Name: "Course", Value: "not known"}, {Name: "Speed", Value: "not known"}}
	}
	// To first order, along the target's velocity and across it.
	cov, along := last.CartesianCov(), r2.Unit(last.Target().Velocity)
	reach := func(u r2.Vec) float64 {
		return reach95 * math.Sqrt(u.X*u.X*cov[2][2]+2*u.X*u.Y*cov[2][3]+u.Y*u.Y*cov[3][3])
	}
	ahead, abeam := reach(along), reach(r2.Vec{X: along.Y, Y: -along.X})

	course, speed := "could be any", ""
	if max(ahead, abeam) < last.Speed() { // Otherwise the target may not be moving at all.
		course = "± " + chart.Number(units.Degrees(math.Asin(abeam/last.Speed())), 2) + "°"
	}
	if ahead > 0 {
		speed = "± " + unit(c.Units.SpeedUnit()).format(ahead, 2)
	}
	return page.Facts{
		{Name: "Range", Value: c.Units.Length(last.Range()), Remark: c.Units.Interval(last.RangeInterval())},
		{Name: "Course", Value: units.Direction(last.Course()), Remark: course},
		{Name: "Speed", Value: c.Units.Speed(last.Speed()), Remark: speed},
	}
}

// answer returns the opening of the report: what was found, and whether to believe it.
func (c *contact) answer() []page.Block {
	subject := "The target"
	if c.Contact.Name != "" {
		subject += " (" + c.Contact.Name + ")"
	}
	over := fmt.Sprintf("the last of %s in %s", count(c.Rows), duration(c.Last.Time-c.first.Time))
	facts, from := c.facts(), c.from(c.Last.Sensor)
	facts[0].Name += from
	if c.Options.Settings.Still {
		facts = facts[:1]
	}
	return []page.Block{
		page.Lead(fmt.Sprintf("%s at %s: %s.", subject, c.timeline().moment(c.Last.Time), c.Answer(""))),
		c.verdict(),
		append(facts, page.Fact{Name: "Bearing" + from, Value: units.Direction(c.Last.Bearing()), Remark: over}),
		page.List(c.Events()),
	}
}

func (c *contact) verdict() page.Verdict {
	v := verdictOn(c.Status, c.Explanation(), "interval")
	if c.Status == filter.Unobservable {
		v.Summary = "The range is not known yet."
	}
	return v
}

// verdictOn says whether to believe the named measure of the error, and why.
func verdictOn(status filter.Status, e summary.Explanation, measure string) page.Verdict {
	v := page.Verdict{Tone: toneOf(status), Summary: "Do not rely on this.", Reason: capital(e.Cause) + "."}
	if status == filter.OK {
		v.Summary = "The " + measure + " can be believed."
	} else if e.Next != "" {
		v.Reason += " Next: " + e.Next + "."
	}
	return v
}

func toneOf(s filter.Status) page.Tone {
	return cmp.Or(map[filter.Status]page.Tone{filter.OK: page.Good, filter.Unobservable: page.Neutral}[s], page.Bad)
}

// tableRow returns the contact's line in the table of several.
func (c *contact) tableRow(name string) []page.Cell {
	f := c.facts()
	if c.Options.Settings.Still {
		f[1].Value, f[2].Value = "–", "still"
	}
	return append(page.Cells(name, c.Bearing(), f[0].Value, f[0].Remark, f[1].Value, f[2].Value), page.Cell{Text: summary.Status(c.Status, c.Reason), Tone: toneOf(c.Status)})
}
