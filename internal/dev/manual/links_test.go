package manual

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	link        = regexp.MustCompile(`(?:\]\(|src=")([^)"\s]+)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
	code        = regexp.MustCompile("`[^`\n]*`")
)

func prose(t *testing.T, page string) string { return fenced.ReplaceAllString(read(t, page), "") }

func TestLinksLeadSomewhere(t *testing.T) {
	pages, err := fs.Glob(os.DirFS(root), "docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	linked := map[string]bool{}
	for _, page := range append(pages, "README.md") {
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(prose(t, page), ""), -1) {
			file, anchor, _ := strings.Cut(match[1], "#")
			if strings.Contains(file, "://") {
				continue
			}
			target := page
			if file != "" {
				target = path.Join(path.Dir(page), file)
			}
			linked[target] = linked[target] || page == "README.md"
			if _, err := fs.Stat(os.DirFS(root), target); err != nil || anchor != "" && !slices.Contains(anchors(t, target), anchor) {
				t.Errorf("%s links to %s, which is not there", page, match[1])
			}
		}
	}
	for _, page := range pages {
		if !linked[page] {
			t.Errorf("the README does not lead to %s", page)
		}
	}
}

// anchors returns the names that GitHub gives a page's headings.
func anchors(t *testing.T, page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(prose(t, page), -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}

func TestArchitectureNamesEveryPackage(t *testing.T) {
	page := read(t, "docs/architecture.md")
	err := fs.WalkDir(os.DirFS(root), ".", func(file string, _ fs.DirEntry, err error) error {
		folder := path.Dir(file)
		if path.Ext(file) == ".go" && !strings.Contains(file, "testdata/") && !strings.Contains(folder, "dev/bench/") &&
			!regexp.MustCompile("[`/]"+path.Base(folder)+"[`/]").MatchString(page) {
			t.Errorf("the page does not name %s", folder)
			page += "`" + folder + "`" // Once is enough.
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
