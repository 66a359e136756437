package filter

import "strconv"

// Status says whether to believe an estimate.
type Status uint8

const (
	// Unobservable means that no manoeuvre of the ownship has revealed the
	// range, which still rests on the first guess.
	Unobservable Status = iota
	// OK means that nothing speaks against the range interval.
	OK
	// Untrusted means that the metrics or the residuals speak against the
	// range interval.
	Untrusted
	// Outlier means that this bearing was not used.
	Outlier
	// TargetManoeuvre means that the bearings suggest that the target has
	// changed its course or speed.
	TargetManoeuvre
)

// String returns "unobservable", "ok", "untrusted", "outlier" or "manoeuvre".
func (s Status) String() string {
	names := [...]string{"unobservable", "ok", "untrusted", "outlier", "manoeuvre"}
	if int(s) < len(names) {
		return names[s]
	}
	return "Status(" + strconv.Itoa(int(s)) + ")"
}

// A Reason is a short fixed word for the cause of a status that is not [OK].
// It is empty when the status is. Other packages may declare more.
type Reason string

// The reasons for [Unobservable].
const (
	// ReasonNoTurn means that the ownship has not manoeuvred.
	ReasonNoTurn Reason = "no-turn"
	// ReasonWeakGeometry means that its manoeuvres, or the crossing of several
	// sensors' bearings, have told too little of the range.
	ReasonWeakGeometry Reason = "weak-geometry"
	// ReasonGap means that the target may have done anything during a silence,
	// and nothing has given the range again since.
	ReasonGap Reason = "gap"
)

// The reasons for [Untrusted].
const (
	// ReasonVague means that the range interval spans more than a factor of 7.
	ReasonVague Reason = "vague"
	// ReasonNonGaussian means that a turn was too much for the tracker's
	// Gaussian, or for as many of them as it has room for.
	ReasonNonGaussian Reason = "non-gaussian"
	// ReasonMisfit means that the residuals are too large for the noise.
	ReasonMisfit Reason = "misfit"
	// ReasonDrift means that the residuals have kept to one side, as they do
	// when the target turns, and the tracker cannot undo what it made of them.
	ReasonDrift Reason = "drift"
	// ReasonSeveralTargets means that the residuals jump to and fro, as they
	// do when the bearings are of more than one target.
	ReasonSeveralTargets Reason = "several-targets"
	// ReasonDiverged means that the tracker lost the target, and has not
	// measured the range afresh.
	ReasonDiverged Reason = "diverged"
	// ReasonPositionError means that the errors in the ownship's position are
	// too large beside its manoeuvres.
	ReasonPositionError Reason = "position-error"
	// ReasonSensorBias means that the sensors disagree steadily.
	// [Estimate.Suspect] names the one at fault, if the bearings can tell.
	ReasonSensorBias Reason = "sensor-bias"
)

// The reasons for [Outlier] and [TargetManoeuvre].
const (
	ReasonOutlier         Reason = "outlier"
	ReasonTargetManoeuvre Reason = "target-manoeuvre"
)
