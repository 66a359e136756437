package estimator_test

import (
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
)

func TestAStillTargetIsHonouredOrRefused(t *testing.T) {
	eachEstimator(t, func(t *testing.T, name string) {
		s, observations := estimator.Defaults(name), easyRun().Observations[:5]
		s.Still = true
		smoothed, err := estimator.Smooth(name, s, observations)
		if name != estimator.Default {
			if _, newErr := estimator.New(name, s); err == nil || newErr == nil || !strings.Contains(err.Error(), "still") {
				t.Errorf("got %v and %v", err, newErr)
			}
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range append(track(t, name, s, observations), smoothed...) {
			if e.Speed() > 1e-9 {
				t.Errorf("the target moves at %g m/s", e.Speed())
			}
		}
	})
}
