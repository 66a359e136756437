package results

import (
	"encoding/json"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// appendObject writes a row as a JSON object, with null for what is empty.
func appendObject(b []byte, columns []column, r *record) []byte {
	b = append(b, `{"time":`...)
	if r.clock == logfile.Seconds {
		b = r.clock.Append(b, r.Clock)
	} else {
		b = append(r.clock.Append(append(b, '"'), r.Clock), '"')
	}
	for i := range columns {
		col := &columns[i]
		b = append(append(append(b, `,"`...), col.name...), `":`...)
		start := len(b)
		if col.number != nil {
			b = col.number(b, r)
		} else if text := col.text(r); text != "" {
			quoted, _ := json.Marshal(text) // A string always has an encoding.
			b = append(b, quoted...)
		}
		if len(b) == start {
			b = append(b, "null"...)
		}
	}
	return append(b, '}')
}

type jsonLines struct{ columns []column }

func (*jsonLines) begin(b []byte) []byte { return b }

func (j *jsonLines) row(b []byte, r *record) []byte {
	return append(appendObject(b, j.columns, r), '\n')
}

func (*jsonLines) end(b []byte) []byte { return b }

// geoJSON writes a FeatureCollection of points (RFC 7946), one to a line. The
// commas lead, so that each line can be written as soon as it is known.
type geoJSON struct {
	columns []column
	started bool
}

func (*geoJSON) begin(b []byte) []byte {
	return append(b, `{"type":"FeatureCollection","features":[`+"\n"...)
}

func (g *geoJSON) row(b []byte, r *record) []byte {
	if g.started {
		b = append(b, ',')
	}
	g.started = true
	b = append(b, `{"type":"Feature","geometry":{"type":"Point","coordinates":[`...)
	b = appendFixed(append(appendFixed(b, r.lon, 7), ','), r.lat, 7)
	b = appendObject(append(b, `]},"properties":`...), g.columns, r)
	return append(b, "}\n"...)
}

func (*geoJSON) end(b []byte) []byte { return append(b, "]}\n"...) }
