package study

import (
	"fmt"
	"slices"

	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// notePlan says what the estimators are told, given the first run's scenario.
func (r *Result) notePlan(plan Plan, first scenario.Scenario) {
	r.Notes = []string{describePrior(first.Prior, r.Family && plan.Overrides.RangeError == 0)}
	if bias := first.Bias(); bias > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("Each sensor has a steady error of %.3g° RMS, which is %s.", units.Degrees(bias), told(first.Prior.WithholdBias)))
	}
	if !first.NeedsTurn() {
		r.Notes = append(r.Notes, "The range needs no turn here, so every row counts as after the first.")
	}
	if t := plan.Thresholds; t != nil {
		r.Notes = append(r.Notes, fmt.Sprintf("The thresholds are %g for M3, %g for M4, %g for skewness and %g for kurtosis; 0 is not checked.",
			t.M3, t.M4, t.Skewness, t.Kurtosis))
	}
	if plan.Smooth {
		r.Notes = append(r.Notes, "Each row is smoothed with the whole run, so before the end it may beat the bound.")
	}
}

func describePrior(p scenario.Prior, varied bool) string {
	guess := fmt.Sprintf("the true range, with δr = %g", p.RangeError)
	switch {
	case varied:
		guess = "wrong by a factor of up to 3"
	case p.Drawn:
		guess = fmt.Sprintf("drawn about the true range, with δr = %g", p.RangeError)
	case p.Range > 0:
		guess = fmt.Sprintf("%g m, with δr = %g", p.Range, p.RangeError)
	}
	if p.Still {
		return fmt.Sprintf("The first guess is %s. Sigma is %s, and the target is known to be still.", guess, told(p.WithholdBearingNoise))
	}
	return fmt.Sprintf("The first guess is %s. Sigma is %s, and q is %s.",
		guess, told(p.WithholdBearingNoise), told(p.WithholdProcessNoise))
}

func told(withheld bool) string {
	if withheld {
		return "withheld"
	}
	return "given"
}

func (r *Result) noteFailures() {
	for _, s := range r.Estimators {
		if i := slices.IndexFunc(s.Outcomes, func(o Outcome) bool { return o.Failure != "" }); i >= 0 {
			r.Notes = append(r.Notes, fmt.Sprintf("%s failed in %d of the runs, first in run %d: %s.",
				s.Name, s.Failed, s.Outcomes[i].Run, s.Outcomes[i].Failure))
		}
	}
}
