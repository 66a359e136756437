package modelfile

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const head = "gaussian a, b\ngiven k\n"

func TestExpressionsMeanWhatTheySay(t *testing.T) {
	const a, b, k = 1.5, -0.25, 3.0
	for text, want := range map[string]float64{
		"-a^2":                       -a * a,
		"2^3^2/k":                    512 / k,
		"a - b - k":                  a - b - k,
		"a/k/2*b":                    a / k / 2 * b,
		"a*-b + +k":                  a*-b + k,
		"k^-2*a^(1+1)":               a * a / (k * k),
		"a^0 + b^1":                  1 + b,
		"1.5e1*.5 + 2.*a":            7.5 + 2*a,
		"(0.1 + 0.2 - 0.3)*1e20":     0,
		"sin(k*a/2 − pi)":            math.Sin(k*a/2 - math.Pi),
		"exp(-(a+b)*sqrt(k))/cos(k)": math.Exp(-(a+b)*math.Sqrt(k)) / math.Cos(k),
		"sin((a - a)*b)":             0,
	} {
		m, err := Parse("f", []byte(head+"y = "+text))
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got, _ := m.Values[0].Eval(map[string]float64{"mu[0]": a, "mu[1]": b, "given[0]": k}); !(math.Abs(got-want) < 1e-13) {
			t.Errorf("%s = %g, want %g", text, got, want)
		}
	}
}

func TestNoWordIsReserved(t *testing.T) {
	m, err := Parse("f", []byte("# Any.\nversion 1\ngaussian let, sin\ngiven pi, gaussian\ngaussian exp\nlet version = sin(sin)*pi\ngiven = version*let\nY = given\ny = exp(exp)"))
	if err != nil {
		t.Fatal(err)
	}
	m.Values = nil
	want := &Model{Inputs: []string{"let", "sin", "exp"}, Blocks: []int{3, 3, 5}, Given: []string{"pi", "gaussian"}, Outputs: []string{"given", "Y", "y"}}
	if diff := cmp.Diff(want, m); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	const text = "# 5° off\x00\ngaussian höhe,\tb\n\ny = höhe*cos(b)  # metres\n"
	want, err := Parse("f", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for i, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, ending := range []string{"\n", "\r\n", "\r", "\u00a0 \n"} {
			data, _ := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", ending)))
			if got, err := Parse("f", data); err != nil || !cmp.Equal(want, got) {
				t.Errorf("encoding %d, ending %q: got %v, %v", i, ending, got, err)
			}
		}
	}
}

func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i+1, i)
	}
	return b.String()
}

