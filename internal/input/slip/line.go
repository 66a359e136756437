package slip

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A point is a measurement, scaled for fitting.
type point struct {
	time     float64    // from −1 to 1
	departed r2.Vec     // the sensor from its own mean line, of unit mean square
	bearings [2]float64 // on the map; the same twice if there is no mirror
}

func (p point) mirrored() bool { return p.bearings[0] != p.bearings[1] }

// pointsOf also returns the unit of departed, in metres.
func pointsOf(series []tma.Measurement) (points []point, scale float64) {
	points = make([]point, len(series))
	first, last, n := series[0].Time, series[len(series)-1].Time, float64(len(series))
	var mean, trend r2.Vec
	var middle, spread float64
	for i := range series {
		m, p := &series[i], &points[i]
		*p = point{2*(m.Time-first)/(last-first) - 1, r2.Sub(m.Position, series[0].Position), [2]float64{m.Bearing - m.Frame.North, m.Bearing - m.Frame.North}}
		if m.Mirrored {
			p.bearings[1] = m.Mirror - m.Frame.North
		}
		mean, middle = r2.Add(mean, r2.Scale(1/n, p.departed)), middle+p.time/n
	}
	for _, p := range points {
		trend, spread = r2.Add(trend, r2.Scale(p.time-middle, p.departed)), spread+(p.time-middle)*(p.time-middle)
	}
	for i := range points {
		p := &points[i]
		p.departed = r2.Sub(p.departed, r2.Add(mean, r2.Scale((p.time-middle)/spread, trend)))
		scale += r2.Norm2(p.departed) / n
	}
	scale = max(math.Sqrt(scale), 1)
	for i := range points {
		points[i].departed = r2.Scale(1/scale, points[i].departed)
	}
	return points, scale
}

// A line is a target at constant velocity, in modified polar form: the bearing
// at the middle time, the relative velocity over the range, and the inverse
// range. The last may be zero, so that a log with no range is no special case.
type line [4]float64

const inverseRange = 3

// residual returns a point's bearing, or the nearer of its two, less that of
// the line; and the derivatives of the line's. Sight is the unit vector on x[0].
func (x *line) residual(sight r2.Vec, p *point) (float64, [4]float64) {
	u := r2.Vec{X: sight.X + x[1]*p.time - x[3]*p.departed.X, Y: sight.Y + x[2]*p.time - x[3]*p.departed.Y}
	bearing := geo.Direction(u)
	r := filter.WrapAngle(p.bearings[0] - bearing)
	if p.mirrored() {
		if other := filter.WrapAngle(p.bearings[1] - bearing); math.Abs(other) < math.Abs(r) {
			r = other
		}
	}
	across := r2.Scale(1/(r2.Norm2(u)+1e-9), r2.Vec{X: u.Y, Y: -u.X})
	return r, [4]float64{r2.Cross(across, sight), across.X * p.time, across.Y * p.time, -r2.Dot(across, p.departed)}
}

// normal holds normal equations: the products of four derivatives and a residual.
type normal [5][5]float64

func (n *normal) add(weight float64, row *[5]float64) {
	for i := range row {
		w := weight * row[i]
		for j := i; j < len(row); j++ {
			n[i][j] += w * row[j]
		}
	}
}

// solve returns the least-squares step, whose last part is at least floor, and
// the sum of squares that is left. Damping is Marquardt's.
func (n normal) solve(damping, floor float64) (step [4]float64, squares float64) {
	for i := range step {
		n[i][i] += damping*n[i][i] + 1e-9
	}
	for i := range inverseRange {
		for j := i + 1; j < len(n); j++ {
			for k := j; k < len(n); k++ {
				n[j][k] -= n[i][j] * n[i][k] / n[i][i]
			}
		}
	}
	step[3] = max(n[3][4]/n[3][3], floor)
	for i := inverseRange - 1; i >= 0; i-- {
		step[i] = n[i][4]
		for j := i + 1; j < len(step); j++ {
			step[i] -= n[i][j] * step[j]
		}
		step[i] /= n[i][i]
	}
	return step, max(0, n[4][4]-2*step[3]*n[3][4]+step[3]*step[3]*n[3][3])
}

