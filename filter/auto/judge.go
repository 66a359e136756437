package auto

import "github.com/logpolar-go/logpolar/filter"

// A judge adds to the monitor's verdict what only the search knows.
type judge struct {
	// reported is the end of the last alteration reported, if any.
	reported    float64
	hasReported bool
	// The report stands for so many more rows, and until this time.
	rows  int
	until float64

	// adrift is set from the filter's divergence until a search replaces it.
	adrift bool
	// The current run of wild bearings.
	wild     int
	wildFrom float64
}

const (
	// A manoeuvre is reported once it is this probable, for so long.
	convincing                = 0.9
	reportRows, reportSeconds = 3, 180
	// So long a run of wild bearings means that the track is lost.
	lostRows, lostSeconds = 12, 300
)

// weigh looks among the hypotheses for an alteration not yet reported.
func (j *judge) weigh(now float64, kept []*hypothesis, weights []float64) {
	j.adrift = false
	var probability, latest float64
	for i, h := range kept {
		if n := len(h.alterations); n > 0 && (!j.hasReported || h.alterations[n-1].from > j.reported) {
			if probability == 0 {
				latest = h.alterations[n-1].to + h.alterations[n-1].leeway
			}
			probability += weights[i]
		}
	}
	if probability > convincing {
		j.reported, j.hasReported, j.rows, j.until = latest, true, reportRows, now+reportSeconds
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

func (j *judge) assess(e *filter.Estimate) {
	if e.Status == filter.OK && j.adrift {
		e.Status = filter.Untrusted
	}
	if e.Status != filter.Outlier && j.hasReported && (j.rows > 0 || e.Time < j.until) {
		j.rows = max(j.rows-1, 0)
		e.Status = filter.TargetManoeuvre
	}
}
