package logfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// A groupColumn is one of the columns that Options.Group names.
type groupColumn struct {
	column
	value string // in the latest row
}

func findGroup(h *header, titles []string) (group []groupColumn, err error) {
	for _, title := range titles {
		i := findTitle(h.columnTitles(), strings.TrimSpace(title))
		if i < 0 {
			return nil, fmt.Errorf("-group names %s, but the columns are %s", quote(title), listTitles(h.columns))
		}
		c := column{index: i}
		if i < len(h.columns) {
			c = h.columns[i]
		}
		group = append(group, groupColumn{column: c})
	}
	return group, nil
}

// group joins the row's values in the columns of Options.Group.
func (t *table) group() (string, error) {
	var values []string
	for i := range t.groupBy {
		c, cell := &t.groupBy[i], ""
		if c.index < len(t.cells) {
			cell = t.cells[c.index]
		}
		if cell != "" || c.role != roleDate { // A blank date is the one above.
			c.value = cleanLabel(cell)
		}
		values = append(values, c.value)
	}
	if values != nil && !slices.ContainsFunc(values, isFilled) {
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
	case math.Abs(place.X) <= 360 && math.Abs(place.Y) <= 90 && max(decimals(x), decimals(y)) >= 3 && r2.Norm(r2.Sub(place, g.first)) < nearby:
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
func asDegrees(columns []column) []column {
	columns = slices.Clone(columns)
	for i, c := range columns {
		if to, ok := map[role]role{roleX: roleLon, roleY: roleLat, roleTrueX: roleTrueLon, roleTrueY: roleTrueLat}[c.role]; ok && c.unit == "" {
			columns[i].role = to
		}
	}
	return columns
}
