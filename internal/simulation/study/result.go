package study

import (
	"encoding/json"
	"math"
)

// A Result is the outcome of a study. Lengths are in metres and times in
// seconds. Shares are from 0 to 1, and "relative" means over the true range.
type Result struct {
	Scenario string `json:"scenario"` // a name, or the path of a file
	Family   bool   `json:"family"`   // each run has its own geometry
	Seed     uint64 `json:"seed"`
	FirstRun int    `json:"first_run"`
	Runs     int    `json:"runs"`
	// Notes say in sentences what the estimators were told, and what failed.
	Notes []string `json:"notes"`

	// Times are those of every OverTime: at most 241, evenly spread.
	// In a family they are shares of each run's duration.
	Times []float64 `json:"times"`
	// Turns are the times at which the ownship's manoeuvres begin. A family
	// has none.
	Turns []float64 `json:"turns,omitempty"`

	Bound      Bound     `json:"bound"`
	Estimators []Summary `json:"estimators"`
}

// Errors are root mean squares over the runs.
type Errors struct {
	Position         Figure `json:"position_rms_m"`
	Range            Figure `json:"range_rms_m"`
	RelativePosition Figure `json:"relative_position_rms"`
	RelativeRange    Figure `json:"relative_range_rms"`
}

// A Bound holds the errors that the posterior Cramér-Rao bound allows.
type Bound struct {
	Errors            // at the last bearing
	OverTime []Errors `json:"over_time"` // at each of Result.Times
}

// A Point holds an estimator's figures at one time.
type Point struct {
	Errors
	Coverage Figure `json:"coverage"` // share of runs with the truth in the 95 % interval
	NEES     Figure `json:"nees"`     // mean, in log-polar coordinates; 4 is consistent
}

// A Summary holds one estimator's figures over all the runs.
type Summary struct {
	Name string `json:"name"`

	// These are at the last bearing.
	Point
	PositionMedian      Figure `json:"position_median_m"`
	PositionWorst       Figure `json:"position_worst_m"`
	RelativeRangeMedian Figure `json:"relative_range_median"`
	NEESMedian          Figure `json:"nees_median"`
	BoundRatio          Figure `json:"bound_ratio"`          // RMS of each run's position error over its bound
	BatchRatio          Figure `json:"batch_ratio"`          // Position over the batch fit's
	RelativeBatchRatio  Figure `json:"relative_batch_ratio"` // RelativePosition over the batch fit's
	OverKilometre       int    `json:"over_1km"`             // runs that fail, or end over 1 km off
	Lost                int    `json:"lost"`                 // runs that fail, or end over a quarter of the range off
	Failed              int    `json:"failed"`               // runs in which the estimator gave up
	BearingNoise        Figure `json:"sigma_deg"`            // median of the value in use, in degrees
	ProcessNoise        Figure `json:"q"`                    // median of the value in use

	// MeanRangeError is the paper's, as a share of the initial range.
	MeanRangeError Figure `json:"mre"`

	OKAfterTurn  Figure `json:"ok_after_turn"`  // share of the rows after the ownship's first manoeuvre
	OKBeforeTurn Figure `json:"ok_before_turn"` // share of the rows before it
	OKCoverage   Figure `json:"ok_coverage"`    // share of the ok rows with the truth in their interval
	OKWidth      Figure `json:"ok_width"`       // mean relative width of their interval
	Outliers     Figure `json:"outliers"`       // share of the bearings not used

	Detected     Figure `json:"manoeuvres_detected"` // share of the target's turns that were reported
	Delay        Figure `json:"manoeuvre_delay_s"`   // mean, from the start of such a turn
	FalseReports Figure `json:"false_manoeuvres"`    // share of runs with a report before any turn

	StepTime Figure `json:"step_time_s"` // the only figure that differs between two studies

	// OverTime has a point for each of Result.Times. The batch fit, which only
	// answers at the end, has none.
	OverTime []Point   `json:"over_time,omitempty"`
	Outcomes []Outcome `json:"runs"`
}

// An Outcome is how one run ended for one estimator.
type Outcome struct {
	Run            int    `json:"run"`
	TrueRange      Figure `json:"true_range_m"`
	PositionError  Figure `json:"position_error_m"`
	RangeError     Figure `json:"range_error_m"` // estimate less truth
	Bound          Figure `json:"position_bound_m"`
	NEES           Figure `json:"nees"`
	MeanRangeError Figure `json:"mre"`
	Covered        bool   `json:"covered"`
	Lost           bool   `json:"lost"`
	Status         string `json:"status"`
	Failure        string `json:"failure,omitempty"`

	BearingNoise, ProcessNoise Figure `json:"-"` // in use at the end
}

// A Figure is a measured number, or NaN where there was nothing to measure.
type Figure float64

func missing() Figure { return Figure(math.NaN()) }

// Missing reports whether there was nothing to measure.
func (f Figure) Missing() bool { return math.IsNaN(float64(f)) || math.IsInf(float64(f), 0) }

// MarshalJSON writes a missing figure as null.
func (f Figure) MarshalJSON() ([]byte, error) {
	if f.Missing() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(f))
}
