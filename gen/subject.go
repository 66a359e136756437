package gen

import (
	"iter"
	"slices"

	"github.com/logpolar-go/logpolar/gen/internal/typeset"
)

// A subject is the map whose moments are printed. It tells the printers all that they know of it.
type subject interface {
	name() string        // an identifier, which starts the kernels' names in C
	inputs() []array     // the arguments of every function
	outputs() []string   // the names of the variables whose moments are taken
	about() string       // follows "The raw moments of"
	conventions() string // explains the arguments, for the head of a file

	// For LaTeX.
	notation() typeset.Notation
	leftSide(kind Kind, q []int) typeset.Formula // says which moment an equation gives
	introduction(r Request) string               // the sentences that lead to the equations

	// functions derives the moments of those orders, and after them any kernels. It returns how many there are.
	functions(r Request, orders [][]int) (iter.Seq[function], int, error)
}

func (r Request) subject() subject {
	if r.Model != nil {
		return r.Model
	}
	return r.Coords
}

// The turn is the subject of its coordinates.

func (Coords) name() string { return "turn" }

func (Coords) inputs() []array {
	return []array{{"dv", []int{2}}, {"mu", []int{4}}, {"sigma", []int{4, 4}}}
}

func (Coords) outputs() []string { return []string{"x0", "x1", "x2", "x3"} }

func (Coords) about() string { return "a bearings-only target's state after the ownship turns" }

func (c Coords) conventions() string {
	fourth := "log-range"
	if c == MPC {
		fourth = "inverse range"
	}
	return "The state (x0, x1, x2, x3) is the bearing, bearing rate, scaled range rate and " + fourth + ". " +
		"Before the turn it is Gaussian, with mean mu and covariance sigma, of which only the lower triangle is read. " +
		"dv is the change in the ownship's velocity, east and north. Every result describes the state after the turn."
}

// functions derives each order only when it is wanted, since high ones take long.
func (c Coords) functions(r Request, orders [][]int) (iter.Seq[function], int, error) {
	var joint []function
	if r.wantsKernels() {
		joint = c.kernels()
	}
	return func(yield func(function) bool) {
		d := newDerivation(c)
		for _, q := range orders {
			if !yield(d.single(r.Kind, q)) {
				return
			}
		}
		slices.Values(joint)(yield)
	}, len(orders) + len(joint), nil
}
