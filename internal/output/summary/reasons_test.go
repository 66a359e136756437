package summary

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/logpolar-go/logpolar/filter"
)

// A reason that can reach a row must have its line in the table.
func TestEveryReasonHasACauseAndANextStep(t *testing.T) {
	declaration := regexp.MustCompile(`Reason\w+ +(?:filter\.)?Reason = "(.*)"`)
	found := 0
	for _, pattern := range []string{"filter/*.go", "filter/*/*.go", "internal/tracking/*/*.go"} {
		paths, _ := filepath.Glob(filepath.Join("..", "..", "..", pattern))
		for _, path := range paths {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for _, match := range declaration.FindAllSubmatch(source, -1) {
				if found++; explanations[filter.Reason(match[1])].Next == "" {
					t.Errorf("%s, in %s, is not explained", match[1], path)
				}
			}
		}
	}
	if found == 0 {
		t.Error("no reason was found")
	}
}
