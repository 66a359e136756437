package slip

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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

// pointsOf also returns the unit of departed, and half the length of the mean line, in metres.
func pointsOf(series []tma.Measurement) (points []point, scale float64, run r2.Vec) {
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
	return points, scale, r2.Scale(1/spread, trend)
}

// A line is a target on one leg or two, in modified polar form. Its inverse
// range may be zero, so that a log with no range is no special case.
type line [residual]float64

// The parts of a line, and of a row. Velocities are relative, and over the range.
const (
	turnTime = iota // of the target's manoeuvre; 1 if it makes none
	changeX         // of velocity, at that time
	changeY
	direction // the bearing at the middle time
	velocityX
	velocityY
	inverseRange // at the middle time
	residual
)

// A row holds a bearing's derivatives by the parts of a line, and then its residual.
type row [residual + 1]float64

// row linearises a point's bearing, or the nearer of its two. Sight is the unit
// vector on x[direction].
func (x *line) row(sight r2.Vec, p *point) (d row) {
	u := r2.Vec{X: sight.X + x[velocityX]*p.time - x[inverseRange]*p.departed.X, Y: sight.Y + x[velocityY]*p.time - x[inverseRange]*p.departed.Y}
	var since, slope float64 // the time on the second leg, counted from the middle, and its derivative
	if p.time > x[turnTime] {
		since, slope = p.time-x[turnTime], -1
	}
	if x[turnTime] < 0 {
		since, slope = since+x[turnTime], slope+1
	}
	u.X, u.Y = u.X+x[changeX]*since, u.Y+x[changeY]*since
	bearing := geo.Direction(u)
	r := filter.WrapAngle(p.bearings[0] - bearing)
	if p.mirrored() {
		if other := filter.WrapAngle(p.bearings[1] - bearing); math.Abs(other) < math.Abs(r) {
			r = other
		}
	}
	across := r2.Scale(1/(r2.Norm2(u)+1e-9), r2.Vec{X: u.Y, Y: -u.X})
	return row{
		slope * (across.X*x[changeX] + across.Y*x[changeY]), across.X * since, across.Y * since,
		r2.Cross(across, sight), across.X * p.time, across.Y * p.time, -r2.Dot(across, p.departed), r,
	}
}

// normal holds the upper triangle of normal equations: the products of rows.
type normal [residual + 1]row

func (n *normal) add(weight float64, d *row) {
	for i := range d {
		if w := weight * d[i]; w != 0 {
			for j := i; j < len(d); j++ {
				n[i][j] += w * d[j]
			}
		}
	}
}

// eliminate is Gaussian elimination of the first parts, with Marquardt's damping.
func (n *normal) eliminate(parts int, damping float64) {
	for i := range residual {
		n[i][i] += damping*n[i][i] + 1e-9
	}
	for i := range parts {
		for j := i + 1; j < len(n); j++ {
			if share := n[i][j] / n[i][i]; share != 0 {
				for k := j; k < len(n); k++ {
					n[j][k] -= share * n[i][k]
				}
			}
		}
	}
}

// solve returns the least-squares step, whose last part is at least floor, and
// the sum of squares that is left.
func (n normal) solve(damping, floor float64) (step line, squares float64) {
	const last = inverseRange
	n.eliminate(last, damping)
	step[last] = max(n[last][residual]/n[last][last], floor)
	for i := last - 1; i >= 0; i-- {
		step[i] = n[i][residual]
		for j := i + 1; j < len(step); j++ {
			step[i] -= n[i][j] * step[j]
		}
		step[i] /= n[i][i]
	}
	return step, max(0, n[residual][residual]-2*step[last]*n[last][residual]+step[last]*step[last]*n[last][last])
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
	sight := geo.Polar(x[direction], 1)
	for i := 0; i < len(points); i += stride {
		d := x.row(sight, &points[i])
		z := 1 + d[residual]*d[residual]/(outlying*outlying)
		if loss.add(z); n != nil {
			n.add(1/z, &d)
		}
	}
	// A heavy-tailed ridge holds down velocities that the bearings leave free.
	const ridge = 4 * units.Degree * units.Degree
	velocities, z := [...]int{changeX, changeY, velocityX, velocityY}, 1.0
	for _, i := range velocities {
		z += x[i] * x[i]
	}
	for _, i := range velocities {
		if weight := ridge / float64(stride) / z; n != nil {
			n[i][i], n[i][residual] = n[i][i]+weight, n[i][residual]-weight*x[i]
		}
	}
	return loss.value() + ridge/float64(stride)*math.Log(z)/(outlying*outlying)
}

// refine is Levenberg–Marquardt, by reweighted least squares.
func (x *line) refine(points []point, stride int) (loss float64) {
	var n normal
	loss, damping := x.loss(points, stride, &n), 1e-4 // With less, the first step may leap along the line of sight.
	for range 20 {
		var at normal
		next, _ := n.solve(damping, -x[inverseRange])
		floats.Add(next[:], x[:])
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

// through returns the line that solves the pseudo-linear equations of some
// points' first bearings, with any manoeuvre at a given time.
func through(points []point, time float64) line {
	reference := points[(len(points)-1)/2].bearings[0]
	along, across := geo.Polar(reference, 1), geo.Polar(reference+math.Pi/2, 1)
	var n normal
	for _, p := range points {
		k, since := geo.Polar(p.bearings[0]+math.Pi/2, 1), max(0, p.time-time)+min(0, time)
		n.add(1, &row{0, k.X * since, k.Y * since, r2.Dot(k, across), k.X * p.time, k.Y * p.time, -r2.Dot(k, p.departed), -r2.Dot(k, along)})
	}
	x, _ := n.solve(1e-4, 0)
	aside := x[direction]
	floats.Scale(1/math.Hypot(1, aside), x[:])
	x[turnTime], x[direction] = time, reference+math.Atan(aside)
	return x
}

// keepingStation returns the line that stays on the middle bearing, at the given inverse range.
func keepingStation(points []point, inverse float64) line {
	return line{turnTime: 1, direction: points[len(points)/2].bearings[0], inverseRange: inverse}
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
		for sides := range choices {
			var anchors [4]point
			for i, share := range shares {
				anchors[i] = points[int(share*float64(n-1))]
				anchors[i].bearings[0] = anchors[i].bearings[sides>>i&1]
			}
			x := through(anchors[:], 1)
			starts = append(starts, start{x, x.loss(points, stride, nil)})
		}
	}
	best := func(a, b start) int { return cmp.Compare(a.loss, b.loss) }
	slices.SortFunc(starts, best)
	// A steady bearing draws the pseudo-linear equations to a collision, so it is a start too.
	starts = append(starts[:1+choices/8], start{line: keepingStation(points, 0)})
	for i := range starts {
		starts[i].loss = starts[i].refine(points, stride)
	}
	x := slices.MinFunc(starts, best).line
	x.refine(points, 1)
	return x
}

// fitTurn returns the best line with a manoeuvre, sought at several times from the
// pseudo-linear solution and from a target that keeps station at the usual inverse range.
func fitTurn(points []point, usual float64) (best line) {
	least, stride := math.Inf(1), 1+len(points)/64
	for _, time := range [...]float64{-0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75} {
		for _, x := range [...]line{through(points, time), keepingStation(points, usual)} {
			x[turnTime] = time
			if loss := x.refine(points, stride); loss < least {
				best, least = x, loss
			}
		}
	}
	best.refine(points, 1)
	return best
}
