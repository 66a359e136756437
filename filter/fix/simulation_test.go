package fix_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
)

const degree = math.Pi / 180

func polar(bearing, distance float64) r2.Vec {
	return r2.Vec{X: distance * math.Sin(bearing), Y: distance * math.Cos(bearing)}
}

func aim(from, at r2.Vec, miss float64) fix.Bearing {
	return fix.Bearing{From: from, Angle: math.Atan2(at.X-from.X, at.Y-from.Y) + miss}
}

func distance(a, b r2.Vec) float64 { return r2.Norm(r2.Sub(a, b)) }

// A world draws bearings of a target at the origin.
type world func(*rand.Rand) []fix.Bearing

var origin r2.Vec

func between(rng *rand.Rand, low, high float64) float64 { return low + (high-low)*rng.Float64() }

// ring has n observers on an arc about the target, with Gaussian errors.
func ring(n int, arc, scale, sigma float64) world {
	return func(rng *rand.Rand) (all []fix.Bearing) {
		start := between(rng, 0, 2*math.Pi)
		for i := range n {
			from := polar(start+arc*(float64(i)+between(rng, -0.2, 0.2))/float64(n-1), scale*between(rng, 0.6, 1.4))
			all = append(all, aim(from, origin, sigma*rng.NormFloat64()))
		}
		return all
	}
}

// lopsided has one observer beside the target, and two far off together.
func lopsided(rng *rand.Rand) []fix.Bearing {
	near := aim(polar(between(rng, 40, 140)*degree, between(rng, 20, 70)), origin, 10*degree*rng.NormFloat64())
	far := func() fix.Bearing {
		return aim(polar(between(rng, -30, 30)*degree, between(rng, 300, 700)), origin, 10*degree*rng.NormFloat64())
	}
	return []fix.Bearing{near, far(), far()}
}

// collars are three or four hand-held bearings with heavy-tailed errors of 20°.
// If neat, the observer keeps the neatest of several tries.
func collars(neat bool) world {
	return func(rng *rand.Rand) []fix.Bearing {
		places := ring(3+rng.IntN(2), between(rng, 70, 220)*degree, between(rng, 150, 450), 0)(rng)
		var best []fix.Bearing
		for try := 0; try == 0 || neat && try < 4; try++ {
			all := slices.Clone(places)
			for i := range all {
				// Student's t with four degrees of freedom has variance 2.
				t := rng.NormFloat64() / math.Sqrt((rng.ExpFloat64()+rng.ExpFloat64())/2)
				all[i].Angle += 20 * degree * t / math.Sqrt2
			}
			if best == nil || untidiness(all) < untidiness(best) {
				best = all
			}
		}
		return best
	}
}

// crossLines returns the place with the least squared distance from the lines.
func crossLines(all []fix.Bearing) r2.Vec {
	var xx, xy, yy, x, y float64
	for _, b := range all {
		n := polar(b.Angle+math.Pi/2, 1)
		d := r2.Dot(n, b.From)
		xx, xy, yy, x, y = xx+n.X*n.X, xy+n.X*n.Y, yy+n.Y*n.Y, x+d*n.X, y+d*n.Y
	}
	return r2.Scale(1/(xx*yy-xy*xy), r2.Vec{X: yy*x - xy*y, Y: xx*y - xy*x})
}

func untidiness(all []fix.Bearing) (sum float64) {
	x := crossLines(all)
	for _, b := range all {
		sum += math.Pow(filter.WrapAngle(b.Angle-aim(b.From, x, 0).Angle), 2)
	}
	return sum
}

// sonobuoys are four that drift, each with 4° of scatter and 4 % of outliers
// about an error of 8°, which wanders with the given correlation from one bearing
// to the next.
func sonobuoys(correlation float64, named bool) world {
	return func(rng *rand.Rand) (all []fix.Bearing) {
		buoys := ring(4, between(rng, 120, 270)*degree, 2000, 0)(rng)
		drift := polar(between(rng, 0, 2*math.Pi), between(rng, 2, 15))
		var shared [4]float64
		for step := range 20 {
			for k, buoy := range buoys {
				keep := correlation * float64(min(step, 1))
				shared[k] = keep*shared[k] + math.Sqrt(1-keep*keep)*8*degree*rng.NormFloat64()
				b := aim(r2.Add(buoy.From, r2.Scale(float64(step), drift)), origin, shared[k]+4*degree*rng.NormFloat64())
				if rng.Float64() < 0.04 {
					b.Angle = between(rng, 0, 2*math.Pi)
				}
				if named {
					b.Sensor = k
				}
				all = append(all, b)
			}
		}
		return all
	}
}

// transect runs north past the target, with mirror bearings if asked, and a
// steady error.
func transect(n int, sigma, bias float64, mirrored bool) world {
	return func(rng *rand.Rand) (all []fix.Bearing) {
		abeam := between(rng, 200, 2000) * float64(1-2*rng.IntN(2))
		start, steady := between(rng, -2500, -500), bias*rng.NormFloat64()
		for i := range n {
			b := aim(r2.Vec{X: abeam, Y: start + 3000*float64(i)/float64(n-1)}, origin, steady+sigma*rng.NormFloat64())
			if mirrored {
				b.Angle, b.Mirror, b.Mirrored = math.Abs(b.Angle), -math.Abs(b.Angle), true
			}
			all = append(all, b)
		}
		return all
	}
}

