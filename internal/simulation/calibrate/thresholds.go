package calibrate

import (
	"errors"
	"fmt"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/util/tomlfile"
)

// formatVersion is the newest version of the file that carries thresholds from
// "track calibrate" to "track run".
const formatVersion = 1

// metricKeys name the metrics, in the order of metricFields.
var metricKeys = [4]string{"m3", "m4", "skewness", "kurtosis"}

// metricFields returns the addresses of the metrics, in the order of metricKeys.
func metricFields(m *filter.Metrics) [4]*float64 {
	return [4]*float64{&m.M3, &m.M4, &m.Skewness, &m.Kurtosis}
}

// ReadThresholds returns the thresholds in the file at path. One that the file leaves
// out is zero, and so is not checked.
func ReadThresholds(path string) (filter.Metrics, error) {
	data, err := tomlfile.Read(path)
	if err != nil {
		return filter.Metrics{}, err
	}
	m, err := parseThresholds(data)
	if err != nil {
		return filter.Metrics{}, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func parseThresholds(data []byte) (m filter.Metrics, err error) {
	top, err := tomlfile.Parse(data, formatVersion, metricKeys[:]...)
	if err != nil {
		return m, err
	}
	empty := true
	for i, field := range metricFields(&m) {
		if *field = top.Number(metricKeys[i], 0); *field < 0 {
			top.Failf(metricKeys[i], "must not be negative")
		}
		empty = empty && !top.Has(metricKeys[i])
	}
	if empty {
		return m, errors.New("the file sets none of " + strings.Join(metricKeys[:], ", "))
	}
	return m, top.Err()
}

// formatThresholds returns the file that holds m, below a comment of one line.
func formatThresholds(m filter.Metrics, comment string) []byte {
	text := fmt.Appendf(nil, "# %s\n# A threshold of 0 is not checked.\nversion = %d\n", comment, formatVersion)
	for i, field := range metricFields(&m) {
		text = fmt.Appendf(text, "%s = %v\n", metricKeys[i], *field)
	}
	return text
}
