package advice

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/logpolar-go/logpolar/internal/output/results"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A row is one candidate, as programs read it.
type row struct {
	Contact    string  `json:"contact"`
	Rank       int     `json:"rank"`
	Course     float64 `json:"course_deg"`
	Turn       float64 `json:"turn_deg"`
	Speed      float64 `json:"speed_mps"`
	Horizon    float64 `json:"horizon_s"`
	Hold       bool    `json:"hold"`
	RangeError float64 `json:"range_error"`
	M3         float64 `json:"m3"`
	M4         float64 `json:"m4"`
	Skewness   float64 `json:"skewness"`
	Kurtosis   float64 `json:"kurtosis"`
	Score      float64 `json:"score"`
	Closest    float64 `json:"closest_m"`
	TooClose   bool    `json:"too_close"`

	// Where the leg ends, for a still target.
	X   *float64 `json:"x_m,omitempty"`
	Y   *float64 `json:"y_m,omitempty"`
	Lat *float64 `json:"lat_deg,omitempty"`
	Lon *float64 `json:"lon_deg,omitempty"`
}

const header = "contact,rank,course_deg,turn_deg,speed_mps,horizon_s,hold,range_error,m3,m4,skewness,kurtosis,score,closest_m,too_close"

func (all Rankings) rows() (list []row) {
	for _, a := range all {
		for i, c := range a.Candidates {
			m := c.Metrics
			r := row{
				a.Track.Contact.Name, i + 1, units.RoundedCompass(c.Course, 6), units.Degrees(c.Turn), c.Speed, a.Options.Horizon, c.Hold,
				c.RangeError, m.M3, m.M4, m.Skewness, m.Kurtosis, c.Score, c.ClosestApproach, c.TooClose, nil, nil, nil, nil,
			}
			if to := a.destination(c); a.Options.Still {
				r.X, r.Y = &to.Position.X, &to.Position.Y
				if lat, lon := to.Place.Degrees(); to.Geographic() {
					r.Lat, r.Lon = &lat, &lon
				}
			}
			list = append(list, r)
		}
	}
	return list
}

// WriteCSV writes a row for each candidate of each contact.
func (all Rankings) WriteCSV(w io.Writer) error {
	b, rows := []byte(header), all.rows()
	if len(rows) > 0 && rows[0].X != nil {
		if b = append(b, ",x_m,y_m"...); rows[0].Lat != nil {
			b = append(b, ",lat_deg,lon_deg"...)
		}
	}
	b = append(b, '\n')
	for _, r := range rows {
		b = results.AppendCell(b, r.Contact)
		b = fmt.Appendf(b, ",%d,%.9g,%.6g,%.6g,%.9g,%t,%.6g,%.6g,%.6g,%.6g,%.6g,%.6g,%.1f,%t",
			r.Rank, r.Course, r.Turn, r.Speed, r.Horizon, r.Hold, r.RangeError, r.M3, r.M4, r.Skewness, r.Kurtosis, r.Score, r.Closest, r.TooClose)
		if r.X != nil {
			b = fmt.Appendf(b, ",%.1f,%.1f", *r.X, *r.Y)
		}
		if r.Lat != nil {
			b = fmt.Appendf(b, ",%.7f,%.7f", *r.Lat, *r.Lon)
		}
		b = append(b, '\n')
	}
	_, err := w.Write(b)
	return err
}

// MarshalJSON writes the rows of [Rankings.WriteCSV] as an array of objects.
func (all Rankings) MarshalJSON() ([]byte, error) { return json.Marshal(all.rows()) }