// car drives round a corner. One bearing in six is of a reflector, or of nothing.
func car(rng *rand.Rand) (all []fix.Bearing) {
	at, course := polar(between(rng, 0, 2*math.Pi), between(rng, 800, 2000)), between(rng, 0, 2*math.Pi)
	reflector := polar(between(rng, 0, 2*math.Pi), 1500)
	for i := range 60 {
		if i == 30 {
			course += math.Pi / 2
		}
		at = r2.Add(at, polar(course, 50))
		b := aim(at, origin, 4*degree*rng.NormFloat64())
		switch rng.IntN(12) {
		case 0:
			b = aim(at, reflector, 4*degree*rng.NormFloat64())
		case 1:
			b.Angle = between(rng, 0, 2*math.Pi)
		}
		all = append(all, b)
	}
	return all
}

// drifting adds an error of 4° that changes slowly along the route, with the
// given correlation from one bearing to the next.
func drifting(w world, correlation float64) world {
	return func(rng *rand.Rand) []fix.Bearing {
		all, shared := w(rng), rng.NormFloat64()
		for i := range all {
			shared = correlation*shared + math.Sqrt(1-correlation*correlation)*rng.NormFloat64()
			all[i].Angle += 4 * degree * shared
		}
		return all
	}
}

// spoilt turns the first few bearings into outliers.
func spoilt(w world, outliers int) world {
	return func(rng *rand.Rand) []fix.Bearing {
		all := w(rng)
		for _, i := range rng.Perm(len(all))[:outliers] {
			all[i].Angle += between(rng, 30, 330) * degree
		}
		return all
	}
}

// A score is how some fixes of the origin did. Its shares are from 0 to 1.
type score struct {
	ok, inside, okInside, inEllipse, inAbeam float64
	miss, ruler, radius                      float64 // medians; ruler is the miss of crossLines
	scatter, shared                          float64 // medians, in degrees
	reasons                                  map[filter.Reason]int
}

func (s score) String() string {
	return fmt.Sprintf("ok %.3f, inside %.3f (of ok %.3f), ellipse %.3f, abeam %.3f; miss %.4g m (ruler %.4g m), radius %.4g m; noise %.2f° and %.2f°; %v",
		s.ok, s.inside, s.okInside, s.inEllipse, s.inAbeam, s.miss, s.ruler, s.radius, s.scatter, s.shared, s.reasons)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// try draws logs of several groups each, and scores their fixes.
func try(t *testing.T, w world, logs, groupsEach int, o fix.Options) score {
	t.Helper()
	rng := rand.New(rand.NewPCG(11, 0))
	s := score{reasons: map[filter.Reason]int{}}
	var misses, rulers, radii, scatters, shareds []float64
	count := func(share *float64, yes bool) {
		if yes {
			*share++
		}
	}
	for range logs {
		groups := make([][]fix.Bearing, groupsEach)
		for i := range groups {
			groups[i] = w(rng)
			for j := range groups[i] {
				groups[i][j].Time = float64(j)
			}
		}
		fixes, err := fix.LocateAll(groups, o)
		if err != nil {
			t.Fatal(err)
		}
		for i, f := range fixes {
			if s.reasons[f.Reason]++; !f.Located {
				continue
			}
			miss, abeam := r2.Norm(f.Place), math.Abs(groups[i][0].From.X)
			along := r2.Dot(f.Place, polar(f.Ellipse.Orientation, 1))
			across := r2.Cross(f.Place, polar(f.Ellipse.Orientation, 1))
			count(&s.ok, f.Status == filter.OK)
			count(&s.inside, miss <= f.Radius)
			count(&s.okInside, f.Status == filter.OK && miss <= f.Radius)
			count(&s.inEllipse, math.Hypot(along/f.Ellipse.Major, across/f.Ellipse.Minor) <= 1)
			count(&s.inAbeam, f.Abeam.Low <= abeam && abeam <= f.Abeam.High)
			misses, rulers, radii = append(misses, miss), append(rulers, r2.Norm(crossLines(groups[i]))), append(radii, f.Radius)
			scatters, shareds = append(scatters, f.BearingNoise/degree), append(shareds, f.BiasError/degree)
		}
	}
	located := float64(len(misses))
	s.okInside, s.ok = s.okInside/max(s.ok, 1), s.ok/float64(logs*groupsEach)
	s.inside, s.inEllipse, s.inAbeam = s.inside/located, s.inEllipse/located, s.inAbeam/located
	s.miss, s.ruler, s.radius, s.scatter, s.shared = median(misses), median(rulers), median(radii), median(scatters), median(shareds)
	t.Log(s)
	return s
}

// told returns options from degrees.
func told(sigma, bias float64) fix.Options {
	return fix.Options{BearingNoise: sigma * degree, BiasError: bias * degree}
}
