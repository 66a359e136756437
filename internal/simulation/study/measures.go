package study

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A measure is one figure of a Summary, as the table and the CSV show it.
type measure struct {
	group, label string // in the table
	column       string // in the CSV, and as in the JSON
	show         func(Figure) string
	of           func(*Summary) Figure
}

func measures() []measure {
	const end, leg, status, cost = "At the last bearing", "At the end of the second leg", "Status", "Cost"
	return []measure{
		{end, "position error, RMS", "position_rms_m", showLength, func(s *Summary) Figure { return s.Position }},
		{end, "  median", "position_median_m", showLength, func(s *Summary) Figure { return s.PositionMedian }},
		{end, "  worst", "position_worst_m", showLength, func(s *Summary) Figure { return s.PositionWorst }},
		{end, "  RMS over the batch fit's", "batch_ratio", showNumber, func(s *Summary) Figure { return s.BatchRatio }},
		{end, "position error / range, RMS", "relative_position_rms", showShare, func(s *Summary) Figure { return s.RelativePosition }},
		{end, "  RMS over the batch fit's", "relative_batch_ratio", showNumber, func(s *Summary) Figure { return s.RelativeBatchRatio }},
		{end, "position error / bound, RMS", "bound_ratio", showNumber, func(s *Summary) Figure { return s.BoundRatio }},
		{end, "range error, RMS", "range_rms_m", showLength, func(s *Summary) Figure { return s.Range }},
		{end, "range error / range, RMS", "relative_range_rms", showShare, func(s *Summary) Figure { return s.RelativeRange }},
		{end, "  median", "relative_range_median", showShare, func(s *Summary) Figure { return s.RelativeRangeMedian }},
		{end, "runs over 1 km off", "over_1km", showCount, func(s *Summary) Figure { return Figure(s.OverKilometre) }},
		{end, "lost tracks", "lost", showCount, func(s *Summary) Figure { return Figure(s.Lost) }},
		{end, "  of which failed", "failed", showCount, func(s *Summary) Figure { return Figure(s.Failed) }},
		{end, "coverage of the 95 % interval", "coverage", showShare, func(s *Summary) Figure { return s.Coverage }},
		{end, "NEES, mean (4 is consistent)", "nees", showNumber, func(s *Summary) Figure { return s.NEES }},
		{end, "  median", "nees_median", showNumber, func(s *Summary) Figure { return s.NEESMedian }},
		{end, "sigma in use, median (deg)", "sigma_deg", showNumber, func(s *Summary) Figure { return s.BearingNoise }},
		{end, "q in use, median (m²/s³)", "q", showNumber, func(s *Summary) Figure { return s.ProcessNoise }},
		{leg, "mean range error", "mre", showShare, func(s *Summary) Figure { return s.MeanRangeError }},
		{status, "ok before the first turn", "ok_before_turn", showShare, func(s *Summary) Figure { return s.OKBeforeTurn }},
		{status, "ok after the first turn", "ok_after_turn", showShare, func(s *Summary) Figure { return s.OKAfterTurn }},
		{status, "coverage of ok rows", "ok_coverage", showShare, func(s *Summary) Figure { return s.OKCoverage }},
		{status, "their interval / range, mean", "ok_width", showShare, func(s *Summary) Figure { return s.OKWidth }},
		{status, "bearings not used", "outliers", showShare, func(s *Summary) Figure { return s.Outliers }},
		{status, "target's turns reported", "manoeuvres_detected", showShare, func(s *Summary) Figure { return s.Detected }},
		{status, "  mean delay (s)", "manoeuvre_delay_s", showNumber, func(s *Summary) Figure { return s.Delay }},
		{status, "runs with a false report", "false_manoeuvres", showShare, func(s *Summary) Figure { return s.FalseReports }},
		{cost, "time for each step", "step_time_s", showTime, func(s *Summary) Figure { return s.StepTime }},
	}
}

// figure returns the measure of a summary. The bound has no runs, and only the RMS errors.
func (m measure) figure(s *Summary) Figure {
	if s.Outcomes == nil && !strings.Contains(m.column, "_rms") {
		return missing()
	}
	return m.of(s)
}

// summaries returns the estimators' summaries, and then the bound as one more.
func (r *Result) summaries() []Summary {
	bound := Summary{Name: "bound", Point: Point{Errors: r.Bound.Errors}}
	for _, errors := range r.Bound.OverTime {
		bound.OverTime = append(bound.OverTime, Point{errors, missing(), missing()})
	}
	return append(slices.Clip(r.Estimators), bound)
}

// showNumber gives three digits, or up to six of a whole number.
func showNumber(f Figure) string {
	x := float64(f)
	if size := math.Abs(x); size >= 999.5 && size < 1e6 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

func showLength(f Figure) string {
	if f >= 10*units.Kilometre {
		return showNumber(f/units.Kilometre) + " km"
	}
	return showNumber(f) + " m"
}

func showCount(f Figure) string { return strconv.Itoa(int(f)) }
func showShare(f Figure) string { return showNumber(100*f) + " %" }
func showTime(f Figure) string  { return showNumber(1e6*f) + " µs" }
