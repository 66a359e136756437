package scenario

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/util/tomlfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A dimension reads one kind of quantity from a file, within limits.
type dimension struct {
	parse  tomlfile.Parser // nil for a plain number
	unit   float64         // in which messages speak
	symbol string
}

var (
	plain           = dimension{nil, 1, ""}
	seconds         = dimension{units.ParseSeconds, 1, " s"}
	metres          = dimension{units.ParseLength, 1, " m"}
	metresPerSecond = dimension{units.ParseSpeed, 1, " m/s"}
	degrees         = dimension{units.ParseAngle, units.Degree, "°"}
)

// read returns the quantity at key, or 0 if there is none.
func (d dimension) read(t tomlfile.Table, key string, lo, hi float64) float64 {
	switch {
	case !t.Has(key):
		return 0
	case d.parse == nil:
		return d.within(t, key, t.Number(key, 0), lo, hi)
	}
	return d.within(t, key, t.Quantity(key, 0, d.parse), lo, hi)
}

// readVector returns the pair at key, or zeros if there is none.
func (d dimension) readVector(t tomlfile.Table, key string, limit float64) r2.Vec {
	x, y := t.Pair(key, d.parse)
	return r2.Vec{X: d.within(t, key, x, -limit, limit), Y: d.within(t, key, y, -limit, limit)}
}

func (d dimension) within(t tomlfile.Table, key string, x, lo, hi float64) float64 {
	if !(lo <= x && x <= hi) {
		t.Failf(key, "is %.9g%s, but must be from %.9g to %.9g%s", x/d.unit, d.symbol, lo/d.unit, hi/d.unit, d.symbol)
	}
	return x
}
