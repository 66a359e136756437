package tma

import (
	"errors"
	"fmt"
	"math"
)

// ErrOutOfOrder is the error for a time before the latest one.
//
// One time that is wrongly far ahead would make all the rest late. So when two
// in a row fall between the latest and the one before it, the latest is
// withdrawn as mistyped, and only the first of the two is refused.
var ErrOutOfOrder = errors.New("time goes backwards")

// A clockGuard applies that rule. The zero value is ready.
type clockGuard struct {
	started          bool
	previous, latest float64
	disputed         bool // the last time offered lay between them
}

// check returns an error for a time that must be refused, and otherwise says
// whether the latest must first be withdrawn.
func (g *clockGuard) check(time float64) (withdraw bool, err error) {
	if !g.started || time >= g.latest {
		g.disputed = false
		return false, nil
	}
	between := time > g.previous
	if between && g.disputed {
		g.latest, g.disputed = g.previous, false
		return true, nil
	}
	g.disputed = between
	return false, fmt.Errorf("%w, from %.15g s to %.15g s", ErrOutOfOrder, g.latest, time)
}

// advance records a time that was taken, and reports whether it is a new one.
func (g *clockGuard) advance(time float64) bool {
	if !g.started {
		g.started, g.latest = true, math.Inf(-1)
	}
	if time == g.latest {
		return false
	}
	g.previous, g.latest = g.latest, time
	return true
}
