package summary

import (
	"fmt"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/contact"
)

// An Explanation is the cause of a status, and the step that the user can take.
// Each is a clause, with no capital or full stop.
type Explanation struct{ Cause, Next string }

const (
	turn      = "turn across the line of sight; track plan ranks the courses"
	askPlan   = "track plan says where"
	elsewhere = "take a bearing from well across the line of sight; " + askPlan
)

var explanations = map[filter.Reason]Explanation{
	"": {Cause: "the geometry has revealed the range, and the bearings fit the track"},

	filter.ReasonNoTurn:       {"no manoeuvre of the ownship has revealed the range", turn},
	filter.ReasonWeakGeometry: {"the bearings were taken from too nearly one line to reveal the range", elsewhere},
	filter.ReasonGap:          {"the target may have done anything during a gap in the bearings", turn},
	fix.ReasonNoBearing:       {"there is no bearing", "take two or more, from different places"},
	fix.ReasonOneBearing:      {"there is only one bearing", elsewhere},
	fix.ReasonOnePlace:        {"all the bearings were taken from one place", elsewhere},
	fix.ReasonParallel:        {"the lines are parallel", elsewhere},
	fix.ReasonDiverging:       {"the lines do not cross", "check for a back bearing, and take another"},

	filter.ReasonVague:          {"the bearings leave the range too uncertain to state", "go further across the line of sight; " + askPlan},
	filter.ReasonNonGaussian:    {"a turn left the estimate too far from Gaussian for this filter", "use -filter auto, or give a better -range with a smaller -range-error"},
	filter.ReasonMisfit:         {"the bearings are further from the track than their noise allows", "check -sigma and how the log was read"},
	filter.ReasonDrift:          {"the bearings have kept to one side of the track, as when the target turns", turn},
	filter.ReasonSeveralTargets: {"the bearings jump to and fro, as if of several targets", "if a column tells them apart, name it with -columns contact=TITLE"},
	filter.ReasonDiverged:       {"the tracker lost the target and started again", "check -range and how the log was read"},
	filter.ReasonPositionError:  {"the ownship's manoeuvres are too small beside the errors in its positions", "log the positions more finely, or make longer legs"},
	filter.ReasonSensorBias:     {"the sensors disagree steadily", "correct their alignment, or allow for it with -bias-error"},
	fix.ReasonUnknownNoise:      {"there are too few bearings or places to show how large their errors are", "give -sigma, and -bias-error if bearings are repeated from one place"},
	fix.ReasonMoving:            {"a target that moves, or a compass that is out, would suit the bearings far better", "use track run without -still, or allow for the compass with -bias-error"},
	contact.ReasonMisread:       {"the log does not seem to mean what it was taken to", "give the flag that the notes name"},
	tma.ReasonMirror:            {"either of the mirror bearings may be the real one", "turn by 10° or more, which tells them apart"},

	filter.ReasonOutlier:         {"the latest bearings are too far from the track to be used", "check that they are of the same target"},
	filter.ReasonTargetManoeuvre: {"the bearings suggest that the target has changed course or speed", turn},
}

// standing takes the place of no-turn for a sensor that is not under way.
var standing = Explanation{"bearings from one place give no range", "cross them with bearings from another place, with -fuse"}

// Explain returns the explanation of a reason, or with none, that of ok.
func Explain(reason filter.Reason) Explanation {
	if e, ok := explanations[reason]; ok {
		return e
	}
	return Explanation{Cause: "the interval cannot be believed"}
}

// Status writes a status with its reason, as in "untrusted (misfit)".
func Status(status filter.Status, reason filter.Reason) string {
	if status == filter.OK {
		return status.String()
	}
	return fmt.Sprintf("%s (%s)", status, reason)
}

// verdict says whether to believe the named measure of the error, and if not, why.
func (e Explanation) verdict(status filter.Status, reason filter.Reason, measure string) []string {
	if status == filter.OK {
		return []string{"Status ok: the " + measure + " can be believed."}
	}
	lines := []string{fmt.Sprintf("Status %s: %s.", Status(status, reason), e.Cause)}
	if e.Next != "" {
		lines = append(lines, "Next: "+e.Next+".")
	}
	return lines
}
