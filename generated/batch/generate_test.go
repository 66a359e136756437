package batch_test

import (
	"bytes"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/testenv"
)

func TestUpToDate(t *testing.T) {
	fresh := t.TempDir()
	cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "run", "../../cmd/momentgen", "-batch", "-package", "batch", "-o", fresh)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("momentgen: %v\n%s", err, output)
	}
	for _, dir := range []string{fresh, "."} {
		entries, err := os.ReadDir(dir)
		if err != nil {
			t.Fatal(err)
		}
		for _, entry := range entries {
			name := entry.Name()
			if name == "doc.go" || strings.HasSuffix(name, "_test.go") || filepath.Ext(name) != ".go" && filepath.Ext(name) != ".s" {
				continue
			}
			want, err := os.ReadFile(filepath.Join(fresh, name))
			if err != nil {
				t.Fatalf("%s is an orphan: nothing generates it", name)
			}
			if got, _ := os.ReadFile(name); !bytes.Equal(got, want) {
				t.Fatalf("%s is stale: run go generate ./...", name)
			}
		}
	}
}

func TestImportsOnlyTheStandardLibrary(t *testing.T) {
	everyFile := build.Default
	everyFile.UseAllFiles = true
	p, err := everyFile.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range p.Imports {
		if strings.Contains(path, ".") || path == "C" {
			t.Errorf("the package imports %s", path)
		}
	}
}
