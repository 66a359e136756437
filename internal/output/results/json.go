package results

import (
	"encoding/json"
	"slices"
)

// appendObject writes a row as a JSON object, with null for what is empty.
func appendObject[R any](b []byte, columns []column[R], r *R) []byte {
	b = append(b, '{')
	for i := range columns {
		col := &columns[i]
		b = append(append(append(b, '"'), col.name...), `":`...)
		start := len(b)
		if col.number != nil {
			b = col.number(b, r)
		} else if text := col.text(r); text != "" {
			quoted, _ := json.Marshal(text) // A string always has an encoding.
			b = append(b, quoted...)
		}
		if len(b) == start {
			b = append(b, "null"...)
		} else if col.quoted {
			b = append(slices.Insert(b, start, '"'), '"')
		}
		b = append(b, ',')
	}
	return append(b[:len(b)-1], '}')
}

type jsonLines[R any] struct{ columns []column[R] }

func (*jsonLines[R]) begin(b []byte) []byte { return b }

func (j *jsonLines[R]) row(b []byte, r *R) []byte {
	return append(appendObject(b, j.columns, r), '\n')
}

func (*jsonLines[R]) end(b []byte) []byte { return b }

// geoJSON writes a FeatureCollection of points (RFC 7946), one to a line. The
// commas lead, so that each line can be written as soon as it is known.
type geoJSON[R any] struct {
	columns []column[R]
	place   func(*R) (lon, lat float64, ok bool)
	started bool
}

func (*geoJSON[R]) begin(b []byte) []byte {
	return append(b, `{"type":"FeatureCollection","features":[`+"\n"...)
}

func (g *geoJSON[R]) row(b []byte, r *R) []byte {
	if g.started {
		b = append(b, ',')
	}
	g.started = true
	b = append(b, `{"type":"Feature","geometry":`...)
	if lon, lat, ok := g.place(r); ok {
		b = append(b, `{"type":"Point","coordinates":[`...)
		b = append(appendFixed(append(appendFixed(b, lon, 7), ','), lat, 7), "]}"...)
	} else {
		b = append(b, "null"...)
	}
	b = appendObject(append(b, `,"properties":`...), g.columns, r)
	return append(b, "}\n"...)
}

func (*geoJSON[R]) end(b []byte) []byte { return append(b, "]}\n"...) }
