package logfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A groupColumn is one of the columns that Options.Group names.
type groupColumn struct {
	column.Column
	value string // in the latest row
}

func findGroup(h *header, titles []string) (group []groupColumn, err error) {
	for _, title := range titles {
		i := column.FindTitle(h.columnTitles(), strings.TrimSpace(title))
		if i < 0 {
			return nil, fmt.Errorf("-group names %s, but the columns are %s", lex.Quote(title), column.ListTitles(h.columns))
		}
		c := column.Column{Index: i}
		if i < len(h.columns) {
			c = h.columns[i]
		}
		group = append(group, groupColumn{Column: c})
	}
	return group, nil
}

// suggestGroup notes a column that may well tell the fixes apart. It is not taken
// for the contact, since one animal has a new place each day.
func (t *table) suggestGroup() {
	if !t.options.Field || t.groupBy != nil || !t.Has(column.Bearing) || t.Has(column.Contact) {
		return
	}
	for _, title := range t.titles {
		if slices.Contains([]string{"collar", "animal", "tag", "transmitter", "frequency"}, strings.TrimSuffix(column.Squash(title), "id")) {
			t.notef("all the rows were taken as of one target: if %s tells several apart, name it in -group", lex.Quote(title))
			return
		}
	}
}

// group joins the row's values in the columns of Options.Group.
func (t *table) group() (string, error) {
	var values []string
	for i := range t.groupBy {
		c, cell := &t.groupBy[i], ""
		if c.Index < len(t.cells) {
			cell = t.cells[c.Index]
		}
		if cell != "" || c.Role != column.Date { // A blank date is the one above.
			c.value = cleanLabel(lex.Plain(cell))
		}
		values = append(values, c.value)
	}
	if !slices.ContainsFunc(values, lex.IsFilled) {
		return "", skipNoGroup
	}
	return strings.Join(values, "/"), nil
}

// gridClues gathers what x and y with no unit show of their kind.
type gridClues struct {
	places []r2.Vec
	fine   int // those with as many decimals as degrees need
}

func (g *gridClues) add(x, y string, place r2.Vec) {
	if len(g.places) == sampleRows || math.IsNaN(place.X) {
		return
	}
	if g.places = append(g.places, place); max(lex.Decimals(x), lex.Decimals(y)) >= 3 {
		g.fine++
	}
}

// mostly reports whether three places in four are of a kind, which allows for slips of the pen.
func (g *gridClues) mostly(is func(r2.Vec) bool) bool {
	n := 0
	for _, place := range g.places {
		if is(place) {
			n++
		}
	}
	return n > 0 && 4*n >= 3*len(g.places)
}

// inDegrees reports whether the places look like longitudes and latitudes.
func (g *gridClues) inDegrees() bool {
	const nearby = 3 // degrees; a track in metres soon spreads further
	return 2*g.fine > len(g.places) && slices.ContainsFunc(g.places[:min(len(g.places), 4)], func(first r2.Vec) bool {
		return math.Abs(first.X) <= 360 && math.Abs(first.Y) <= 90 && g.mostly(func(p r2.Vec) bool { return r2.Norm(r2.Sub(p, first)) < nearby })
	})
}

// onMapGrid reports whether they are too far from the origin for anything but UTM or a national grid.
func (g *gridClues) onMapGrid() bool {
	return g.mostly(func(p r2.Vec) bool { return r2.Norm(p) > 1e5 })
}

// asDegrees returns the columns with each x and y taken for a longitude and a latitude.
func asDegrees(columns []column.Column) []column.Column {
	columns = slices.Clone(columns)
	for i, c := range columns {
		if to, ok := map[column.Role]column.Role{column.X: column.Lon, column.Y: column.Lat, column.TrueX: column.TrueLon, column.TrueY: column.TrueLat}[c.Role]; ok && c.Unit == "" {
			columns[i].Role = to
		}
	}
	return columns
}
