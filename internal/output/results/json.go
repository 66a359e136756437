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

func jsonLines[R any](columns []column[R]) encoder[R] {
	return encoder[R]{row: func(b []byte, r *R) []byte { return append(appendObject(b, columns, r), '\n') }}
}

// geoJSON writes a FeatureCollection of points (RFC 7946), one to a line. The
// commas lead, so that each line can be written as soon as it is known.
func geoJSON[R any](columns []column[R], place func(*R) (lon, lat float64, ok bool)) encoder[R] {
	comma := ""
	row := func(b []byte, r *R) []byte {
		b, comma = append(b, comma...), ","
		b = append(b, `{"type":"Feature","geometry":`...)
		if lon, lat, ok := place(r); ok {
			b = append(b, `{"type":"Point","coordinates":[`...)
			b = append(appendFixed(append(appendFixed(b, lon, 7), ','), lat, 7), "]}"...)
		} else {
			b = append(b, "null"...)
		}
		b = appendObject(append(b, `,"properties":`...), columns, r)
		return append(b, "}\n"...)
	}
	return encoder[R]{`{"type":"FeatureCollection","features":[` + "\n", row, "]}\n"}
}
