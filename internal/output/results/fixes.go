package results

import (
	"errors"
	"io"
	"math"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/tracking/survey"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A fixRecord is a group's fix in the units of the output.
type fixRecord struct {
	*survey.Group
	lat, lon, orientation float64
}

// WriteFixes writes a row for each group of a survey, as CSV, JSON Lines or GeoJSON.
func WriteFixes(w io.Writer, format Format, s *survey.Survey) error {
	e, err := tableEncoder(format, s.Log, fixColumns(s), func(r *fixRecord) (lon, lat float64, ok bool) { return r.lon, r.lat, r.Located })
	if err != nil {
		return err
	}
	b := []byte(e.head)
	for _, g := range s.Groups {
		frame := g.Frame()
		r := fixRecord{Group: g, orientation: math.Mod(units.Compass(g.Ellipse.Orientation+frame.North), 180)}
		r.lat, r.lon = frame.Place.Degrees()
		if sum := r.lat + g.Place.X + g.Place.Y + g.Radius + g.Ellipse.Major + g.Ellipse.Minor; g.Located && sum-sum != 0 {
			return g.Sources[0].Wrap(errors.New("the fix is not finite: check the log's units and the flags"))
		}
		b = e.row(b, &r)
	}
	_, err = w.Write(append(b, e.tail...))
	return err
}

func fixColumns(s *survey.Survey) []column[fixRecord] {
	type R = fixRecord
	placed := func(c column[R]) column[R] { return c.when(func(r *R) bool { return r.Located }) }
	abeam := func(name string, value func(*R) float64) column[R] {
		return fixed(name, 3, value).when(func(r *R) bool { return r.Abeam.High > 0 })
	}
	columns := []column[R]{
		{name: "group", foreign: true, text: func(r *R) string { return r.Name }},
		timeColumn(s.Log.Clock, func(r *R) logfile.Time { return r.Last }).when(func(r *R) bool { return r.Timed }),
		fixed("bearings", 0, func(r *R) float64 { return float64(len(r.Bearings)) }),
		placed(fixed("x_m", 3, func(r *R) float64 { return r.Place.X })),
		placed(fixed("y_m", 3, func(r *R) float64 { return r.Place.Y })),
	}
	if s.Log.Geographic {
		columns = append(columns,
			placed(fixed("lat_deg", 7, func(r *R) float64 { return r.lat })),
			placed(fixed("lon_deg", 7, func(r *R) float64 { return r.lon })))
	}
	return append(columns,
		placed(fixed("radius_m", 3, func(r *R) float64 { return r.Radius })),
		placed(fixed("major_m", 3, func(r *R) float64 { return r.Ellipse.Major })),
		placed(fixed("minor_m", 3, func(r *R) float64 { return r.Ellipse.Minor })),
		placed(fixed("orientation_deg", 2, func(r *R) float64 { return r.orientation })),
		abeam("abeam_m", func(r *R) float64 { return r.Abeam.Median }),
		abeam("abeam_lo_m", func(r *R) float64 { return r.Abeam.Low }),
		abeam("abeam_hi_m", func(r *R) float64 { return r.Abeam.High }),
		column[R]{name: "status", text: func(r *R) string { return r.Status.String() }},
		column[R]{name: "reason", text: func(r *R) string { return string(r.Reason) }},
	)
}
