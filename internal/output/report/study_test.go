package report

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/simulation/study"
)

func studyOf(t *testing.T, name string, estimators ...string) *study.Result {
	t.Helper()
	source, err := scenario.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	result, err := study.Run(t.Context(), study.Plan{Name: name, Source: source, Estimators: estimators, Seed: 1, FirstRun: 3, Runs: 4})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func writeStudy(t *testing.T, result *study.Result) written {
	t.Helper()
	return write(t, func(path string) error { return WriteStudy(path, result, nil) })
}

func TestStudyNamesTheBestTracker(t *testing.T) {
	result := studyOf(t, "moderate", "ukf", "cfe", "batch")
	result.Bound.Position = 90
	result.Estimators[0].Position, result.Estimators[2].Position = 2784506, 95
	cfe := &result.Estimators[1]
	cfe.Position, cfe.Lost, cfe.Coverage = 1234, 1, 0.75

	w := writeStudy(t, result).says("Over 4 runs, cfe is the most accurate tracker", "error of 1,234 m, where the bound is 90.0 m",
		"loses 1 track", "in 75 % of the runs", "ukf 2,785 km", "cfe 1,234 m", "batch 95.0 m", "Bound 90.0 m", "Time (min)", "numbers 3 to 6")
	if diff := cmp.Diff([]string{"coverage", "final-error", "nees", "position-error", "range-error"}, w.figures); diff != "" {
		t.Errorf("figures (-want +got):\n%s", diff)
	}
}

func TestFamilyIsShownInSharesOfTheRange(t *testing.T) {
	result := studyOf(t, "random", "batch")
	result.Estimators[0].RelativePosition = 0.042
	writeStudy(t, result).says("batch ends with an RMS position error of 4.2 % of the range", "Time (% of each run)", "(% of range)")
}

func TestStudyWithNothingMeasured(t *testing.T) {
	result := studyOf(t, "high", "cfe")
	nothing := study.Figure(math.NaN())
	cfe := &result.Estimators[0]
	cfe.Point = study.Point{Errors: study.Errors{Position: nothing, Range: nothing}, Coverage: nothing, NEES: nothing}
	for i := range cfe.OverTime {
		cfe.OverTime[i] = cfe.Point
	}
	writeStudy(t, result).says("no estimator gave an answer", "cfe – –")
}
