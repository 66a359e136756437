package survey

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
	"github.com/logpolar-go/logpolar/filter/geo"
)

// A Score sets the fixes against their true places.
type Score struct {
	// Of the fixes that have a place and a truth, and of the ok ones among
	// them, how many there are and how many hold the truth within their radius.
	Fixes, Held, OK, OKHeld int
	MedianMiss              float64
}

// Score returns the survey's.
func (s *Survey) Score() (score Score) {
	var misses []float64
	for _, g := range s.Groups {
		truth, known := g.Truth()
		if !known || !g.Located {
			continue
		}
		miss, held := r2.Norm(r2.Sub(g.Place, truth)), 0
		if miss <= g.Radius {
			held = 1
		}
		misses, score.Fixes, score.Held = append(misses, miss), score.Fixes+1, score.Held+held
		if g.Status == filter.OK {
			score.OK, score.OKHeld = score.OK+1, score.OKHeld+held
		}
	}
	score.MedianMiss = Median(misses)
	return score
}

// Median sorts the values and returns their median, or zero for none.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// A Calibration is what the true places show of the bearings' errors.
type Calibration struct {
	// Bearings counts those that have a true place, and Outliers those of them
	// that are left out of the figures.
	Bearings, Outliers int
	// Bias is the mean error, and BiasSpread the standard error of that.
	Bias, BiasSpread float64
	// Scatter and Shared are the errors to state for other bearings like these.
	// They are about zero, so they take in the bias. Shared is zero unless
	// bearings were repeated from the same places.
	Scatter, Shared float64
}

// Calibrate measures the errors, by a one-way analysis of variance over sites.
func (s *Survey) Calibrate() (c Calibration) {
	var sites [][]float64
	for _, g := range s.Groups {
		sites = append(sites, g.errorsBySite()...)
	}
	c.Bearings = len(slices.Concat(sites...))
	sites = withoutOutliers(sites)

	var kept, total, within, means, meanSquares, inverseSizes float64
	for _, errors := range sites {
		var sum, squares float64
		for _, e := range errors {
			sum, squares = sum+e, squares+e*e
		}
		n := float64(len(errors))
		kept, total, within = kept+n, total+squares, within+squares-sum*sum/n
		means, meanSquares, inverseSizes = means+sum/n, meanSquares+sum*sum/n/n, inverseSizes+1/n
	}
	if kept == 0 {
		return c
	}
	k := float64(len(sites))
	c.Outliers, c.Bias, c.Scatter = c.Bearings-int(kept), means/k, math.Sqrt(total/kept)
	c.BiasSpread = math.Sqrt(max(meanSquares/k-c.Bias*c.Bias, 0) / max(k-1, 1))

	// The sites' means must be twice as variable as the scatter would make them.
	const fewestRepeats = 5
	if scatter2 := max(within, 0) / (kept - k); kept-k >= max(fewestRepeats, k/2) && meanSquares > 2*scatter2*inverseSizes {
		c.Scatter, c.Shared = math.Sqrt(scatter2), math.Sqrt((meanSquares-scatter2*inverseSizes)/k)
	}
	return c
}

// errorsBySite returns the errors of the bearings that have a true place.
func (g *Group) errorsBySite() (errors [][]float64) {
	var sites sites
	for i, b := range g.Bearings {
		if !g.Sources[i].HasTruth {
			continue
		}
		to := r2.Sub(g.Sources[i].Truth, b.From)
		e := filter.WrapAngle(b.Angle - geo.Direction(to))
		if twin := filter.WrapAngle(b.Mirror - geo.Direction(to)); b.Mirrored && math.Abs(twin) < math.Abs(e) {
			e = twin
		}
		site := sites.of(b, g.Sources[i].Truth)
		if site == len(errors) {
			errors = append(errors, nil)
		}
		errors[site] = append(errors[site], e)
	}
	return errors
}

// sites holds the first bearing from each. A site is one sensor's places that
// lie together, as seen from the target.
type sites []fix.Bearing

// of returns the index of a bearing's site, which it adds if it is new.
func (s *sites) of(b fix.Bearing, target r2.Vec) int {
	const together = 0.15 // of the range
	reach := together * r2.Norm(r2.Sub(target, b.From))
	for i, first := range *s {
		if first.Sensor == b.Sensor && r2.Norm(r2.Sub(first.From, b.From)) <= reach {
			return i
		}
	}
	*s = append(*s, b)
	return len(*s) - 1
}

// Repeats reports whether the group's fix rests on many bearings from each place.
func (g *Group) Repeats() bool {
	const many = 8
	var sites sites
	for _, b := range g.Bearings {
		sites.of(b, g.Place)
	}
	return g.Located && len(g.Bearings) >= many*len(sites)
}

// withoutOutliers leaves out the errors that a fix would: those that are four
// deviations of the rest from zero, or from their site's median.
func withoutOutliers(sites [][]float64) [][]float64 {
	const fewestForMedian = 5
	var sizes, deviations []float64
	centres := make([]float64, len(sites))
	for i, errors := range sites {
		centres[i] = Median(errors)
		for _, e := range errors {
			if sizes = append(sizes, math.Abs(e)); len(errors) >= fewestForMedian {
				deviations = append(deviations, math.Abs(e-centres[i]))
			}
		}
	}
	mostSize, mostDeviation := clip(sizes), clip(deviations)
	for i, errors := range sites {
		sites[i] = slices.DeleteFunc(errors, func(e float64) bool {
			if len(errors) >= fewestForMedian {
				return math.Abs(e-centres[i]) > mostDeviation
			}
			return math.Abs(e) > mostSize
		})
	}
	return slices.DeleteFunc(sites, func(errors []float64) bool { return len(errors) == 0 })
}

// clip returns the least limit, above the upper quartile, that is four times the
// RMS of the sizes within it. So heavy tails count, and outliers do not.
func clip(sizes []float64) float64 {
	const deviations = 4
	slices.Sort(sizes)
	var squares float64
	for i, size := range sizes {
		if limit := deviations * math.Sqrt(squares/float64(i)); i > 3*len(sizes)/4 && size > limit && limit > 0 {
			return limit
		}
		squares += size * size
	}
	return math.Inf(1)
}
