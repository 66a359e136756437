package gsf

import (
	"math"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/internal/fixed"
	"github.com/logpolar-go/logpolar/filter/internal/polar"
)

// rule is five-point Gauss-Hermite quadrature, centre first. Parts placed by it
// have the first nine moments of the Gaussian that they replace.
var rule = [...]struct{ node, weight float64 }{
	{0, 8.0 / 15},
	{-1.3556261799742659, 0.22207592200561263}, {1.3556261799742659, 0.22207592200561263},
	{-2.8569700138728056, 0.011257411327720689}, {2.8569700138728056, 0.011257411327720689},
}

// handedOver is the share of the variance along the cause that a split moves
// from within the parts to between them. More would leave gaps in their sum.
const handedOver = 0.85

// split returns parts with the weight, mean and covariance of c, each narrower
// in the combination of coordinates given by cause. They lie along the line on
// which the other coordinates regress on that one.
func (c *component) split(cause fixed.Vector) (parts [len(rule)]component) {
	stride := fixed.Apply(&c.Cov, &cause)
	scale := math.Sqrt(handedOver / fixed.Dot(&cause, &stride))
	for i := range stride {
		stride[i] *= scale
	}
	narrow := *c
	narrow.addOuter(-1, &stride)
	for k, point := range rule {
		part := component{Gaussian: narrow.Gaussian, logWeight: c.logWeight + math.Log(point.weight)}
		for i := range stride {
			part.Mean[i] += point.node * stride[i]
		}
		part.Mean[polar.Bearing] = filter.WrapAngle(part.Mean[polar.Bearing])
		parts[k] = part
	}
	return parts
}

// refine splits the components that h strains, the most urgent first, and
// their parts in turn. It reports whether it finished within room components.
func refine[H nonlinearity](m *mixture, h H, room int) bool {
	assess := func(c *component) { c.urgency = c.importance() * h.strain(&c.Gaussian) }
	for i := range m.components {
		assess(&m.components[i])
	}
	for {
		var worst *component
		urgency := 1.0
		for i := range m.components {
			if c := &m.components[i]; c.urgency > urgency {
				worst, urgency = c, c.urgency
			}
		}
		if worst == nil {
			return true
		}
		if len(m.components)+len(rule)-1 > room {
			return false
		}
		parts := worst.split(h.cause(&worst.Gaussian))
		*worst = parts[0]
		assess(worst)
		for _, part := range parts[1:] {
			m.components = append(m.components, part)
			assess(&m.components[len(m.components)-1])
		}
	}
}
