package clock

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

var (
	durationUnits = units.Spellings(map[TimeUnit]string{
		"d": "d day days", "h": "h hr hrs hour hours", "min": "m min mins minute minutes", "s": "s sec secs second seconds",
		"ms": "ms", "us": "us μs µs", "ns": "ns",
	})
	durationPart = regexp.MustCompile(`^(\d+\.?\d*(?:e[+-]\d+)?) ?(\pL+),? ?`)
	isoDuration  = regexp.MustCompile(`^(-?)p(\d+d)?t`)
	dayAndClock  = regexp.MustCompile(`^(\d+):(\d\d:\d\d:\d\d)`)
)

// parseDuration reads a span of time as pandas, Python, MATLAB, R and ISO 8601
// write one: "0 days 00:01:30", "1 day, 0:01:30", "1.5 min", "00:00:01:30", "PT1M30S".
func parseDuration(text string) (Time, bool) {
	text = dayAndClock.ReplaceAllString(isoDuration.ReplaceAllString(strings.ToLower(lex.Plain(text)), "$1$2"), "${1}d $2")
	text, negative := strings.CutPrefix(text, "-")
	span, parts := 0.0, 0
	for part := durationPart.FindStringSubmatch(text); part != nil; part = durationPart.FindStringSubmatch(text) {
		x, err := strconv.ParseFloat(part[1], 64)
		unit, known := durationUnits(part[2])
		if err != nil || !known {
			return 0, false
		}
		span, parts, text = span+x*unit.Microseconds(), parts+1, text[len(part[0]):]
	}
	if parts == 0 || span > float64(MaxTime)/2 {
		return 0, false
	}
	if negative {
		span = -span // Only the days are negative in "-1 days +23:59:30".
	}
	if text == "" {
		return Time(math.Round(span)), true
	}
	clock, ok := parseClock(strings.TrimPrefix(text, "+"))
	return Time(math.Round(span)) + clock, ok && strings.Contains(text, ":")
}
