package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// pythonPrinter writes a package with the interface of seaweed's
// post_manoeuvre. It is one file, so it is replaced whole or not at all.
type pythonPrinter struct{ Request }

const pythonPrelude = `from math import cos, exp, expm1, sin, sqrt


def _floats(values, name, shape):
    """Return a list, tuple or NumPy array as lists of floats, or raise ValueError."""

    def convert(values, shape):
        if not shape:
            return float(values)
        if len(values) != shape[0]:
            raise TypeError
        return [convert(value, shape[1:]) for value in values]

    try:
        return convert(values.tolist() if hasattr(values, "tolist") else values, shape)
    except TypeError:
        raise ValueError(f"{name} must hold real numbers, in the shape {shape}") from None
`

// pythonParameters lists the inputs. The turn's first has seaweed's name for it.
func pythonParameters(inputs []array) []string {
	all := names(inputs)
	if all[0] == "dv" {
		all[0] = "delta_v"
	}
	return all
}

// pythonInputs returns the function that checks and converts the arguments.
func pythonInputs(inputs []array) string {
	parameters, checks := pythonParameters(inputs), make([]string, len(inputs))
	for i, name := range parameters {
		checks[i] = fmt.Sprintf("_floats(%s, %[1]q, %s)", name, pythonTuple(inputs[i].shape))
	}
	return fmt.Sprintf("def _inputs(%s):\n    return %s\n", strings.Join(parameters, ", "), strings.Join(checks, ", "))
}

func pythonTuple(ns []int) string {
	if len(ns) == 1 {
		return fmt.Sprintf("(%d,)", ns[0])
	}
	return "(" + naming.JoinInts(ns, ", ") + ")"
}

const pythonLookUps = `orders = [list(order) for order in _functions]


def moment(orders):
    """Return the function for one of the orders, or raise KeyError."""
    return _functions[tuple(orders)][0]


def latex(orders):
    """Return the function that gives one order's equation, or raise KeyError."""
    return _functions[tuple(orders)][1]


def get_orders_n(n, orders, what):
    """Map each of the orders whose total is n to its "python" or its "latex" function."""
    if what not in ("python", "latex"):
        raise ValueError(f'what must be "python" or "latex", not {what!r}')
    find = moment if what == "python" else latex
    return {tuple(order): find(order) for order in orders if sum(order) == n}
`

func docstring(indent string, lines []string) string {
	text := indent + `"""` + lines[0] + "\n"
	for _, line := range lines[1:] {
		text += strings.TrimRight(indent+line, " ") + "\n"
	}
	return text + indent + `"""` + "\n"
}

func (p pythonPrinter) function(f function) (string, error) {
	opening, f := f.opening()
	steps := pythonSteps
	if f.loss != nil {
		steps, f.loss = pythonWideSteps, nil
	}
	program := f.compile()
	var b strings.Builder
	parameters := strings.Join(pythonParameters(f.inputs), ", ")
	fmt.Fprintf(&b, "def %s(%s):\n", f.snakeName(), parameters)
	b.WriteString(docstring("    ", f.comment(f.snakeName(), program)))
	fmt.Fprintf(&b, "    %s = _inputs(%s)\n", strings.Join(names(f.inputs), ", "), parameters)

	for _, r := range f.results {
		fmt.Fprintf(&b, "    %s = %s\n", r.name, pythonZeros(r.shape))
	}
	finish := "return " + strings.Join(names(f.results), ", ")
	if f.vanishesWith != nil {
		fmt.Fprintf(&b, "    if %s == 0.0:\n        %s\n", f.guard(), finish)
	}
	b.WriteString(syntax{"if %s >= 1.0:", "# %s", "else:", "", finish, true, pythonSteps}.text(opening))
	b.WriteString(steps(f, program.Steps))
	if f.results != nil {
		return b.String() + "    " + finish + "\n", nil
	}

	fmt.Fprintf(&b, "\n\ndef %s():\n", pythonName("latex", f.order))
	fmt.Fprintf(&b, "    \"\"\"Return the equation of %s, for LaTeX's display mode.\"\"\"\n", f.snakeName())
	fmt.Fprintf(&b, "    return r\"\"\"%s\"\"\"\n", p.equation(f, program))
	return b.String(), nil
}

// maxDisplayed is the most operations in a model's formula that Python also gives as LaTeX.
// A longer one is taller than any box that TeX can make, and would only treble the package.
const maxDisplayed = 10_000

// equation returns the LaTeX for one moment, or where to find it.
func (p pythonPrinter) equation(f function, program sym.Program) string {
	if p.Model == nil || program.Operations <= maxDisplayed {
		return latexPrinter(p).display(f)
	}
	return fmt.Sprintf(`%s \text{ is too long for one display: use \texttt{momentgen -latex -kind %s -order %s}.}`,
		p.Model.leftSide(f.kind, f.order), f.kind, naming.JoinInts(f.order, ","))
}

func pythonSteps(f function, steps []sym.Step) string {
	if f.precise {
		return tabulate(steps).text("    return _evaluate_precisely(REGISTERS, (\nNUMBERS    ), (\nSTEPS    ))\n", "        ", "", (*sym.Code).String)
	}
	var b strings.Builder
	for _, step := range steps {
		switch {
		case step.Variable != "":
			fmt.Fprintf(&b, "    %s = %s\n", step.Variable, step.Value)
		case f.results == nil:
			fmt.Fprintf(&b, "    return %s\n", step.Value)
		default:
			fmt.Fprintf(&b, "    %s = %s\n", f.cells[step.Result].target(), step.Value)
		}
	}
	return b.String()
}

func pythonName(stem string, q []int) string { return stem + "_" + orderName(q) }

func pythonZeros(shape []int) string {
	if len(shape) == 0 {
		return "0.0"
	}
	return fmt.Sprintf("[%s for _ in range(%d)]", pythonZeros(shape[1:]), shape[0])
}

func (p pythonPrinter) files(moments, kernels []printed) ([]File, error) {
	s := p.subject()
	about := fmt.Sprintf("The %ss of %s.\n\n%s", p.Kind.noun(), s.about(), strings.Replace(s.conventions(), ". dv is the", ". delta_v is the", 1))

	var table strings.Builder
	if p.Kind != Raw {
		table.WriteString("# Code written for raw moments finds these under the same names.\n")
		for _, m := range moments {
			fmt.Fprintf(&table, "%s = %s\n", pythonName("moment", m.order), m.snakeName())
		}
		table.WriteString("\n")
	}
	table.WriteString("_functions = {\n")
	for _, m := range moments {
		fmt.Fprintf(&table, "    %s: (%s, %s),\n", pythonTuple(m.order), m.snakeName(), pythonName("latex", m.order))
	}
	table.WriteString("}\n\n" + pythonLookUps)

	prelude := pythonPrelude + "\n\n" + pythonInputs(s.inputs())
	if slices.ContainsFunc(kernels, printed.needsWide) {
		prelude = pythonWideImport + prelude + "\n\n" + pythonWideArithmetic
	}
	if slices.ContainsFunc(moments, printed.isPrecise) {
		prelude = "import decimal\n" + prelude + "\n\n" + pythonEvaluator
	}
	head := p.banner("# ", "") + docstring("", wrap(about)) + "\n" + prelude
	parts := slices.Concat([]string{head}, texts(moments), texts(kernels), []string{table.String()})
	return []File{{"__init__.py", []byte(strings.Join(parts, "\n\n"))}}, nil
}
