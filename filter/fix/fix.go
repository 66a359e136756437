package fix

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A Bearing is a line from an observer towards the target.
type Bearing struct {
	From  r2.Vec
	Angle float64
	// If Mirrored, the target is either along Angle or along Mirror.
	Mirror   float64
	Mirrored bool
	// Noise is the standard deviation of this bearing's scatter, if it is known
	// apart from the others'.
	Noise float64
	// Time is optional. It orders the bearings, and shows up a target that moves.
	Time float64
	// Sensor tells apart the instruments, each with a shared error of its own.
	Sensor        int
	PositionError filter.PositionError
}

// Options hold what is known beforehand. The zero value is nothing.
type Options struct {
	// BearingNoise is the standard deviation of the scatter, and BiasError that
	// of the shared error. Without BearingNoise, whatever is zero is estimated.
	// With it, a zero BiasError states that the errors are independent.
	BearingNoise, BiasError float64
	// Range is a first guess at the distance from the first bearing's place,
	// and RangeError its relative error, which is 1 if zero.
	Range, RangeError float64
}

// A Fix is what a group of bearings says of its target's place.
type Fix struct {
	// Status is OK, Unobservable or Untrusted.
	Status filter.Status
	Reason filter.Reason

	// Located means that the fields below are set, whatever the status: some of
	// the lines cross, or there was a first guess.
	Located bool
	// Place is the posterior's spatial median, which has the least expected
	// distance from the target. While mirror bearings leave the side open, it
	// is that of one side.
	Place r2.Vec
	// Radius is that of the circle about Place that holds 95 % of the probability.
	Radius float64
	// Ellipse is about Place, and also holds 95 %.
	Ellipse Ellipse
	// Abeam is the distance off the observer's line, if one sensor took all the
	// bearings along one straight leg. Otherwise it is zero.
	Abeam Interval
	// Outliers lists the bearings that point elsewhere, by their indices.
	Outliers []int
	// BearingNoise and BiasError are the values in use, given or estimated.
	BearingNoise, BiasError float64

	group  *group
	noises []weighted[noise]
}

// An Ellipse has two semi-axes, the major along Orientation, from 0 to π.
type Ellipse struct{ Major, Minor, Orientation float64 }

// An Interval is a median, and the central 95 % of the probability.
type Interval struct{ Median, Low, High float64 }

// Locate returns the fix from one target's bearings, in any order. Bearings
// that give no place are no error: the fix's status says so. The error names
// a bearing or an option that is out of range.
func Locate(bearings []Bearing, o Options) (Fix, error) {
	fixes, err := LocateAll([][]Bearing{bearings}, o)
	if err != nil {
		return Fix{}, err
	}
	return fixes[0], nil
}

// LocateAll is [Locate] for several targets whose bearings were taken alike.
// The noise is estimated, or checked, from all of them together. It uses every
// core, and its results do not depend on how many there are.
func LocateAll(groups [][]Bearing, o Options) ([]Fix, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	all := make([]*group, len(groups))
	for i, bearings := range groups {
		looks := make([]look, len(bearings))
		for j, b := range bearings {
			if err := b.validate(); err != nil {
				return nil, fmt.Errorf("group %d, bearing %d: %w", i+1, j+1, err)
			}
			looks[j] = look{Bearing: b, count: 1, index: j}
		}
		all[i] = newGroup(looks, o)
	}
	fixes, models := make([]Fix, len(all)), assessErrors(all, o)
	var workers sync.WaitGroup
	cores := min(runtime.GOMAXPROCS(0), len(all))
	for first := range cores {
		workers.Go(func() {
			for i := first; i < len(all); i += cores {
				fixes[i], _ = solve(all[i], models[i], o)
			}
		})
	}
	workers.Wait()
	return fixes, nil
}

func (b *Bearing) validate() error {
	o := filter.Observation{Time: b.Time, Bearing: b.Angle, Noise: b.Noise, Ownship: filter.Cartesian{Position: b.From}, PositionError: b.PositionError}
	if b.Mirrored && !(math.Abs(b.Mirror) < math.Inf(1)) {
		return errors.New("the mirror bearing must be finite")
	}
	return o.Validate(math.Inf(-1))
}

func (o Options) validate() error {
	c := filter.DefaultConfig()
	c.BearingNoise, c.BiasError = cmp.Or(o.BearingNoise, c.BearingNoise), o.BiasError
	c.Range, c.RangeError = cmp.Or(o.Range, c.Range), cmp.Or(o.RangeError, c.RangeError)
	return c.Validate()
}
