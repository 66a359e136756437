package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// cPrinter writes C99: a source file and a header for each kind, and for the kernels.
type cPrinter struct{ Request }

// name gives the kernels a prefix, as their names are too common for C's one name space.
func (p cPrinter) name(f function) string {
	if f.results != nil {
		return p.subject().name() + "_" + f.snakeName()
	}
	return f.snakeName()
}

func (p cPrinter) prototype(f function) string {
	var parameters []string
	for _, in := range f.inputs {
		parameters = append(parameters, "const double "+naming.Element(in.name, in.shape...))
	}
	result := "double"
	for _, r := range f.results {
		parameters, result = append(parameters, "double "+cResult(r)), "void"
	}
	return fmt.Sprintf("%s %s(%s)", result, p.name(f), strings.Join(parameters, ", "))
}

// cResult returns the declarator of a result, which is also how a single number is assigned.
func cResult(r array) string {
	if r.shape == nil {
		return "*" + r.name
	}
	return naming.Element(r.name, r.shape...)
}

func cTarget(c cell) string { return cResult(array{c.array, c.index}) }

func cComment(lines []string) string {
	return strings.ReplaceAll("/* "+strings.Join(lines, "\n * ")+" */\n", " * \n", " *\n")
}

func (p cPrinter) function(f function) (string, error) {
	opening, f := f.opening()
	program := f.compile()
	var body strings.Builder
	if f.vanishesWith != nil {
		fmt.Fprintf(&body, "    if (%s == 0.0) {\n", f.guard())
		for _, r := range f.results {
			fmt.Fprintf(&body, "        %s = 0.0;\n", cResult(r))
		}
		body.WriteString("        return;\n    }\n")
	}
	body.WriteString(syntax{"if (%s >= 1.0) {", "/* %s */", "} else {", "}", "return;", true, p.steps}.text(opening))
	body.WriteString(p.steps(f, program.Steps))

	var unused string
	for _, parameter := range names(f.inputs) {
		if !strings.Contains(body.String(), parameter+"[") {
			unused += "    (void)" + parameter + ";\n"
		}
	}
	return cComment(f.comment(p.name(f), program)) + p.prototype(f) + "\n{\n" + unused + body.String() + "}\n", nil
}

const cTable = `    const double numbers[] = {
NUMBERS    };
    static const int steps[] = {
STEPS    };
    precise registers[REGISTERS];
    return evaluate_precisely(registers, numbers, steps, steps + sizeof steps/sizeof *steps);
`

func (p cPrinter) steps(f function, steps []sym.Step) string {
	if f.precise {
		return tabulate(steps).text(cTable, "        ", "", (*sym.Code).String)
	}
	var b strings.Builder
	for _, step := range steps {
		switch {
		case step.Variable != "":
			fmt.Fprintf(&b, "    const double %s = %s;\n", step.Variable, step.Value)
		case f.results == nil:
			fmt.Fprintf(&b, "    return %s;\n", step.Value)
		case step.Result == len(f.cells):
			fmt.Fprintf(&b, "    %s;\n", p.retry(f, step.Value))
		default:
			fmt.Fprintf(&b, "    %s = %s;\n", cTarget(f.cells[step.Result]), step.Value)
		}
	}
	return b.String()
}

func (p cPrinter) files(moments, kernels []printed) ([]File, error) {
	if p.OneFile {
		all := slices.Concat(moments, kernels)
		return []File{{p.Kind.stem() + "s.c", p.source(p.conventions()+"\n"+p.declarations(all, false), all)}}, nil
	}
	var files []File
	add := func(name string, functions []printed) {
		if len(functions) > 0 {
			files = append(files,
				File{name + ".h", p.header(name, functions)},
				File{name + ".c", p.source("#include \""+name+".h\"\n", functions)})
		}
	}
	add(p.Kind.stem()+"s", moments)
	add("kernels", kernels)
	return files, nil
}

func (p cPrinter) conventions() string { return cComment(wrap(p.subject().conventions())) }

func (p cPrinter) source(declarations string, functions []printed) []byte {
	parts := []string{p.banner("/* ", " */"), "#include <math.h>\n", declarations}
	if slices.ContainsFunc(functions, printed.isPrecise) {
		parts = append(parts, cEvaluator)
	}
	for _, f := range functions {
		if f.needsWide() {
			parts = append(parts, p.wide(f.function))
		}
		parts = append(parts, f.text)
	}
	return []byte(strings.Join(parts, "\n"))
}

func (p cPrinter) header(name string, functions []printed) []byte {
	guard := "MOMENTGEN_" + strings.ToUpper(name) + "_H"
	if p.Model != nil { // One program may include the kernels of several models.
		guard += "_" + p.Model.name()
	}
	return []byte(strings.Join([]string{
		p.banner("/* ", " */"),
		p.conventions(),
		"#ifndef " + guard + "\n#define " + guard + "\n",
		"#ifdef __cplusplus\nextern \"C\" {\n#endif\n",
		p.declarations(functions, true),
		"#ifdef __cplusplus\n}\n#endif\n",
		"#endif\n",
	}, "\n"))
}

// declarations returns the prototypes, with or without the comments that their definitions have.
func (p cPrinter) declarations(functions []printed, comments bool) string {
	declarations := make([]string, len(functions))
	for i, f := range functions {
		declarations[i] = p.prototype(f.function) + ";\n"
		if comments {
			comment, _, _ := strings.Cut(f.text, p.prototype(f.function))
			declarations[i] = comment + declarations[i]
		}
	}
	if comments {
		return strings.Join(declarations, "\n")
	}
	return strings.Join(declarations, "")
}
