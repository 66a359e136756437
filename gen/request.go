package gen

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
)

// Language selects the form of the output. The zero value means [Go].
type Language string

// The languages.
const (
	Go     Language = "go"
	Python Language = "python"
	C      Language = "c"
	MATLAB Language = "matlab"
	LaTeX  Language = "latex"
)

// DefaultWidth is that of one IEEE column, in points.
const DefaultWidth = 252

// maxFunctions is the most orders in a range.
const maxFunctions = 5000

const minWidth, maxWidth = 150, 5000

// A Request says what to generate. It needs at least one of MaxOrder, Orders, Kernels
// and Batch, except for LaTeX, which otherwise gives the paper's equations, or a model's means and covariances.
type Request struct {
	MinOrder, MaxOrder int     // every order with a total in this range; MinOrder defaults to 1
	Orders             []Order // further orders
	Kernels            bool    // the functions that compute many results together
	Batch              bool    // for Go: those for many priors at once, whose names start with Batch if Kernels is set too

	// Model, if not nil, takes the place of the turn. Exponents gives further
	// orders as Orders does, but with one exponent for each of its outputs.
	Model     *Model
	Exponents [][]int

	Kind     Kind
	Coords   Coords
	Language Language

	Package    string  // for Go; the default is "generated"
	Standalone bool    // for LaTeX: a whole document
	Width      float64 // for LaTeX, in points; the default is DefaultWidth
	OneFile    bool    // put everything in one file, where Go and C would have several

	// These do not change the output.
	Workers  int            // how many functions are printed at once; 0 means one for each core
	Progress func(Progress) // if not nil, is called at the start and after each function, never concurrently
}

// Progress tells how many of the functions are finished.
type Progress struct {
	Name        string // of the latest; empty at the start
	Done, Total int
}

// Check returns the error that [Generate] would give for a bad request, without generating anything.
func (r Request) Check() error {
	_, err := r.complete()
	return err
}

// complete checks r and returns its canonical form: with the defaults filled
// in, and with all further orders in Exponents, sorted and holding only what the range does not.
func (r Request) complete() (Request, error) {
	if r.Model != nil && r.Model.file.Values == nil {
		return Request{}, errors.New("the model is empty: make it with ParseModel")
	}
	if r.Model != nil && r.Coords == MPC {
		return Request{}, errors.New("the coordinates are for the turn only: a model has its own")
	}
	r.Exponents = slices.Clone(r.Exponents)
	for _, q := range r.Orders {
		r.Exponents = append(r.Exponents, q[:])
	}
	r.Orders = nil
	r.Kind, r.Coords, r.Language = cmp.Or(r.Kind, Raw), cmp.Or(r.Coords, LPC), cmp.Or(r.Language, Go)
	if err := cmp.Or(r.Kind.check(), r.Coords.check(), r.checkLanguage(), r.checkBatch(), r.checkOrders()); err != nil {
		return Request{}, err
	}
	if r.Workers < 0 {
		return Request{}, fmt.Errorf("the number of parallel jobs is %d, and cannot be negative", r.Workers)
	}
	r.MinOrder, r.Width, r.Package = max(r.MinOrder, 1), cmp.Or(r.Width, DefaultWidth), cmp.Or(r.Package, "generated")
	r.Exponents = slices.DeleteFunc(r.Exponents, func(q []int) bool { return r.MinOrder <= naming.TotalOf(q) && naming.TotalOf(q) <= r.MaxOrder })
	slices.SortFunc(r.Exponents, naming.CompareOrders)
	r.Exponents = slices.CompactFunc(r.Exponents, slices.Equal)
	return r, nil
}

