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

// group joins the row's values in the columns of Options.Group.
func (t *table) group() (string, error) {
	var values []string
	for i := range t.groupBy {
		c, cell := &t.groupBy[i], ""
		if c.Index < len(t.cells) {
			cell = t.cells[c.Index]
		}
		if cell != "" || c.Role != column.Date { // A blank date is the one above.
			c.value = cleanLabel(cell)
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
	rows    int
	degrees int // rows that are in range for degrees, and as finely written as degrees are
	far     int // rows too far from the origin for anything but a map grid
	first   r2.Vec
}

func (g *gridClues) add(x, y string, place r2.Vec) {
	if g.rows == sampleRows || math.IsNaN(place.X) {
		return
	}
	if g.rows++; g.degrees == 0 {
		g.first = place
	}
	const nearby = 3 // degrees; a track in metres or kilometres soon spreads further
	switch {
	case math.Abs(place.X) <= 360 && math.Abs(place.Y) <= 90 && max(lex.Decimals(x), lex.Decimals(y)) >= 3 && r2.Norm(r2.Sub(place, g.first)) < nearby:
		g.degrees++
	case r2.Norm(place) > 1e5:
		g.far++
	}
}

// inDegrees reports whether most of the places look like longitudes and latitudes.
func (g *gridClues) inDegrees() bool { return 4*g.degrees > 3*g.rows }

// onMapGrid reports whether most of the places look like those of UTM or a national grid.
func (g *gridClues) onMapGrid() bool { return 4*g.far > 3*g.rows }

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
