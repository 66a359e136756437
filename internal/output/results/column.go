package results

import (
	"errors"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A column is one field of the tabular formats, for records of type R. It is a
// number, which appends nothing if it has no value, or else text.
type column[R any] struct {
	name    string
	number  func(b []byte, r *R) []byte
	quoted  bool // the number is a date or a time of day, and in JSON a string
	text    func(r *R) string
	foreign bool // the text comes from a log
}

func fixed[R any](name string, decimals int, value func(*R) float64) column[R] {
	return column[R]{name: name, number: func(b []byte, r *R) []byte { return appendFixed(b, value(r), decimals) }}
}

func timeColumn[R any](clock logfile.Clock, value func(*R) logfile.Time) column[R] {
	return column[R]{name: "time", quoted: clock != logfile.Seconds, number: func(b []byte, r *R) []byte { return clock.Append(b, value(r)) }}
}

// when returns a column of numbers that is empty unless the record has a value.
func (c column[R]) when(has func(*R) bool) column[R] {
	number := c.number
	c.number = func(b []byte, r *R) []byte {
		if !has(r) {
			return b
		}
		return number(b, r)
	}
	return c
}

// An encoder is one format: what comes before the rows, each row, and what follows them.
type encoder[R any] struct {
	head string
	row  func(b []byte, r *R) []byte
	tail string
}

// tableEncoder returns the encoder of a format that has columns.
func tableEncoder[R any](format Format, log *contact.Log, columns []column[R], place func(*R) (lon, lat float64, ok bool)) (encoder[R], error) {
	switch {
	case format == JSONLines:
		return jsonLines(columns), nil
	case format != GeoJSON:
		return csv(columns), nil
	case !log.Geographic:
		return encoder[R]{}, errors.New("GeoJSON needs latitude and longitude, and this log has none: choose another -format")
	}
	return geoJSON(columns, place), nil
}
