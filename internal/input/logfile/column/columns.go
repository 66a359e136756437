package column

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// Mappings is a flag.Value that says which column of a table holds what. Each
// use of the flag is a list by position, "time,-,bearing,speed_kn", or a list
// of pairs, "bearing=Peilung,time=1"; "FILE:" before it confines it to a file.
type Mappings []Mapping

// A Mapping is one use of the flag.
type Mapping struct {
	text    string
	File    string
	Columns []Column // by position, unless there are sources
	sources []string // for each column, the title or number of the one it names
}

// Set adds one use of the flag.
func (cs *Mappings) Set(s string) error {
	m := Mapping{text: s}
	first, _, _ := strings.Cut(s, "=")
	if i := strings.LastIndexByte(first, ':'); i >= 0 {
		m.File, s = s[:i], s[i+1:]
	}
	pairs := strings.Contains(s, "=")
	for item := range strings.SplitSeq(s, ",") {
		name, source, isPair := strings.Cut(item, "=")
		name, source = strings.TrimSpace(name), strings.TrimSpace(source)
		c := recognise(name)
		switch ignored := name == "" || name == "-" || name == "_" || name == "skip"; {
		case isPair != pairs || isPair && source == "":
			return fmt.Errorf("%q: write every column as NAME=TITLE, or none", item)
		case c.Role == None && !ignored:
			return fmt.Errorf("%q is not a column that is known: try time, bearing, lat, lon, x_m, y_m, course, speed_kn, or - to skip one", name)
		case pairs:
			m.sources = append(m.sources, source)
		}
		c.Index, c.skip = len(m.Columns), c.Role == None
		m.Columns = append(m.Columns, c)
	}
	*cs = append(*cs, m)
	return nil
}

func (cs Mappings) String() string {
	var uses []string
	for _, m := range cs {
		uses = append(uses, m.text)
	}
	return strings.Join(uses, " ")
}

// ForFile returns the mappings that concern a file.
func (cs Mappings) ForFile(name string) Mappings {
	book := name // of which name may be a sheet
	if i := strings.LastIndexByte(name, '['); i > 0 && strings.HasSuffix(name, "]") {
		book = name[:i]
	}
	return slices.DeleteFunc(slices.Clone(cs), func(m Mapping) bool {
		return m.File != "" && !slices.Contains([]string{filepath.Clean(name), filepath.Base(name), filepath.Clean(book), filepath.Base(book)}, filepath.Clean(m.File))
	})
}

// NamesFile reports whether any mapping is confined to a file.
func (cs Mappings) NamesFile() bool {
	return slices.ContainsFunc(cs, func(m Mapping) bool { return m.File != "" })
}

// Positional returns the list by position, if there is one.
func (cs Mappings) Positional() *Mapping {
	for i, m := range slices.Backward(cs) {
		if m.sources == nil {
			return &cs[i]
		}
	}
	return nil
}

// Read understands a row as a header, with the pairs outranking the titles. It
// also returns the sources that the row lacks.
func (cs Mappings) Read(titles []string) (columns []Column, lacking []string) {
	for i, title := range titles {
		c := recognise(title)
		c.Index = i
		columns = append(columns, c)
	}
	for _, m := range cs {
		for j, source := range m.sources {
			i := FindTitle(titles, source)
			if i < 0 {
				lacking = append(lacking, source)
				continue
			}
			c := m.Columns[j]
			c.inherit(columns[i])
			c.Index, c.rank = i, -1
			columns[i] = c
		}
	}
	return columns, lacking
}

// Under returns the columns of a list by position, with the titles, units and
// marks of the header that it overrides.
func (m *Mapping) Under(header []Column) []Column {
	columns := slices.Clone(m.Columns)
	for i, old := range header[:min(len(header), len(columns))] {
		old.Title = cmp.Or(old.Title, columns[i].Title)
		columns[i].inherit(old)
	}
	return columns
}

// FindTitle returns the index of the column that a title or a number names, or -1.
func FindTitle(titles []string, source string) int {
	if n, err := strconv.Atoi(source); err == nil && 1 <= n && n <= len(titles) {
		return n - 1
	}
	want := Squash(source)
	return slices.IndexFunc(titles, func(title string) bool {
		name, _, _ := strings.Cut(title, "(")
		return title == source || want != "" && (Squash(title) == want || Squash(name) == want)
	})
}

// inherit takes what the title of the column that c replaces still says of its cells.
func (c *Column) inherit(old Column) {
	suffix := ""
	if i := strings.LastIndexAny(old.Title, "([_ "); i >= 0 {
		suffix = Squash(old.Title[i:])
	}
	for _, unit := range []string{old.Unit, suffix} {
		if c.Unit == "" && c.Role.Dimension().Knows(unit) {
			c.Unit = unit
		}
	}
	if !lex.LooksNumeric(old.Title) {
		c.Title = old.Title
	}
	c.North, c.Marks = max(c.North, old.North), c.Marks+old.Marks
}
