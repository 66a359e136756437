package gen

import "fmt"

// Kind selects what is derived. The zero value means [Raw].
type Kind string

// The kinds of moment.
const (
	Raw      Kind = "raw"
	Central  Kind = "central"
	Cumulant Kind = "cumulant"
)

func (k Kind) check() error {
	if k != Raw && k != Central && k != Cumulant {
		return fmt.Errorf("unknown kind %q: choose raw, central or cumulant", string(k))
	}
	return nil
}

// stem returns the word that starts the names of this kind of function.
func (k Kind) stem() string {
	if k == Raw {
		return "moment"
	}
	return string(k)
}

// noun returns what one of this kind is called.
func (k Kind) noun() string {
	if k == Cumulant {
		return "cumulant"
	}
	return string(k) + " moment"
}

// Coords selects the coordinates in which the state is Gaussian before the
// turn. The zero value means [LPC].
type Coords string

// The coordinate systems. They differ in the fourth variable.
const (
	LPC Coords = "lpc" // log-polar: the logarithm of the range
	MPC Coords = "mpc" // modified polar: the inverse of the range
)

func (c Coords) check() error {
	if c != LPC && c != MPC {
		return fmt.Errorf("unknown coordinates %q: choose lpc or mpc", string(c))
	}
	return nil
}
