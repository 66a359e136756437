package filter

import (
	"errors"
	"fmt"
	"math"

	"github.com/logpolar-go/logpolar/generated"
)

// mostBearingVariance is that of a bearing known to 10 rad. Some way beyond it,
// parts of the metrics underflow.
const mostBearingVariance = 100

// NonGaussianity measures how far from Gaussian a turn leaves the state.
//
// Before the turn the state [β, β̇, ρ̇, ρ] is Gaussian with mean mu and
// covariance sigma. dv is the change in the ownship's velocity, east and north;
// if it is zero, so are all four metrics.
//
// It returns an error if an input is not finite, if sigma is not symmetric and
// positive definite, if the bearing's standard deviation is above 10 rad, or if
// a metric is too large for a float64. Otherwise it allocates nothing.
func NonGaussianity(dv [2]float64, mu [4]float64, sigma [4][4]float64) (Metrics, error) {
	// x·0 is NaN unless x is finite. The covariance's own checks catch its NaNs.
	if 0*dv[0]+0*dv[1]+0*mu[0]+0*mu[1]+0*mu[2]+0*mu[3] != 0 || !isSymmetric(&sigma) || !isDefinite(&sigma) {
		return Metrics{}, turnInputError(dv, mu, &sigma)
	}
	var m Metrics
	m.M3, m.M4, m.Skewness, m.Kurtosis = generated.Metrics(dv, mu, sigma)
	switch {
	case sigma[0][0] > mostBearingVariance && dv != [2]float64{}:
		return Metrics{}, fmt.Errorf("the bearing's variance sigma[0][0] is %g rad², and the limit is %d", sigma[0][0], mostBearingVariance)
	case 0*m.M3+0*m.M4+0*m.Skewness+0*m.Kurtosis != 0:
		return Metrics{}, fmt.Errorf("the metrics overflow, for a turn of %.3g m/s, a log-range of %.3g, "+
			"and variances of %.3g in bearing and %.3g in log-range", math.Hypot(dv[0], dv[1]), mu[3], sigma[0][0], sigma[3][3])
	case m.Skewness < 0:
		return Metrics{}, errors.New("the covariance is too close to singular for Mardia's metrics")
	}
	return m, nil
}

// isSymmetric tries exact equality first, which is usual and much quicker.
func isSymmetric(s *[4][4]float64) bool {
	return s[1][0] == s[0][1] && s[2][0] == s[0][2] && s[3][0] == s[0][3] && s[2][1] == s[1][2] && s[3][1] == s[1][3] && s[3][2] == s[2][3] ||
		asymmetry(s) == [2]int{}
}

// asymmetry returns the indices of a pair of elements that differ by more than
// rounding explains, or zeros if there is none.
func asymmetry(s *[4][4]float64) [2]int {
	const tolerance = 1e-8 // in the correlation
	for i := 1; i < len(s); i++ {
		for j := range i {
			if s[i][j] != s[j][i] && !(math.Abs(s[i][j]-s[j][i]) <= tolerance*math.Sqrt(s[i][i])*math.Sqrt(s[j][j])) {
				return [2]int{i, j}
			}
		}
	}
	return [2]int{}
}

// isDefinite reports whether the lower triangle of s is finite and positive
// definite: whether each variable keeps some variance, given those before it.
func isDefinite(s *[4][4]float64) bool {
	d0 := s[0][0]
	l1, l2, l3 := s[1][0]/d0, s[2][0]/d0, s[3][0]/d0
	d1, s21, s31 := s[1][1]-l1*s[1][0], s[2][1]-l2*s[1][0], s[3][1]-l3*s[1][0]
	m2, m3 := s21/d1, s31/d1
	d2, s32 := s[2][2]-l2*s[2][0]-m2*s21, s[3][2]-l3*s[2][0]-m3*s21
	d3 := s[3][3] - l3*s[3][0] - m3*s31 - s32/d2*s32
	return d0 > 0 && d1 > 0 && d2 > 0 && d3 > 0 && 0*d0+0*d1+0*d2+0*d3 == 0
}

// turnInputError names the fault in input that is known to be bad.
func turnInputError(dv [2]float64, mu [4]float64, sigma *[4][4]float64) error {
	firstNotFinite := func(name string, xs []float64) error {
		for i, x := range xs {
			if math.IsNaN(x) || math.IsInf(x, 0) {
				return fmt.Errorf("%s[%d] is %v, and must be finite", name, i, x)
			}
		}
		return nil
	}
	faults := []error{firstNotFinite("the velocity change dv", dv[:]), firstNotFinite("the mean mu", mu[:])}
	for i, row := range sigma {
		faults = append(faults, firstNotFinite(fmt.Sprintf("the covariance sigma[%d]", i), row[:]))
	}
	for _, err := range faults {
		if err != nil {
			return err
		}
	}
	for i, row := range sigma {
		if row[i] <= 0 {
			return fmt.Errorf("the covariance is not positive definite: the variance sigma[%d][%[1]d] is %g", i, row[i])
		}
	}
	if at := asymmetry(sigma); at != [2]int{} {
		i, j := at[0], at[1]
		return fmt.Errorf("the covariance is not symmetric: sigma[%d][%d] is %g, but sigma[%d][%d] is %g", i, j, sigma[i][j], j, i, sigma[j][i])
	}
	return errors.New("the covariance is not positive definite")
}
