package fix_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/fix"
)

// bruteForce returns the posterior for independent errors, on a polar grid about
// the observers. It follows the package's documentation, and shares no code.
func bruteForce(bearings []fix.Bearing, sigma float64) (places []r2.Vec, masses []float64) {
	var centre r2.Vec
	var spread2, total float64
	for _, b := range bearings {
		centre = r2.Add(centre, r2.Scale(1/float64(len(bearings)), b.From))
	}
	for _, b := range bearings {
		spread2 += r2.Norm2(r2.Sub(b.From, centre)) / float64(len(bearings))
	}
	scale := max(math.Sqrt(spread2), 100)
	for r := 2.0; r < 1e6; r *= 1.04 {
		for angle := 0.0; angle < 2*math.Pi-1e-9; angle += 2 * degree {
			x := r2.Add(centre, polar(angle, r))
			var xx, xy, yy float64
			for _, b := range bearings {
				d := r2.Sub(x, b.From)
				d = r2.Scale(1/(r2.Norm2(d)+0.15*0.15*scale*scale), d)
				xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
			}
			mass := r * r * (math.Sqrt(max(xx*yy-xy*xy, 0))/float64(len(bearings)) + 0.1*scale*math.Pow(r*r+scale*scale, -1.5))
			for _, b := range bearings {
				mass *= 0.985*distuv.Normal{Sigma: sigma}.Prob(filter.WrapAngle(b.Angle-aim(b.From, x, 0).Angle)) + 0.015/(2*math.Pi)
			}
			places, masses, total = append(places, x), append(masses, mass), total+mass
		}
	}
	for i := range masses {
		masses[i] /= total
	}
	return places, masses
}

// encloses counts windings, so that a hole cancels the outline around it.
func encloses(outlines [][]r2.Vec, x r2.Vec) bool {
	var windings int
	for _, outline := range outlines {
		for i, b := range outline[1:] {
			a := outline[i]
			switch left := r2.Cross(r2.Sub(b, a), r2.Sub(x, a)) > 0; {
			case a.Y <= x.Y && x.Y < b.Y && left:
				windings++
			case b.Y <= x.Y && x.Y < a.Y && !left:
				windings--
			}
		}
	}
	return windings == 1
}

func TestAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 0))
	for trial := range 12 {
		bearings := collars(false)(rng)
		f := locate(t, bearings, told(20, 0))
		region := f.Region()
		var inCircle, inRegion float64
		var pull r2.Vec // is zero at the spatial median
		places, masses := bruteForce(bearings, 20*degree)
		for i, x := range places {
			pull = r2.Add(pull, r2.Scale(masses[i], r2.Unit(r2.Sub(x, f.Place))))
			if distance(x, f.Place) <= f.Radius {
				inCircle += masses[i]
			}
			if masses[i] > 1e-8 && encloses(region, x) {
				inRegion += masses[i]
			}
		}
		if r2.Norm(pull) > 0.03 || math.Abs(inCircle-0.95) > 0.01 || math.Abs(inRegion-0.95) > 0.015 {
			t.Errorf("trial %d: the pull is %.3f; the circle holds %.3f, and the region %.3f", trial, r2.Norm(pull), inCircle, inRegion)
		}
	}
}

func TestTheRegionOfMirrorBearingsHasTwoParts(t *testing.T) {
	bearings := transect(40, 0.1*degree, 0, true)(rand.New(rand.NewPCG(8, 0)))
	f := locate(t, bearings, told(0.1, 0))
	line := bearings[0].From.X
	ghost := r2.Vec{X: 2*line - f.Place.X, Y: f.Place.Y}
	if region := f.Region(); len(region) != 2 || !encloses(region, f.Place) || !encloses(region, ghost) || encloses(region, r2.Vec{X: line}) {
		t.Errorf("%d outlines", len(region))
	}
}
