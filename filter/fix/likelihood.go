package fix

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A noise is one hypothesis about the bearings' errors.
type noise struct {
	scatter, shared float64 // standard deviations
	// excess is the share by which the scatter's variance exceeds what is
	// stated, for every bearing alike.
	excess float64
	kind
}

// A kind is how the errors behave, whatever their size.
type kind struct {
	// steady means that a sensor has one shared error, not one for each site.
	steady bool
	// wander makes that error a Gauss-Markov process, whose correlation from a
	// site's first look to its last is about exp(−wander). Taken for a constant, a
	// slow change would pass for parallax.
	wander float64
	// outliers is their share, if it is not outlierShare.
	outliers float64
}

// variance returns that of a look's scatter.
func (n noise) variance(l *look) float64 {
	return (1 + n.excess) * square(cmp.Or(l.Noise, n.scatter)) / l.count
}

// outlierShare is the prior probability that a bearing points anywhere at all.
// It sets how far off one must be to lose its pull, about four deviations, and
// that hardly changes when the true share is several times as large. Among
// buildings or hills the share is more like reflectedShare.
const outlierShare, reflectedShare = 0.015, 0.2

// A shared error has heavy tails too: this share of them are so many times larger.
const faultyShare, faultyFactor = 0.02, 5

// A view is a look compared with a place.
type view struct {
	residual, mirror float64 // the bearing and its twin, less the place's
	slope            r2.Vec  // the gradient of the place's bearing
	inverseRange2    float64
	// inlier is the probability that the look is no outlier, as of the last fit.
	inlier float64
}

// see compares every look with x. It reuses views.
func (g *group) see(x r2.Vec, views []view) []view {
	if views == nil {
		views = make([]view, len(g.looks))
	}
	for i := range g.looks {
		l, v := &g.looks[i], &views[i]
		to := r2.Sub(x, l.From)
		bearing := bearingOf(to)
		v.inverseRange2 = 1 / (r2.Norm2(to) + nearest*nearest)
		v.residual, v.slope = wrap(l.Angle-bearing), r2.Scale(v.inverseRange2, clockwise(to))
		if l.Mirrored {
			v.mirror = wrap(l.Mirror - bearing)
		}
	}
	return views
}

// wrap is [filter.WrapAngle], but quick for the difference of two bearings.
func wrap(angle float64) float64 {
	if angle > math.Pi {
		angle -= 2 * math.Pi
	}
	return filter.WrapAngle(angle)
}

// A quadratic is the Gauss-Newton model of a log-density about a place.
type quadratic struct {
	gradient    r2.Vec
	information symmetric
}

// logLikelihood returns that of the views' place. It adds its derivatives to q,
// unless that is nil.
//
// The shared error is integrated out by a scalar Kalman filter along the looks,
// with each update weighted by the probability that it is no outlier: the
// probabilistic data association filter of Bar-Shalom and Tse. That is exact
// where there is no shared error, and where it is plain which are outliers.
func (g *group) logLikelihood(views []view, n noise, q *quadratic) float64 {
	share := cmp.Or(n.outliers, outlierShare)
	outlier, inlier := share/(2*math.Pi), (1-share)/(math.Sqrt2*math.SqrtPi)
	var bias, biasVariance float64
	var biasSlope r2.Vec
	sum, product := 0.0, 1.0
	for i := range g.looks {
		l, v := &g.looks[i], &views[i]
		fresh := l.newSensor || l.newSite && !n.steady
		if fresh {
			bias, biasVariance, biasSlope = 0, square(n.shared), r2.Vec{}
		} else if n.wander > 0 {
			keep := 1 / (1 + n.wander*l.part)
			bias, biasSlope = keep*bias, r2.Scale(keep, biasSlope)
			biasVariance += (1 - keep*keep) * (square(n.shared) - biasVariance)
		}
		if l.newSite {
			biasVariance += square(l.PositionError.Correlated) * v.inverseRange2
		}
		scatter := n.variance(l) + square(l.PositionError.Independent)*v.inverseRange2/l.count
		innovation, twin := v.residual-bias, v.mirror-bias
		if l.Mirrored && math.Abs(twin) < math.Abs(innovation) {
			innovation, twin = twin, innovation
		}
		densityFor := func(precision float64) float64 {
			density := bell(square(innovation) * precision)
			if l.Mirrored {
				density = (density + bell(square(twin)*precision)) / 2
			}
			return density * inlier * math.Sqrt(precision)
		}
		precision := 1 / (biasVariance + scatter)
		density := densityFor(precision)
		if fresh && n.shared > 0 {
			// The first look decides whether this sensor is one of the faulty.
			faultyPrecision := 1 / (square(faultyFactor)*biasVariance + scatter)
			faulty := faultyShare * densityFor(faultyPrecision)
			if density = (1-faultyShare)*density + faulty; density > 0 {
				precision += (faultyPrecision - precision) * faulty / density
				biasVariance = max(1/precision-scatter, 0)
			}
		}
		v.inlier = density / (density + outlier)
		if product *= density + outlier; product < 1e-200 || product > 1e200 {
			sum, product = sum+math.Log(product), 1
		}

		gain := biasVariance * precision
		if q != nil {
			slope := r2.Add(v.slope, biasSlope)
			q.gradient = r2.Add(q.gradient, r2.Scale(v.inlier*precision*innovation, slope))
			q.information.add(v.inlier*precision, slope)
			biasSlope = r2.Sub(biasSlope, r2.Scale(v.inlier*gain, slope))
		}
		if gain > 0 {
			bias += v.inlier * gain * innovation
			biasVariance += v.inlier * ((1-v.inlier)*square(gain*innovation) - gain*biasVariance)
		}
	}
	return sum + math.Log(product)
}

// bell returns exp(−z²/2), or zero where that is lost beside an outlier's density.
func bell(z2 float64) float64 {
	if z2 > 80 {
		return 0
	}
	return math.Exp(-z2 / 2)
}

// logDensity returns the log of the posterior at x, up to a constant. It
// overwrites views.
func (g *group) logDensity(x r2.Vec, n noise, views []view) float64 {
	return g.logLikelihood(g.see(x, views), n, nil) + g.logPrior(x, views)
}
