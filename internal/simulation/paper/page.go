package paper

import (
	"fmt"
	"slices"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/report/page"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

func (r *Results) page() *page.Page {
	return &page.Page{
		Kind:  "The paper, reproduced",
		Title: "An insightful approach to bearings-only tracking in log-polar coordinates",
		Blocks: slices.Concat(
			r.opening(),
			r.cloudSection(),
			[]page.Block{page.Heading("2. The scenario"), r.scenarioFigure()},
			r.verificationSection(),
			r.turnSection(),
			r.sweepSection(),
			[]page.Block{page.Heading("Choices that the paper leaves open"), r.choices()},
		),
	}
}

// Findings returns a sentence on each of the paper's numerical claims.
func (r *Results) Findings() []string {
	var ratios []float64
	for k, d := range r.Difference {
		ratios = append(ratios, d/r.PaperDifference[k])
	}
	findings := []string{fmt.Sprintf("The differences between the CFE-UKF and the UKF are %s to %s times the paper’s.",
		chart.Number(slices.Min(ratios), 2), chart.Number(slices.Max(ratios), 2))}

	if falling(r.M3) && falling(r.M4) {
		findings = append(findings, "M3 and M4 fall from each turn to the next, as the paper finds.")
	} else {
		findings = append(findings, "M3 and M4 do not fall from each turn to the next, although the paper’s do.")
	}
	for _, t := range r.Thresholds {
		findings = append(findings, fmt.Sprintf("The mean range error reaches %s at δr = %.2f.", percent(t.MRE, 0), t.RangeError))
	}
	return findings
}

func falling(values []float64) bool {
	for i := 1; i < len(values); i++ {
		if !(values[i] < values[i-1]) {
			return false
		}
	}
	return len(values) > 1
}

func percent(share float64, decimals int) string { return chart.Fixed(100*share, decimals) + "\u00a0%" }

func (r *Results) opening() []page.Block {
	return []page.Block{
		page.Lead("Every experiment of Xiourouppa, Mikhin, Humphries and Maclean (arXiv:2406.19599), computed afresh, beside the paper’s own values where it prints any."),
		page.List(r.Findings()),
	}
}

func (r *Results) cloudSection() []page.Block {
	table := page.Table{
		Columns: []string{"Prior", "Spread of s or ρ", "Table 1’s", "Folded", "Rate’s skewness", "Excess kurtosis", "Mean log density (expected)"},
		Note: "The spread is a standard deviation, made again by the paper’s recipe. Near the ownship, that of s rests on a few close samples and changes greatly with the seed. " +
			"The log density is Proposition 1’s. A turn preserves volume, so its mean should be the prior’s.",
	}
	for _, c := range r.Clouds {
		table.Rows = append(table.Rows, page.Cells(c.title(), chart.Number(c.Spread, 2), chart.Number(c.PaperSpread, 2), percent(c.Folded, 1),
			chart.Fixed(c.Skewness, 2), chart.Fixed(c.Kurtosis, 2), chart.Fixed(c.LogDensity, 2)+" ("+chart.Fixed(c.PriorLogDensity, 2)+")"))
	}
	return []page.Block{
		page.Heading("1. The distribution after a turn"),
		page.Paragraph("Each panel holds 10,000 samples from a Gaussian prior of Table 1, after the same turn. " +
			"The near target is closer than its own uncertainty; the far one is ten times as distant."),
		r.cloudPanels(), r.ratePanels(), table,
	}
}

func (r *Results) verificationSection() []page.Block {
	table := page.Table{Columns: []string{"Component", "Here", "In the paper", "Ratio"}}
	for k, name := range []string{"Bearing β (rad)", "Bearing rate (rad/s)", "Scaled range rate (1/s)", "Log-range ρ"} {
		table.Rows = append(table.Rows, page.Cells(name, chart.Number(r.Difference[k], 2), chart.Number(r.PaperDifference[k], 2),
			chart.Number(r.Difference[k]/r.PaperDifference[k], 2)))
	}
	return []page.Block{
		page.Heading("3. The CFE-UKF against the UKF"),
		page.Paragraph("The mean of |CFE-UKF − UKF| over one run with almost no noise: 0.001° on the bearings, and q = 10⁻⁸ m²/s³. " +
			"The filters differ only at the turns, so this measures the unscented transform’s error there, and depends on the choice of sigma points."),
		table,
	}
}

func (r *Results) turnSection() []page.Block {
	table := page.Table{
		Columns: []string{"Turn at", "M3", "M4", "Skewness", "Excess kurtosis"},
		Note: "The paper gives M3 and M4 only as a plot, and these are not expected to match it: they use corrected moments of orders 3 and 4, which docs/mathematics.md derives. " +
			"Mardia’s skewness and kurtosis, which have no units, are our addition.",
	}
	for i, t := range r.TurnTimes {
		table.Rows = append(table.Rows, page.Cells(fmt.Sprintf("%.0f h", t/hour),
			chart.Number(r.M3[i], 2), chart.Number(r.M4[i], 2), chart.Number(r.Skewness[i], 2), chart.Number(r.Kurtosis[i], 2)))
	}
	return []page.Block{page.Heading("4. M3 and M4 at the turns"), r.turnFigure(), table}
}

func (r *Results) sweepSection() []page.Block {
	table := page.Table{Columns: []string{"For an MRE up to", "Largest δr", "M3", "M4"}}
	for _, t := range r.Thresholds {
		table.Rows = append(table.Rows, page.Cells(percent(t.MRE, 0), chart.Fixed(t.RangeError, 2), chart.Number(t.M3, 2), chart.Number(t.M4, 2)))
	}
	table.Note = "These thresholds hold for this scenario only. For another, use track calibrate."
	return slices.Concat([]page.Block{
		page.Heading("5. The effect of the initial range error"),
		page.Paragraph("The first guess is the true range throughout; only its stated relative error δr changes. " +
			"The mean range error (MRE) is taken over the stretch marked on the chart, and the metrics at the first turn."),
	}, r.sweepFigures(), []page.Block{table})
}

func (r *Results) choices() page.List {
	return page.List{
		fmt.Sprintf("In the sample plots the ownship’s velocity changes by [%g, %s], which the README of the paper’s seaweed package pairs with the near prior. Lengths are in km, and time has no stated unit.",
			cloudTurn.X, chart.Fixed(cloudTurn.Y, 0)),
		"Table 1’s last column is read as standard deviations, which its recipe reproduces. The three before it are read as variances, as they are headed.",
		fmt.Sprintf("The target starts due north, on bearing 0. The filters start with v_max = %g m/s.", scenario.Paper().Prior.MaxSpeed),
		"The paper’s initial range variance of 10 % is read as δr = 0.1.",
		"The unscented transform has eight points of equal weight, two standard deviations from the mean, and none at the centre.",
		"Each turn falls at the time of a bearing. Both filters skip a bearing that is wildly improbable, which the paper’s do not.",
		fmt.Sprintf("Parts 2 to 4 show run %d of seed %d. Each point of part 5 is a mean over the same %d runs, and the thresholds are interpolated between points.",
			firstRun, r.Seed, r.Runs),
	}
}
