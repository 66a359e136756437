package highprec

import (
	"math"
	"math/rand/v2"
)

// A Family draws priors of one kind.
type Family struct {
	Name string
	Draw func(*rand.Rand) Prior
}

// Families returns ordinary priors, and those on which closed forms tend to cancel.
func Families() []Family {
	tracking := shape{
		distance: span{500, 3e5}, speed: span{0.5, 40}, rate: span{1e-6, 1e-2},
		bearingSD: span{1e-5, 0.02}, rateSD: span{1e-8, 1e-3}, logRangeSD: span{1e-3, 1}, slack: span{1e-3, 1},
	}
	family := func(name string, change func(*shape)) Family {
		s := tracking
		change(&s)
		return Family{name, s.draw}
	}
	return []Family{
		family("tracking", func(*shape) {}),
		family("near", func(s *shape) {
			s.distance, s.rate, s.bearingSD, s.rateSD = span{0.05, 10}, span{0.01, 2}, span{0.01, 0.6}, span{0.01, 1}
		}),
		family("vague", func(s *shape) { s.bearingSD, s.logRangeSD = span{0.2, 2.5}, span{0.3, 1.5} }),
		family("converged", func(s *shape) {
			s.bearingSD, s.rateSD, s.logRangeSD = span{1e-8, 1e-4}, span{1e-11, 1e-6}, span{1e-8, 1e-3}
		}),
		family("correlated", func(s *shape) { s.slack = span{1e-12, 1e-3} }),
		family("badly scaled", func(s *shape) {
			s.distance, s.bearingSD, s.rateSD, s.logRangeSD = span{0.1, 1e7}, span{1e-7, 1}, span{1e-10, 10}, span{1e-7, 1}
		}),
		family("tiny turn", func(s *shape) { s.speed = span{1e-30, 1e-3} }),
		family("aligned", func(s *shape) { s.aligned, s.rate = true, span{1e-12, 1e-6} }),
	}
}

// A span is a range of positive numbers, drawn evenly in the logarithm.
type span struct{ low, high float64 }

func (s span) draw(r *rand.Rand) float64 { return s.low * math.Pow(s.high/s.low, r.Float64()) }

type shape struct {
	distance, speed, rate         span
	bearingSD, rateSD, logRangeSD span
	slack                         span // roughly the least eigenvalue of the correlations
	aligned                       bool // the turn is along or across the line of sight, so one rate has no mean kick
}

func (s shape) draw(r *rand.Rand) Prior {
	bearing, course := math.Pi*(2*r.Float64()-1), 2*math.Pi*r.Float64()
	if s.aligned {
		course = bearing + float64(r.IntN(4))*math.Pi/2
	}
	speed := s.speed.draw(r)
	p := Prior{
		DV: [2]float64{speed * math.Sin(course), speed * math.Cos(course)},
		Mu: [4]float64{bearing, s.rate.draw(r) * r.NormFloat64(), s.rate.draw(r) * r.NormFloat64(), math.Log(s.distance.draw(r))},
	}

	// The variables share up to three sources of error, and each has a little of its own.
	var loads [4][7]float64
	sources, own := 1+r.IntN(3), math.Sqrt(s.slack.draw(r))
	for k, sd := range []span{s.bearingSD, s.rateSD, s.rateSD, s.logRangeSD} {
		loads[k][3+k] = own
		norm := own
		for j := range sources {
			loads[k][j] = r.NormFloat64()
			norm = math.Hypot(norm, loads[k][j])
		}
		scale := sd.draw(r) / norm
		for j := range loads[k] {
			loads[k][j] *= scale
		}
	}
	for i := range loads {
		for k := range loads {
			for j := range loads[k] {
				p.Sigma[i][k] += loads[i][j] * loads[k][j]
			}
		}
	}
	return p
}