// A logSum adds up the logarithms of numbers that are at least 1, and takes few.
type logSum struct{ sum, excess float64 }

func (s *logSum) add(x float64) {
	if s.excess = (1+s.excess)*x - 1; s.excess > 1e100 {
		*s = logSum{sum: s.value()}
	}
}

func (s *logSum) value() float64 { return s.sum + math.Log1p(s.excess) }

// outlying is the scale of the Cauchy loss: the residual that has half weight.
const outlying = 4 * units.Degree

// loss returns the robust loss over every stride-th point, and adds to n if it is not nil.
func (x *line) loss(points []point, stride int, n *normal) float64 {
	var loss logSum
	sight := geo.Polar(x[0], 1)
	for i := 0; i < len(points); i += stride {
		r, d := x.residual(sight, &points[i])
		z := 1 + r*r/(outlying*outlying)
		if loss.add(z); n != nil {
			n.add(1/z, &[5]float64{d[0], d[1], d[2], d[3], r})
		}
	}
	return loss.value()
}

// refine is Levenberg–Marquardt, by reweighted least squares.
func (x *line) refine(points []point, stride int) (loss float64) {
	var n normal
	loss, damping := x.loss(points, stride, &n), 1e-4 // With less, the first step may leap along the line of sight.
	for range 20 {
		step, _ := n.solve(damping, -x[inverseRange])
		next, at := line{x[0] + step[0], x[1] + step[1], x[2] + step[2], x[3] + step[3]}, normal{}
		after := next.loss(points, stride, &at)
		settled := after < loss && loss-after < loss/100
		if after < loss {
			*x, n, loss, damping = next, at, after, damping/10
		} else {
			damping = max(100*damping, 1e-4)
		}
		if settled {
			break
		}
	}
	return loss
}

// through returns the line through four bearings, from the pseudo-linear equations.
func through(anchors [4]*point, sides int) line {
	reference := anchors[1].bearings[sides>>1&1]
	along, across := geo.Polar(reference, 1), geo.Polar(reference+math.Pi/2, 1)
	var n normal
	for i, p := range anchors {
		k := geo.Polar(p.bearings[sides>>i&1]+math.Pi/2, 1)
		n.add(1, &[5]float64{r2.Dot(k, across), k.X * p.time, k.Y * p.time, -r2.Dot(k, p.departed), -r2.Dot(k, along)})
	}
	x, _ := n.solve(1e-4, 0)
	size := math.Hypot(1, x[0])
	return line{reference + math.Atan(x[0]), x[1] / size, x[2] / size, x[3] / size}
}

// fitLine returns the line that suits the points best. It starts from lines
// through a few sets of four, on every choice of sides, so that neither an
// outlier nor a ghost leads it astray.
func fitLine(points []point) line {
	type start struct {
		line
		loss float64
	}
	n, choices := len(points), 1
	if slices.ContainsFunc(points, point.mirrored) {
		choices = 16
	}
	stride := 1 + n/24
	var starts []start
	for _, shares := range [...][4]float64{{0, 0.33, 0.67, 1}, {0.08, 0.42, 0.58, 0.92}, {0.16, 0.5, 0.75, 0.84}} {
		var anchors [4]*point
		for i, share := range shares {
			anchors[i] = &points[int(share*float64(n-1))]
		}
		for sides := range choices {
			x := through(anchors, sides)
			starts = append(starts, start{x, x.loss(points, stride, nil)})
		}
	}
	best := func(a, b start) int { return cmp.Compare(a.loss, b.loss) }
	slices.SortFunc(starts, best)
	// A steady bearing draws the pseudo-linear equations to a collision, so it is a start too.
	starts = append(starts[:1+choices/8], start{line: line{points[n/2].bearings[0]}})
	for i := range starts {
		starts[i].loss = starts[i].refine(points, stride)
	}
	x := slices.MinFunc(starts, best).line
	x.refine(points, 1)
	return x
}
