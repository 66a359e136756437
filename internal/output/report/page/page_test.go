package page

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
)

// everyBlock returns a page with the text in every place that takes any.
func everyBlock(text string) *Page {
	plot := chart.Chart{X: chart.Axis{Label: text}}
	plot.Add(chart.NewLine(chart.Style{Name: text, Colour: chart.Blue}, chart.Horizontal(1)))
	return &Page{Kind: text, Title: text, Blocks: []Block{
		Part{"one", text}, Heading(text), Lead(text), Paragraph(text), List{text},
		Verdict{Good, text, text}, Facts{{text, text, text}},
		Table{[]string{text, text}, [][]Cell{{{Text: text, Link: "one"}, {Text: text, Tone: Bad}}}, text, text},
		Figure{"wide", "", text, text, plot}, Panels{[]Figure{{"small", "", text, text, plot}, {"", "two", text, text, plot}}, text},
	}}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTextStaysText(t *testing.T) {
	tags := regexp.MustCompile(`<[a-z/!]+`)
	var structures []string
	for _, text := range []string{"plain", "\"'></title></text><script>alert(1)</script><!-- {{.}} \x00\x1b\xff\u202e\uffff"} {
		dir := t.TempDir()
		if err := everyBlock(text).Write(filepath.Join(dir, "a.html"), dir, nil); err != nil {
			t.Fatal(err)
		}
		html := read(t, filepath.Join(dir, "a.html"))
		if !utf8.ValidString(html) || strings.ContainsAny(html, "\x00\x1b\u202e") {
			t.Errorf("the page for %q holds illegible characters", text)
		}
		structures = append(structures, strings.Join(tags.FindAllString(html, -1), ""))
		for _, name := range []string{"wide.svg", "small.svg"} {
			if err := xml.Unmarshal([]byte(read(t, filepath.Join(dir, name))), new(struct{})); err != nil {
				t.Errorf("%s for %q: %v", name, text, err)
			}
		}
	}
	if structures[0] != structures[1] {
		t.Errorf("the text changed the elements from\n%s\nto\n%s", structures[0], structures[1])
	}
}

func TestPageNeedsNoOtherFile(t *testing.T) {
	html, _, err := everyBlock("text").render()
	if err != nil {
		t.Fatal(err)
	}
	if reference := regexp.MustCompile(`src=|href="[^#]|url\(|@import|<link|<script`).Find(html); reference != nil {
		t.Errorf("the page holds %s", reference)
	}
}

func TestInputsAreSpared(t *testing.T) {
	for _, name := range []string{"a.html", "small.svg"} {
		dir := t.TempDir()
		input := filepath.Join(dir, name)
		if err := os.WriteFile(input, []byte("precious"), 0o666); err != nil {
			t.Fatal(err)
		}
		otherName := dir + "/./" + name
		err := everyBlock("text").Write(filepath.Join(dir, "a.html"), dir, []string{"-", otherName})
		if err == nil || !strings.Contains(err.Error(), "would replace the input") {
			t.Errorf("writing over %s gives %v", name, err)
		}
		if files, _ := os.ReadDir(dir); len(files) != 1 || read(t, input) != "precious" {
			t.Errorf("refusing to write over %s leaves %v", name, files)
		}
	}
}

func TestBadPathsLeaveNothing(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "file")
	if err := os.WriteFile(file, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ path, figures, cause string }{
		{dir, filepath.Join(dir, "figures"), "is a folder"},
		{filepath.Join(dir, "absent", "a.html"), filepath.Join(dir, "absent", "figures"), "cannot write"},
		{filepath.Join(dir, "a.html"), file, "not a folder"},
	} {
		if err := everyBlock("text").Write(c.path, c.figures, nil); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got %v, want an error that says %q", err, c.cause)
		}
	}
	if files, _ := os.ReadDir(dir); len(files) != 1 {
		t.Errorf("left behind: %v", files)
	}
}
