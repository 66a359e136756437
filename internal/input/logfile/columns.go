package logfile

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Columns is a flag.Value that says which column of a table holds what. Each
// use of the flag is a list by position, "time,-,bearing,speed_kn", or a list
// of pairs, "bearing=Peilung,time=1"; "FILE:" before it confines it to a file.
type Columns []mapping

type mapping struct {
	text    string
	file    string
	columns []column // by position, unless there are sources
	sources []string // for each column, the title or number of the one it names
}

// Set adds one use of the flag.
func (cs *Columns) Set(s string) error {
	m := mapping{text: s}
	first, _, _ := strings.Cut(s, "=")
	if i := strings.LastIndexByte(first, ':'); i >= 0 {
		m.file, s = s[:i], s[i+1:]
	}
	pairs := strings.Contains(s, "=")
	for item := range strings.SplitSeq(s, ",") {
		name, source, isPair := strings.Cut(item, "=")
		name, source = strings.TrimSpace(name), strings.TrimSpace(source)
		c := recognise(name)
		switch ignored := name == "" || name == "-" || name == "_" || name == "skip"; {
		case isPair != pairs || isPair && source == "":
			return fmt.Errorf("%q: write every column as NAME=TITLE, or none", item)
		case c.role == roleNone && !ignored:
			return fmt.Errorf("%q is not a column that is known: try time, bearing, lat, lon, x_m, y_m, course, speed_kn, or - to skip one", name)
		case pairs:
			m.sources = append(m.sources, source)
		}
		c.index = len(m.columns)
		m.columns = append(m.columns, c)
	}
	*cs = append(*cs, m)
	return nil
}

func (cs Columns) String() string {
	var uses []string
	for _, m := range cs {
		uses = append(uses, m.text)
	}
	return strings.Join(uses, " ")
}

// forFile returns the mappings that concern a file.
func (cs Columns) forFile(name string) Columns {
	return slices.DeleteFunc(slices.Clone(cs), func(m mapping) bool {
		return m.file != "" && filepath.Clean(m.file) != filepath.Clean(name) && m.file != filepath.Base(name)
	})
}

// positional returns the list by position, if there is one.
func (cs Columns) positional() *mapping {
	for i, m := range slices.Backward(cs) {
		if m.sources == nil {
			return &cs[i]
		}
	}
	return nil
}

// read understands a row as a header, with the pairs outranking the titles. It
// also returns the sources that the row lacks.
func (cs Columns) read(titles []string) (columns []column, lacking []string) {
	for i, title := range titles {
		c := recognise(title)
		c.index = i
		columns = append(columns, c)
	}
	for _, m := range cs {
		for j, source := range m.sources {
			i := findTitle(titles, source)
			if i < 0 {
				lacking = append(lacking, source)
				continue
			}
			columns[i] = m.columns[j].assignedTo(columns[i])
		}
	}
	return columns, lacking
}

// findTitle returns the index of the column that a title or a number names, or -1.
func findTitle(titles []string, source string) int {
	if n, err := strconv.Atoi(source); err == nil && 1 <= n && n <= len(titles) {
		return n - 1
	}
	want := squash(source)
	return slices.IndexFunc(titles, func(title string) bool {
		name, _, _ := strings.Cut(title, "(")
		return title == source || want != "" && (squash(title) == want || squash(name) == want)
	})
}

// assignedTo returns c in the place of another column, whose title may still
// supply the unit.
func (c column) assignedTo(old column) column {
	if i := strings.LastIndexAny(old.title, "([_ "); c.unit == "" && i >= 0 {
		if unit := squash(old.title[i:]); c.role.dimension().knows(unit) {
			c.unit = unit
		}
	}
	if !looksNumeric(old.title) {
		c.title = old.title
	}
	c.index, c.rank = old.index, -1
	return c
}
