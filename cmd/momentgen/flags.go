package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/gen"
)

type options struct {
	gen.Request
	folder    string
	model     string // the file
	example   string
	orders    []string
	latex     bool
	verbosity int
	version   bool
}

// aliases maps seaweed's other spellings to the flags that they stand for.
func aliases() map[string]string {
	return map[string]string{
		"n": "N", "highest-order": "N", "moment-order": "N", "moment": "order",
		"output-folder": "o", "output-module": "o", "run-parallel": "num-parallel", "verbose": "v",
	}
}

func (o *options) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("momentgen", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Func("N", "", totalOrder(&o.MaxOrder))
	flags.Func("min-order", "", totalOrder(&o.MinOrder))
	flags.Func("order", "", func(s string) error {
		o.orders = append(o.orders, s) // How many exponents it needs depends on the model.
		return nil
	})
	flags.Func("model", "", func(s string) error {
		if o.model != "" || s == "" {
			return errors.New("give one model file")
		}
		o.model = s
		return nil
	})
	flags.Func("example", "", func(s string) (err error) {
		o.example, err = example(s)
		return err
	})
	flags.BoolVar(&o.Kernels, "kernels", false, "")
	flags.BoolVar(&o.Batch, "batch", false, "")
	flags.Func("kind", "", lowerCase(&o.Kind))
	flags.Func("coords", "", lowerCase(&o.Coords))
	flags.Func("lang", "", lowerCase(&o.Language))
	flags.StringVar(&o.Package, "package", "", "")
	flags.BoolVar(&o.latex, "latex", false, "")
	flags.BoolVar(&o.Standalone, "standalone", false, "")
	flags.Func("width", "", func(s string) (err error) {
		o.Width, err = parseWidth(s)
		return err
	})
	flags.Func("o", "", func(s string) error {
		o.folder = s
		return checkFolder(s)
	})
	flags.IntVar(&o.Workers, "num-parallel", 0, "")
	for _, name := range []string{"v", "vv", "vvv"} {
		flags.BoolFunc(name, "", func(s string) error {
			on, err := strconv.ParseBool(s)
			if on {
				o.verbosity += len(name)
			}
			return err
		})
	}
	flags.BoolVar(&o.version, "version", false, "")
	for alias, name := range aliases() {
		flags.Var(flags.Lookup(name).Value, alias, "")
	}
	return flags
}

func parse(args []string) (options, error) {
	var o options
	flags := o.flags()
	if err := flags.Parse(detachOrders(args)); err != nil || o.version {
		return o, err
	}
	if err := cmp.Or(o.readModel(), o.readOrders()); err != nil {
		return o, err
	}
	switch {
	case flags.Arg(0) == "help":
		return o, flag.ErrHelp
	case filepath.Ext(flags.Arg(0)) == ".model":
		return o, fmt.Errorf("unexpected argument %q: a model file follows -model", flags.Arg(0))
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q: there are only flags, as in -order 0,3,0,0 -o DIR", flags.Arg(0))
	case o.example != "" && flags.NFlag() > 1:
		return o, errors.New("-example only prints a model: save it in a file, and give that to -model")
	case o.example != "":
		return o, nil
	case o.Model != nil && o.Coords != "":
		return o, errors.New("-coords is for the turn only: a model has its own coordinates")
	case o.latex && o.Language != "" && o.Language != gen.LaTeX:
		return o, fmt.Errorf("-latex gives equations instead of code, so it cannot go with -lang %s", o.Language)
	case o.latex:
		o.Language = gen.LaTeX
	case o.Standalone && o.Language != gen.LaTeX:
		return o, errors.New("-standalone needs -latex")
	case o.MaxOrder == 0 && len(o.orders) == 0 && !o.Kernels && !o.Batch && o.Language != gen.LaTeX:
		return o, errors.New("nothing to generate: give -N, -order, -kernels, -batch or -latex")
	}
	if o.folder == "-" {
		o.folder = ""
	}
	o.OneFile = o.folder == ""
	if o.Package == "" && o.isGo() {
		o.Package = packageIn(o.folder)
	}
	return o, cmp.Or(o.checkBatch(), o.Check())
}

// detachOrders rewrites -N5, which seaweed accepts, as -N=5.
func detachOrders(args []string) []string {
	attached := regexp.MustCompile(`^(-[Nn])(\d+)$`)
	detached := make([]string, len(args))
	for i, arg := range args {
		detached[i] = attached.ReplaceAllString(arg, "$1=$2")
	}
	return detached
}

func lowerCase[S ~string](word *S) func(string) error {
	return func(s string) error {
		*word = S(strings.ToLower(s))
		return nil
	}
}

// checkFolder refuses to make a folder with a name that was surely meant for a file.
func checkFolder(path string) error {
	if path == "" {
		return errors.New("the folder has no name")
	}
	if _, err := os.Stat(path); err != nil && slices.Contains([]string{".go", ".py", ".c", ".h", ".m", ".tex"}, filepath.Ext(path)) {
		return fmt.Errorf("it names a folder; for a single file, leave it out and redirect the output with > %s", path)
	}
	return nil
}

func totalOrder(n *int) func(string) error {
	return func(s string) (err error) {
		switch *n, err = strconv.Atoi(s); {
		case *n > gen.OrderLimit:
			return fmt.Errorf("the total order is past the limit of %d", gen.OrderLimit)
		case err != nil || *n < 1:
			return fmt.Errorf("a total order is a whole number from 1 to %d", gen.OrderLimit)
		}
		return nil
	}
}

// parseWidth converts a length such as 8.8cm to TeX's points, which a bare
// number is in. It keeps two decimals, since the file's banner repeats it.
func parseWidth(s string) (float64, error) {
	const inch = 72.27
	size := 1.0
	for unit, points := range map[string]float64{"pt": 1, "in": inch, "cm": inch / 2.54, "mm": inch / 25.4} {
		if number, ok := strings.CutSuffix(s, unit); ok {
			s, size = number, points
			break
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(s), 64)
	if err != nil || !(n > 0) {
		return 0, errors.New("a width is a positive length such as 252pt, 3.5in, 8.8cm or 88mm")
	}
	return max(math.Round(100*n*size), 1) / 100, nil
}

func (o options) isGo() bool { return cmp.Or(o.Language, gen.Go) == gen.Go }

func (o options) destination(f gen.File) string {
	if o.folder == "" {
		return "standard output"
	}
	return filepath.Join(o.folder, f.Name)
}
