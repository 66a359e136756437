package clock

import (
	"strings"
	"testing"
	"time"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

func FuzzTime(f *testing.F) {
	for _, seed := range []string{"2024-02-29T23:59:59.25+05:30", "12 Jan 2010 1:00 pm", "1/13/24 0:00:60", "25:00:00", "1710460200123", "Mon Jan 2 15:04:05 UTC 2006",
		"2025-W11-5T0900+01", "2025-073T09:00Z", "-1 days +23:59:30", "PT1M30S", "1405 hrs", "2025-10-26 01:35:00 BST",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		c := Parser{Numbers: new(lex.Numbers)}
		got, err := c.Parse(cell, "")
		want, wantErr := time.Parse(time.RFC3339Nano, cell)
		if _, offset := want.Zone(); wantErr != nil || want.Year() < 1 || want.Year() > 9998 || max(offset, -offset) > 14*3600 || strings.HasSuffix(cell, "60") {
			return
		}
		if err != nil || got.UTC().Sub(want).Abs() > time.Microsecond {
			t.Errorf("%q gives %v, %v; want %v", cell, got.UTC(), err, want)
		}
	})
}
