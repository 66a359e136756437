package auto

import "github.com/logpolar-go/logpolar/filter"

// A judge adds to the monitor's verdict what only the search knows.
type judge struct {
	report report
	// adrift is set from the filter's divergence until a search replaces it.
	adrift bool
	// The current run of wild bearings.
	wild     int
	wildFrom float64
}

// A report tells of the target's latest alteration.
type report struct {
	alteration alteration // the zero value before the first
	standing   bool
	// It stands for at least so many more rows, and until this time.
	rows  int
	until float64
}

const (
	// An alteration is reported once it is this probable, and for at least so long.
	convincing                = 0.9
	reportRows, reportSeconds = 3, 180
	// The report ends when the ownship turns, or sooner if the velocity's
	// variance falls to this share of what the alteration added.
	relearntShare = 0.125
	// So long a run of wild bearings means that the track is lost.
	lostRows, lostSeconds = 12, 300
)

// weigh looks among a search's hypotheses for an alteration not yet reported.
func (j *judge) weigh(now float64, kept []*hypothesis, weights []float64) {
	j.adrift = false
	var probability float64
	var likeliest alteration
	for i, h := range kept {
		if len(h.alterations) == 0 {
			continue
		}
		a, told := h.alterations[len(h.alterations)-1], j.report.alteration
		if told == (alteration{}) || a.from > told.to+told.leeway {
			if probability == 0 {
				likeliest = a
			}
			probability += weights[i]
		}
	}
	if probability > convincing {
		j.report = report{alteration: likeliest, standing: true, rows: reportRows, until: now + reportSeconds}
	}
}

// lost counts e among the wild bearings, and reports whether to start again.
func (j *judge) lost(e *filter.Estimate) bool {
	if e.Status != filter.Outlier {
		j.wild = 0
		return false
	}
	if j.wild++; j.wild == 1 {
		j.wildFrom = e.Time
	}
	return j.wild >= lostRows && e.Time-j.wildFrom >= lostSeconds
}

// assess overrules the monitor's status where there is cause.
func (j *judge) assess(e *filter.Estimate) {
	switch {
	case e.Status == filter.Outlier:
	case j.report.stands(e):
		e.Status, e.Reason = filter.TargetManoeuvre, filter.ReasonTargetManoeuvre
	case j.adrift && e.Status == filter.OK:
		e.Status, e.Reason = filter.Untrusted, filter.ReasonDiverged
	}
}

// stands counts e among the report's rows, and tells whether it applies to e.
func (r *report) stands(e *filter.Estimate) bool {
	if r.standing {
		cov := e.CartesianCov()
		r.standing = !e.Turned && cov[2][2]+cov[3][3] > relearntShare*2*r.alteration.variance
	}
	if r.rows > 0 {
		r.rows--
		return true
	}
	return r.standing || r.alteration != alteration{} && e.Time < r.until
}
