package auto

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// faults are the probabilities that any sensor is biased beyond what the
// configuration allows, and that the likeliest one is the only one.
type faults struct {
	any, one float64
	sensor   int
}

// weighCases sets the posteriors, given the variance of a sound sensor's bias.
func (b *biases) weighCases(variance float64) {
	m, count := len(b.score), 1
	if m > 1 {
		count = m + 2
	}
	b.cases = resize(b.cases, count)
	sound := &b.cases[0]
	sound.reset(m)
	for j := range m {
		b.release(sound, j, variance)
	}
	for i := 1; i < count; i++ {
		c := &b.cases[i]
		*c = biasPosterior{append(c.mean[:0], sound.mean...), append(c.cov[:0], sound.cov...), sound.logWeight + math.Log(faultOdds)}
		for j := range m {
			if j == i-1 || i > m {
				b.release(c, j, faultVariance)
			}
		}
		if c.logWeight < sound.logWeight+math.Log(leastCaseOdds) {
			c.logWeight = math.Inf(-1)
		}
	}
	b.mix()
}

// release adds the given variance to the prior on sensor j's bias. That is a
// change of rank one in the posterior p, so nothing is inverted, and a prior
// variance of zero is no special case.
func (b *biases) release(p *biasPosterior, j int, variance float64) {
	if variance == 0 {
		return
	}
	m := len(p.mean)
	// The biases that are already free make up for part of a change in this one.
	row, direction := b.information[j*m:][:m], b.lever[:m]
	for i := range direction {
		direction[i] = -floats.Dot(p.cov[i*m:][:m], row)
	}
	direction[j]++
	score := b.score[j] - floats.Dot(row, p.mean)
	left := variance / (1 + variance*max(floats.Dot(row, direction), 0))
	floats.AddScaled(p.mean, left*score, direction)
	p.addSquare(left, direction)
	p.logWeight += (left*score*score + math.Log(left/variance)) / 2
}

// mix matches one Gaussian to the cases.
func (b *biases) mix() {
	mixed := &b.mixed
	mixed.reset(len(b.score))
	logWeights := make([]float64, 0, 16)
	for _, c := range b.cases {
		logWeights = append(logWeights, c.logWeight)
	}
	mixed.logWeight = floats.LogSumExp(logWeights)
	for _, c := range b.cases {
		weight := math.Exp(c.logWeight - mixed.logWeight)
		floats.AddScaled(mixed.mean, weight, c.mean)
		floats.AddScaled(mixed.cov, weight, c.cov)
	}
	for _, c := range b.cases {
		if weight := math.Exp(c.logWeight - mixed.logWeight); weight > 0 {
			mixed.addSquare(weight, floats.SubTo(b.lever[:len(c.mean)], c.mean, mixed.mean))
		}
	}
}

func (p *biasPosterior) reset(sensors int) {
	*p = biasPosterior{mean: resize(p.mean, sensors), cov: resize(p.cov, sensors*sensors)}
	clear(p.mean)
	clear(p.cov)
}

// addSquare adds f·vvᵀ to the covariance.
func (p *biasPosterior) addSquare(f float64, v []float64) {
	for i := range v {
		floats.AddScaled(p.cov[i*len(v):][:len(v)], f*v[i], v)
	}
}

// blame returns the sensor that the hypotheses agree is at fault, or −1, and
// whether they agree that some sensor is.
func blame(kept []*hypothesis, weights []float64) (sensor int, discord bool) {
	const convincing = 0.9
	sum := faults{sensor: kept[0].faults.sensor}
	for i, h := range kept {
		if sum.any += weights[i] * h.faults.any; h.faults.sensor == sum.sensor {
			sum.one += weights[i] * h.faults.one
		}
	}
	if sum.one < convincing || len(kept[0].bias) < leastToOutvote {
		sum.sensor = -1
	}
	return sum.sensor, sum.any > convincing
}
