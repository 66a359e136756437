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
	// TargetManoeuvre means that the bearings suggest an alteration of the
	// target's course or speed.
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
