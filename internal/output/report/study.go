package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/simulation/study"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// WriteStudy saves a study's report as [Run.Write] does a run's.
func WriteStudy(path string, result *study.Result, inputs []string) error {
	return comparison{result}.page().Write(path, figureDir(path), inputs)
}

// A comparison presents a study. The runs of a family differ in scale, so its
// errors are shown as shares of the true range.
type comparison struct{ *study.Result }

func (c comparison) page() *page.Page {
	p := &page.Page{Kind: "Monte Carlo study", Title: filepath.Base(c.Scenario)}
	p.Add(c.conclusion(), c.table())
	p.Add(page.Heading("Error over time"), c.positionFigure(), c.rangeFigure())
	p.Add(page.Heading("How the runs ended"), c.outcomeFigure())
	p.Add(page.Heading("Can the intervals be believed?"), c.coverageFigure(), c.neesFigure())
	p.Add(section("Assumptions and notes", slices.Concat(c.Notes, []string{
		fmt.Sprintf("Every estimator saw the same runs: seed %d, numbers %d to %d.", c.Seed, c.FirstRun, c.FirstRun+c.Runs-1),
	}))...)
	return p
}

// position and distance return the position and range errors that suit this study.
func (c comparison) position(e study.Errors) float64 { return c.suited(e.Position, e.RelativePosition) }
func (c comparison) distance(e study.Errors) float64 { return c.suited(e.Range, e.RelativeRange) }

func (c comparison) suited(absolute, relative study.Figure) float64 {
	if c.Family {
		return float64(relative)
	}
	return float64(absolute)
}

// errorText writes such an error.
func (c comparison) errorText(x float64) string {
	if c.Family {
		return percent.format(x, 2)
	}
	return unit(units.Metric.Axis(x)).format(x, 3)
}

func (c comparison) conclusion() page.Lead {
	measured := slices.DeleteFunc(slices.Clone(c.Estimators), func(s study.Summary) bool { return s.Position.Missing() })
	if len(measured) == 0 {
		return page.Lead("Over " + counted(c.Runs, "run") + ", no estimator gave an answer.")
	}
	// The batch fit is a yardstick. It wins only where there is no tracker.
	if trackers := slices.DeleteFunc(slices.Clone(measured), func(s study.Summary) bool { return len(s.OverTime) == 0 }); len(trackers) > 0 {
		measured = trackers
	}
	best := slices.MinFunc(measured, func(a, b study.Summary) int { return cmp.Compare(c.position(a.Errors), c.position(b.Errors)) })

	claim, of := "ends with", ""
	if len(measured) > 1 {
		claim = "is the most accurate tracker. It ends with"
	}
	if c.Family {
		of = " of the range"
	}
	return page.Lead(fmt.Sprintf("Over %s, %s %s an RMS position error of %s%s, where the bound is %s. It loses %s, and its 95 %% interval holds the true range in %s of the runs.",
		counted(c.Runs, "run"), best.Name, claim, c.errorText(c.position(best.Errors)), of, c.errorText(c.position(c.Bound.Errors)),
		counted(best.Lost, "track"), percent.format(float64(best.Coverage), 2)))
}

func (c comparison) table() page.Table {
	table := page.Table{
		Columns: []string{"Estimator", "Position RMS", "Range RMS", "Lost tracks", "Coverage", "NEES", "Time per step"},
		Note: "All at the last bearing. A track is lost if its estimator fails, or ends over a quarter of the range from the target; lost runs stay in every figure. " +
			"Coverage should be near 95 %, and NEES near 4. The bound is the posterior Cramér-Rao bound.",
	}
	for _, s := range c.Estimators {
		table.Rows = append(table.Rows, page.Cells(s.Name, c.errorText(c.position(s.Errors)), c.errorText(c.distance(s.Errors)),
			count(s.Lost), percent.format(float64(s.Coverage), 2),
			chart.Number(float64(s.NEES), 2), microsecond.format(float64(s.StepTime), 2)))
	}
	table.Rows = append(table.Rows, page.Cells("Bound", c.errorText(c.position(c.Bound.Errors)), c.errorText(c.distance(c.Bound.Errors)), "", "", "", ""))
	return table
}
