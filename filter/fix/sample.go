package fix

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A cloud stands for the posterior: places, with weights that add up to 1.
type cloud []weighted[r2.Vec]

// A proposal is a source of places to try: Student's t with two degrees of
// freedom, in a chart. Its long tails keep the importance weights bounded.
type proposal struct {
	chart
	depth  float64   // of its centre, which is dead ahead
	shape  symmetric // in the chart's coordinates
	points int

	precision symmetric
	height    float64
}

func newProposal(c chart, depth float64, shape symmetric, points int) proposal {
	// The coordinates differ in unit, so the second is measured in 1/depth.
	shape = symmetric{shape.xx, shape.xy * depth, shape.yy * depth * depth}
	return proposal{c, depth, shape, points, shape.inverse(), float64(points) * depth / (2 * math.Pi * math.Sqrt(shape.det()))}
}

// around returns a proposal with the shape of a peak.
func (g *group) around(p *peak, points int) proposal {
	c, depth := g.chartAt(p.place)
	return newProposal(c, depth, p.information.inverse().onto(c.gradients(depth)), points)
}

// along returns a proposal that covers a line, out to infinity.
func (g *group) along(l line, n noise, points int) proposal {
	depth := g.prior.typical()
	width := min(n.variance(&g.looks[l.look])+square(n.shared), 1)
	return newProposal(chart{l.from, l.along}, depth, symmetric{xx: width, yy: 0.5 / square(depth)}, points)
}

// draw appends the proposal's places. They lie on a sunflower's spiral, which
// is far more even than random points, and gives the same fix every time.
func (p *proposal) draw(c cloud, phase float64) cloud {
	const goldenAngle, furthest = 2 * math.Pi / (math.Phi * math.Phi), 1e4 // times the depth
	a := math.Sqrt(p.shape.xx)
	b, d := p.shape.xy/a, math.Sqrt(p.shape.det())/a
	for i := range p.points {
		beyond := (float64(i) + 0.5) / float64(p.points)
		z := r2.Scale(math.Sqrt(2/beyond-2), unit(phase+float64(i)*goldenAngle))
		if inverse := 1 + b*z.X + d*z.Y; inverse > 1/furthest {
			c = append(c, weighted[r2.Vec]{value: p.point(r2.Vec{X: a * z.X, Y: inverse / p.depth})})
		}
	}
	return c
}

// density returns how many of the proposal's places fall in unit area at x.
func (p *proposal) density(x r2.Vec) float64 {
	u := p.coordinates(x)
	if !(u.Y > 0 && u.Y < 1/nearest/nearest) {
		return 0
	}
	return p.height * u.Y * u.Y * u.Y / square(1+p.precision.form(r2.Vec{X: u.X, Y: u.Y*p.depth - 1})/2)
}

// sample integrates the posterior for one noise, with about the given number of
// points, and returns the log of its integral too.
//
// It is multiple importance sampling with Veach's balance heuristic, from the
// peaks and along the lines. If few points carry the weight, the posterior has
// a shape that those missed, and more are drawn about the heaviest.
func (g *group) sample(n noise, points int) (cloud, float64) {
	const rays, faint, patches, rounds = 5, 1e-4, 6, 3
	var fresh, proposals []proposal
	peaks := slices.DeleteFunc(g.peaks(n), func(p weighted[peak]) bool { return p.weight < faint })
	for _, p := range peaks {
		fresh = append(fresh, g.around(&p.value, int(float64(points)*(0.5*p.weight+0.1/float64(len(peaks))))))
	}
	lines := g.lines(rays)
	for _, l := range lines {
		fresh = append(fresh, g.along(l, n, points*4/10/len(lines)))
	}

	views := make([]view, len(g.looks))
	c, densities := make(cloud, 0, points), make([]float64, 0, points)
	for round := 1; ; round++ {
		for _, p := range fresh {
			c, proposals = p.draw(c, float64(len(proposals))+1e3*n.scatter), append(proposals, p)
		}
		for _, point := range c[len(densities):] {
			densities = append(densities, g.logDensity(point.value, n, views))
		}
		logIntegral := c.weigh(densities, proposals)
		if round == rounds || c.effectiveSize() > float64(points)/4 {
			return c, logIntegral
		}
		fresh = fresh[:0]
		for _, x := range resample(c, patches) {
			p := g.peakAt(x, g.see(x, views), n)
			fresh = append(fresh, g.around(&p, points/patches))
		}
	}
}

// weigh sets the weights, and returns the log of the posterior's integral.
func (c cloud) weigh(logDensities []float64, proposals []proposal) float64 {
	for i := range c {
		sum := math.SmallestNonzeroFloat64
		for k := range proposals {
			sum += proposals[k].density(c[i].value)
		}
		c[i].weight = logDensities[i] - math.Log(sum)
	}
	return normalise(c)
}

// effectiveSize is Kish's: how many equal points would be as good.
func (c cloud) effectiveSize() float64 {
	var sum float64
	for _, p := range c {
		sum += square(p.weight)
	}
	return 1 / sum
}

// posterior integrates over the place and the noise. It returns the log of the
// integral for each noise too.
func (g *group) posterior(noises []weighted[noise]) (all cloud, logIntegrals []float64) {
	const points, fewest, negligible = 1400, 280, 1e-6
	for _, n := range noises {
		c, logIntegral := g.sample(n.value, max(int(points*n.weight), fewest))
		for _, p := range c {
			if p.weight > negligible {
				all = append(all, weighted[r2.Vec]{p.value, p.weight * n.weight})
			}
		}
		logIntegrals = append(logIntegrals, logIntegral)
	}
	return all, logIntegrals
}
