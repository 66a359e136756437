// Package thresholds reads and writes the file that carries thresholds on the
// non-Gaussianity metrics from "track calibrate" to "track run".
package thresholds

import (
	"errors"
	"fmt"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/tomlfile"
)

// formatVersion is the newest version of the file format.
const formatVersion = 1

// Keys name the metrics, in the order of Fields.
var Keys = [4]string{"m3", "m4", "skewness", "kurtosis"}

// Fields returns the addresses of the metrics, in the order of Keys.
func Fields(m *filter.Metrics) [4]*float64 {
	return [4]*float64{&m.M3, &m.M4, &m.Skewness, &m.Kurtosis}
}

// Read returns the thresholds in the file at path. One that the file leaves
// out is zero, and so is not checked.
func Read(path string) (filter.Metrics, error) {
	data, err := tomlfile.Read(path)
	if err != nil {
		return filter.Metrics{}, err
	}
	m, err := parse(data)
	if err != nil {
		return filter.Metrics{}, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func parse(data []byte) (m filter.Metrics, err error) {
	top, err := tomlfile.Parse(data, formatVersion, Keys[:]...)
	if err != nil {
		return m, err
	}
	empty := true
	for i, field := range Fields(&m) {
		if *field = top.Number(Keys[i], 0); *field < 0 {
			top.Failf(Keys[i], "must not be negative")
		}
		empty = empty && !top.Has(Keys[i])
	}
	if empty {
		return m, errors.New("the file sets none of " + strings.Join(Keys[:], ", "))
	}
	return m, top.Err()
}

// Format returns the file that holds m, below a comment of one line.
func Format(m filter.Metrics, comment string) []byte {
	text := fmt.Appendf(nil, "# %s\n# A threshold of 0 is not checked.\nversion = %d\n", comment, formatVersion)
	for i, field := range Fields(&m) {
		text = fmt.Appendf(text, "%s = %v\n", Keys[i], *field)
	}
	return text
}
