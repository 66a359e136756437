package auto

import "github.com/logpolar-go/logpolar/filter"

// An alert tells of the target's latest manoeuvre.
type alert struct {
	manoeuvre manoeuvre // the zero value before the first
	standing  bool
	sensor    int // whose bearing raised it
	// It stands for at least so many more rows, and until this time.
	rows  int
	until float64
}

// raise looks among a search's hypotheses for a manoeuvre not yet reported.
func (a *alert) raise(e *filter.Estimate, kept []*hypothesis, weights []float64) {
	const convincing, leastRows, leastSeconds = 0.9, 3, 180
	var probability float64
	var likeliest manoeuvre
	for i, h := range kept {
		if len(h.manoeuvres) == 0 {
			continue
		}
		m, told := h.manoeuvres[len(h.manoeuvres)-1], a.manoeuvre
		if told == (manoeuvre{}) || m.from > told.to+told.leeway {
			if probability == 0 {
				likeliest = m
			}
			probability += weights[i]
		}
	}
	if probability > convincing {
		*a = alert{manoeuvre: likeliest, standing: true, sensor: e.Sensor, rows: leastRows, until: e.Time + leastSeconds}
	}
}

// stands counts e among the alert's rows, and tells whether it applies to e.
// The alert ends when the ownship turns or another sensor takes a bearing, or
// sooner if the velocity is relearnt.
func (a *alert) stands(e *filter.Estimate) bool {
	const relearnt = 0.125 // of the variance that the manoeuvre added
	if a.standing {
		cov := e.CartesianCov()
		a.standing = !e.Turned && e.Sensor == a.sensor && cov[2][2]+cov[3][3] > relearnt*2*a.manoeuvre.variance
	}
	if a.rows > 0 {
		a.rows--
		return true
	}
	return a.standing || a.manoeuvre != manoeuvre{} && e.Time < a.until
}