// faults maps files to the starts of their errors.
func faults() map[string]string {
	all := map[string]string{
		"":                                    "1:1: the model has no random input",
		"gaussian a\nlet y = a":               "1:1: the model has no output",
		"version 2\n":                         "1:9: the file is of version 2",
		"\x89PNG\r\n\x1a\n":                   "1:1: unexpected",
		strings.Repeat("#\n", MaxBytes/2+1):   "1:1: the file is larger than the limit of 256 kB",
		numbered("given g%d_%d\n", maxEach+1): "65:7: g65_64 is past the limit of 64 given names",
	}
	for line, want := range map[string]string{
		"y = 1 + sin(a*b)":           "3:9: sin(a*b): the argument is not affine in the Gaussian inputs",
		"y = exp(a^2)":               "3:5: exp(a^2): the argument is not affine",
		"let s = sin(a)\nβ = cos(s)": "4:5: cos(s): the argument is not affine",
		"y = k + a/b":                "3:9: a/b: it divides by something random",
		"y = a^-1":                   "3:5: a^-1: it divides by something random",
		"y = 1/exp(a)":               "3:5: 1/exp(a): only what is not random may divide",
		"y = atan2(a, (b)) + 1":      "3:5: atan2(a, (b)): atan2 is not a sum of products",
		"y = tan(k)":                 "3:5: tan(k): tan is not",
		"y = cosh(a)":                "3:5: cosh(a): write cosh with exp",
		"y = f(a":                    "3:5: f(a: unknown function f",
		"y = sqrt(a)":                "3:5: sqrt(a): the root of something random",
		"y = sqrt(1 - pi)":           "3:5: sqrt(1 - pi): it is the root of a negative number",
		"y = a^0.5":                  "3:5: a^0.5: a power must be a whole number",
		"y = a^k":                    "3:5: a^k: a power must be a whole number",
		"y = a/(k - k)":              "3:5: a/(k - k): it divides by zero",
		"y = 0^-1":                   "3:5: 0^-1: it divides by zero",
		"y = c":                      "3:5: unknown name c: declare it",
		"y = A":                      "3:5: unknown name A: capitals count, so it is not a",
		"y = y + 1":                  "3:5: unknown name y",
		"y = e^a":                    "3:5: unknown name e: write a power of e as exp",
		"y = sin a":                  "3:5: unknown name sin: a function's argument goes in brackets",
		"a = a + 1":                  "3:1: a is repeated: it has had a meaning since line 1, so choose another name, such as a_next",
		"given j, j":                 "3:10: j is repeated",
		"y = pi\ngiven pi":           "4:7: pi is repeated",
		"pi = 2*pi":                  "3:1: pi is defined in terms of itself",
		"y = 2a":                     `3:6: an operator is missing before "a"`,
		"y = k(a + 1)":               "3:5: k is not a function",
		"y = a**2":                   "3:6: ** is not an operator",
		"y = a; % MATLAB":            "3:6: unexpected ';': a line holds one statement",
		"y = a + ...":                "3:9: unexpected '.': an equation stays on one line",
		"y = a.*b":                   "3:6: unexpected '.': every value is one number",
		"y = a·b":                    "3:6: unexpected '·': a product is written with *",
		"y = a²":                     "3:6: unexpected '²': a power is written with ^",
		"a′ = a + b":                 "3:2: unexpected '′': a name has only letters",
		"y[0] = a":                   "3:2: unexpected '[': brackets are round",
		"y = cos(a + 30°)":           "3:15: unexpected '°': angles are in radians",
		"y = a // b":                 "3:7: unexpected '/': a comment starts with #",
		"y = a & b":                  "3:7: unexpected '&': there are only names",
		"y = Sin(a)":                 "3:5: Sin(a): capitals count, so write sin",
		"given dt = 0.1":             "3:10: a given name takes its value when the generated code is called",
		"% MATLAB":                   "3:1: unexpected '%': a comment starts with #",
		"y = (a + b":                 "3:5: this bracket is not closed",
		"y = a + b)":                 `3:10: expected an operator or the end of the line, but found ")"`,
		"y = sin(a, b)":              `3:10: expected an operator or ")"`,
		"y = a +":                    "3:8: expected a name, a number or a bracket, but the line ends",
		"gaussian c d":               "3:12: expected a comma",
		"gaussian c,":                "3:12: expected a name",
		"let y":                      `3:6: expected "="`,
		"Gaussian c":                 `3:1: Gaussian c: a line is "gaussian NAMES"`,
		"version 1":                  "3:1: the version must come first",
		"y = 1e999999999":            "3:5: 1e999999999: the number is beyond the range",
		"y = 1e-400*a":               "3:5: 1e-400: the number is beyond the range",
		"y = exp(1000)":              "3:5: exp(1000): the number is beyond the range",
		"y = (1.000001^32)^32":       "3:5: (1.000001^32)^32: the exact number is longer",
		"let g0 = k\n" + numbered("let g%d = g%d + 1\n", 200): "203:12: g199 ends a chain",
		"y = a^33":                          "3:5: a^33: the power is past the limit of 32",
		"y = (a^8)^8":                       "3:5: (a^8)^8: its degree is 64",
		"y = " + strings.Repeat("(", 100):   "3:69: the nesting is deeper than the limit of 64",
		"y = " + strings.Repeat("a+", 3000): "3:4001: the line is longer",
		"given " + strings.Repeat("n", 41):  "3:7: the name",
		numbered("y%d = %d\n", maxEach+1):   "67:1: y65 is past the limit of 64 outputs",
		numbered("let y%d = %d\n", 2001):    "2003:5: y2001 is past the limit of 2000 equations",
	} {
		all[head+line] = want
	}
	return all
}

func TestErrorsGiveThePlaceThePartAndTheCause(t *testing.T) {
	for text, want := range faults() {
		if _, err := Parse("f.model", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), "f.model:"+want) {
			t.Errorf("%.80q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range faults() {
		if len(text) < 200 {
			f.Add([]byte(text))
		}
	}
	f.Add([]byte(head + "let s = -(a + 1.5e-3)*cos(k*b/2 - pi)\ny = s^2/sqrt(k) + exp(-a)"))
	oneLine := regexp.MustCompile(`^f:\d+:\d+: \PC+$`)
	f.Fuzz(func(t *testing.T, data []byte) {
		switch m, err := Parse("f", data); {
		case err != nil && !oneLine.MatchString(err.Error()):
			t.Errorf("the error is %q", err)
		case err == nil && (len(m.Values) != len(m.Outputs) || len(m.Blocks) != len(m.Inputs) || len(m.Values) == 0):
			t.Errorf("the model is %+v", m)
		}
	})
}
