package solution

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A Score sets a track's rows against the truth.
type Score struct {
	// Last is the latest row with a truth, if its HasTruth is set.
	Last Row
	// OK counts the rows that are ok and have a truth. Of those, InInterval have
	// it in the range's interval and InRegion in the 95 % region, and Squares
	// sums their squared position errors.
	OK, InInterval, InRegion int
	Squares                  float64
}

func (s *Score) add(r *Row) {
	if !r.HasTruth || r.TrueRange() == 0 {
		return
	}
	if s.Last = *r; r.Status != filter.OK {
		return
	}
	miss := r.Miss()
	s.OK, s.Squares = s.OK+1, s.Squares+miss*miss
	if r.IntervalHolds() {
		s.InInterval++
	}
	if r.RegionHolds() {
		s.InRegion++
	}
}

// TrueRange returns the range of the truth, which the row must have.
func (r *Row) TrueRange() float64 { return r2.Norm(r2.Sub(r.Truth.Position, r.Frame.Position)) }

// Miss returns the distance from the estimated target to the truth.
func (r *Row) Miss() float64 { return r2.Norm(r2.Sub(r.Target().Position, r.Truth.Position)) }

// IntervalHolds reports whether the true range is in the 95 % interval.
func (r *Row) IntervalHolds() bool {
	low, high := r.RangeInterval()
	return low <= r.TrueRange() && r.TrueRange() <= high
}
