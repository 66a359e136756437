package manual

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

const root = "../../.."

func read(t *testing.T, page string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(root, page))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

var fenced = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")

// TestCommandsAsShown follows each page in an empty folder, with the commands
// that the README's first block installs. A text block shows lines that the
// commands before it print.
func TestCommandsAsShown(t *testing.T) {
	bash, bin := testenv.Tool(t, "bash"), t.TempDir()
	run := func(t *testing.T, folder, script string) string {
		t.Helper()
		cmd := exec.CommandContext(t.Context(), bash, "-euo", "pipefail", "-c", script)
		cmd.Dir, cmd.Env = folder, append(os.Environ(), "GOBIN="+bin, "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s\n%v:\n%s", script, err, out)
		}
		return string(out)
	}
	// That block also runs these tests, which must not start themselves.
	setUp := fenced.FindStringSubmatch(read(t, "README.md"))[2]
	first := run(t, root, regexp.MustCompile(`(?m)^go test .*`).ReplaceAllString(setUp, ""))

	for _, page := range []string{"README.md", "docs/tutorial-track.md", "docs/tutorial-fix.md", "docs/tutorial-moments.md", "docs/models.md"} {
		t.Run(page, func(t *testing.T) {
			folder, printed := t.TempDir(), ""
			for _, block := range fenced.FindAllStringSubmatch(read(t, page), -1) {
				switch language, text := block[1], block[2]; {
				case text == setUp:
					printed = first
				case language == "sh":
					needTools(t, text)
					printed = run(t, folder, text)
				case language == "text" && printed != "":
					checkShown(t, text, printed)
				}
			}
			if printed == "" {
				t.Error("the page's last commands printed nothing")
			}
		})
	}
}

func needTools(t *testing.T, script string) {
	t.Helper()
	for _, tool := range regexp.MustCompile(`\b(python3|pdflatex|octave|gcc)\b`).FindAllString(script, -1) {
		testenv.Tool(t, tool)
	}
}

var number = regexp.MustCompile(`\d+(\.\d+)?(e[-+]?\d+)?`)

// checkShown looks for each shown line among the printed ones. Numbers may
// differ a little, since machines round differently, and "…" ends a line early.
func checkShown(t *testing.T, shown, printed string) {
	t.Helper()
	for want := range strings.Lines(shown) {
		want, cut := strings.CutSuffix(strings.TrimSpace(want), "…")
		words, numbers := number.ReplaceAllString(want, "#"), number.FindAllString(want, -1)
		matches := func(line string) bool {
			got := number.ReplaceAllString(strings.TrimSpace(line), "#")
			return (got == words || cut && strings.HasPrefix(got, words)) &&
				slices.EqualFunc(numbers, number.FindAllString(line, len(numbers)), nearly)
		}
		if want != "" && !slices.ContainsFunc(strings.Split(printed, "\n"), matches) {
			t.Errorf("the page shows\n%s\nbut its commands print\n%.3000s", want, printed)
		}
	}
}

func nearly(a, b string) bool {
	x, _ := strconv.ParseFloat(a, 64) // The pattern admits only numbers.
	y, _ := strconv.ParseFloat(b, 64)
	return math.Abs(x-y) <= 0.002*x
}
