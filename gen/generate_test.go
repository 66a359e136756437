package gen

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/logpolar-go/logpolar/gen/internal/naming"
)

func generate(t *testing.T, r Request) []File {
	t.Helper()
	files, err := Generate(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestEqualRequestsGiveEqualBytes(t *testing.T) {
	for _, language := range []Language{Go, Python, C, LaTeX} {
		for _, coords := range []Coords{LPC, MPC} {
			r := Request{MaxOrder: 3, Orders: []Order{{0, 2, 2, 0}, {1, 2, 2, 0}}, Kind: Central, Coords: coords, Language: language, Workers: 1}
			want := generate(t, r)
			r.Workers, r.MinOrder, r.Orders = 7, 1, []Order{{1, 2, 2, 0}, {0, 1, 0, 0}, {0, 2, 2, 0}, {1, 2, 2, 0}}
			if !cmp.Equal(want, generate(t, r)) {
				t.Errorf("%s, %s: the output differs", language, coords)
			}
		}
	}
}

// Runs with different coordinates may share a folder, so no file can speak for another.
func TestEachGoFileGivesItsOwnCoordinates(t *testing.T) {
	for _, f := range generate(t, Request{MaxOrder: 1, Kernels: true, Coords: MPC}) {
		if shared := f.Name == "func_gen.go"; strings.Contains(string(f.Content), "inverse range") == shared {
			t.Errorf("%s begins:\n%.600s", f.Name, f.Content)
		}
	}
}

func TestNamesAreUnambiguous(t *testing.T) {
	seen := map[string]Order{}
	for _, q := range ordersBetween(1, OrderLimit) {
		name := naming.Subscripted("kappa", q[:]...)
		if other, ok := seen[name]; ok {
			t.Errorf("%v and %v are both %s", q, other, name)
		}
		if stem, subscripts := naming.Split(name); stem != "kappa" || Order(subscripts) != q {
			t.Errorf("%s splits into %s and %v", name, stem, subscripts)
		}
		seen[name] = q
	}
}

func TestBadRequestsNameTheCause(t *testing.T) {
	for want, r := range map[string]Request{
		"nothing to generate":      {},
		"past the limit of 12":     {MaxOrder: 13},
		"order 6,7,0,0: the total": {Orders: []Order{{6, 7, 0, 0}}},
		"is past the limit":        {Orders: []Order{{math.MaxInt, math.MaxInt, 3, 0}}},
		"exponent is negative":     {Orders: []Order{{-1, 3, 0, 0}}},
		"must be at least 1":       {Orders: []Order{{}}},
		"order cannot be negative": {MaxOrder: -1},
		"lowest order, 3":          {MinOrder: 3, MaxOrder: 2},
		`kind "mean"`:              {MaxOrder: 1, Kind: "mean"},
		`coordinates "xy"`:         {MaxOrder: 1, Coords: "xy"},
		`language "rust"`:          {MaxOrder: 1, Language: "rust"},
		`"func" is not a name`:     {MaxOrder: 1, Package: "func"},
		"for Go only":              {MaxOrder: 1, Package: "pm", Language: C},
		"document is for LaTeX":    {MaxOrder: 1, Standalone: true},
		"no LaTeX form":            {Kernels: true, Language: LaTeX},
		"width is for LaTeX":       {MaxOrder: 1, Width: 300},
		"width is NaN":             {Language: LaTeX, Width: math.NaN()},
		"parallel jobs is -1":      {MaxOrder: 1, Workers: -1},
	} {
		if _, err := Generate(t.Context(), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestProgressStartsBeforeTheFirstFunction(t *testing.T) {
	var got []Progress
	generate(t, Request{Orders: []Order{{0, 1, 0, 0}}, Progress: func(p Progress) { got = append(got, p) }})
	if diff := cmp.Diff([]Progress{{"", 0, 1}, {"moment_0100", 1, 1}}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestGenerateStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last Progress
	files, err := Generate(ctx, Request{MaxOrder: OrderLimit, Workers: 1, Progress: func(p Progress) {
		if last = p; p.Done > 0 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || files != nil || last.Done > 3 || last.Total != 1819 {
		t.Errorf("got %d files and %v, after %+v", len(files), err, last)
	}
}

func folder(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	contents := map[string]string{}
	for _, entry := range entries {
		data, _ := os.ReadFile(filepath.Join(dir, entry.Name())) // A folder counts as empty.
		contents[entry.Name()] = string(data)
	}
	return contents
}

func TestWriteReplacesOnlyItsOwnFiles(t *testing.T) {
	for _, language := range []Language{Go, Python, C, LaTeX} {
		dir := filepath.Join(t.TempDir(), "new", "folder")
		write(t, dir, append(generate(t, Request{MaxOrder: 2, Language: language}), File{"notes.txt", []byte("mine")})...)
		files := generate(t, Request{MaxOrder: 1, Language: language})
		write(t, dir, files...)

		want := map[string]string{"notes.txt": "mine"}
		for _, f := range files {
			want[f.Name] = string(f.Content)
		}
		if diff := cmp.Diff(want, folder(t, dir)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", language, diff)
		}
	}
}

func TestWriteRefusesWhatIsInTheWay(t *testing.T) {
	text := func(s string) func(string) error {
		return func(path string) error { return os.WriteFile(path, []byte(s), 0o666) }
	}
	files := generate(t, Request{MaxOrder: 1, Language: C})
	for name, create := range map[string]func(path string) error{
		"a user's file":          text("int main(void);\n"),
		"an empty file":          text(""),
		"another tool's file":    text("/* Code generated by yacc. DO NOT EDIT. */\n"),
		"a mention of the mark":  text("/* Mine. */\n/* " + marker + " */\n"),
		"a folder":               func(path string) error { return os.Mkdir(path, 0o777) },
		"a link to nothing else": func(path string) error { return os.Symlink("elsewhere", path) },
	} {
		t.Run(name, func(t *testing.T) {
			dir, last := t.TempDir(), files[len(files)-1].Name
			if err := create(filepath.Join(dir, last)); err != nil {
				t.Skipf("cannot set up: %v", err)
			}
			before := folder(t, dir)
			if err := Write(dir, files); err == nil || !strings.Contains(err.Error(), last) {
				t.Errorf("got %v, want an error that names %s", err, last)
			}
			if diff := cmp.Diff(before, folder(t, dir)); diff != "" {
				t.Errorf("the folder changed (-before +after):\n%s", diff)
			}
		})
	}
}

func TestWriteNeedsAFolder(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, File{"file", []byte("mine")})
	if err := Write(filepath.Join(dir, "file"), []File{{Name: "x.c"}}); err == nil || !strings.Contains(err.Error(), "needs a folder") {
		t.Errorf("got %v, want an error that asks for a folder", err)
	}
}

func TestAFailedWriteLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	if err := Write(dir, []File{{"first.c", []byte("x")}, {"missing/second.c", []byte("y")}}); err == nil {
		t.Error("no error")
	}
	if left := folder(t, dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