func (r Request) checkLanguage() error {
	switch {
	case !slices.Contains([]Language{Go, Python, C, MATLAB, LaTeX}, r.Language):
		return fmt.Errorf("unknown language %q: choose go, python, c, matlab or latex", string(r.Language))
	case r.Package != "" && r.Language != Go:
		return errors.New("a package name is for Go only")
	case r.Package != "" && (!token.IsIdentifier(r.Package) || r.Package == "_"):
		return fmt.Errorf("%q is not a name that a Go package can have", r.Package)
	case r.Language == MATLAB && r.OneFile && (r.Kernels || r.MaxOrder > 0 || len(r.Exponents) > 1):
		return errors.New("MATLAB keeps each function in a file of its own, so several need a folder")
	case r.Standalone && r.Language != LaTeX:
		return errors.New("a standalone document is for LaTeX only")
	case r.Kernels && r.Language == LaTeX:
		return errors.New("the kernels are code, and have no LaTeX form")
	case r.Width != 0 && r.Language != LaTeX && r.Language != Python:
		return errors.New("a width is for LaTeX only, on its own or inside Python")
	case r.Width != 0 && !(minWidth <= r.Width && r.Width <= maxWidth):
		return fmt.Errorf("the width is %gpt, and must be from %dpt to %dpt", r.Width, minWidth, maxWidth)
	}
	return nil
}

func (r Request) checkOrders() error {
	outputs := r.subject().outputs()
	for _, q := range r.Exponents {
		if len(q) != len(outputs) {
			return fmt.Errorf("order %s: an order has one exponent for each of the outputs %s", naming.JoinInts(q, ","), tuple(outputs))
		}
		if err := checkOrder(q); err != nil {
			return fmt.Errorf("order %s: %w", naming.JoinInts(q, ","), err)
		}
	}
	switch {
	case r.MaxOrder > OrderLimit:
		return fmt.Errorf("the highest order, %d, is past the limit of %d", r.MaxOrder, OrderLimit)
	case r.MinOrder < 0 || r.MaxOrder < 0:
		return errors.New("a total order cannot be negative")
	case r.MinOrder > r.MaxOrder:
		return fmt.Errorf("the lowest order, %d, needs a highest order at least as great", r.MinOrder)
	case r.MaxOrder == 0 && len(r.Exponents) == 0 && !r.Kernels && !r.Batch && r.Language != LaTeX:
		return errors.New("nothing to generate: name at least one order")
	case countOrders(len(outputs), r.MinOrder, r.MaxOrder) > maxFunctions:
		return fmt.Errorf("%d outputs have more than the limit of %d orders up to %d: name those that you need", len(outputs), maxFunctions, r.MaxOrder)
	}
	return nil
}

// orders lists all that a complete request asks for.
func (r Request) orders() [][]int {
	n := len(r.subject().outputs())
	orders := append(ordersOf(n, r.MinOrder, r.MaxOrder), r.Exponents...)
	if r.isSummary() {
		if orders = ordersOf(n, 1, 2); r.Model == nil {
			orders = append(orders, []int{0, 3, 0, 0}) // Theorems 1 and 2, and the appendix
		}
	}
	slices.SortFunc(orders, naming.CompareOrders)
	return orders
}

// isSummary reports whether r asks for LaTeX, and names no order.
func (r Request) isSummary() bool {
	return r.Language == LaTeX && r.MaxOrder == 0 && len(r.Exponents) == 0
}

func (r Request) wantsKernels() bool { return r.Kernels || r.Batch }

// command returns the shortest momentgen command for a complete request.
func (r Request) command() string {
	words := []string{"momentgen"}
	flag := func(wanted bool, flag ...string) {
		if wanted {
			words = append(words, flag...)
		}
	}
	if r.Model != nil {
		words = append(words, "-model", r.Model.word())
	}
	flag(r.MaxOrder > 0, "-N", strconv.Itoa(r.MaxOrder))
	flag(r.MinOrder > 1, "-min-order", strconv.Itoa(r.MinOrder))
	for _, q := range r.Exponents {
		words = append(words, "-order", naming.JoinInts(q, ","))
	}
	flag(r.Kernels, "-kernels")
	flag(r.Batch, "-batch")
	flag(r.Kind != Raw, "-kind", string(r.Kind))
	flag(r.Coords != LPC, "-coords", string(r.Coords))
	flag(r.Language != Go && r.Language != LaTeX, "-lang", string(r.Language))
	flag(r.Language == Go, "-package", r.Package)
	flag(r.Language == LaTeX, "-latex")
	flag(r.Standalone, "-standalone")
	flag(r.Width != DefaultWidth, "-width", strconv.FormatFloat(r.Width, 'f', -1, 64))
	return strings.Join(words, " ")
}

// banner returns the comment that starts every file, in the given delimiters.
func (r Request) banner(opening, closing string) string {
	return opening + marker + closing + "\n" + opening + "Command: " + r.command() + closing + "\n"
}
