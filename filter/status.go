package filter

import "strconv"

// Status says whether to believe an estimate.
type Status uint8

const (
	// Unobservable means that the ownship has not manoeuvred enough: the
	// range is still the first guess.
	Unobservable Status = iota
	// OK means that the range interval can be believed.
	OK
	// Untrusted means that the metrics or the residuals speak against the
	// range interval.
	Untrusted
	// Outlier means that this bearing was not used.
	Outlier
	// TargetManoeuvre means that the target seems to have changed its course
	// or speed.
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
