package contact

import (
	"maps"
	"math"
	"slices"
	"sort"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A compass is the rows that give a heading and nothing else, as a gyro's own
// log does.
type compass struct {
	records []*logfile.Record // in time order
	used    bool
}

// headingAt interpolates the heading. It is NaN outside the log.
func (c *compass) headingAt(t logfile.Time) float64 {
	i := sort.Search(len(c.records), func(i int) bool { return c.records[i].Time >= t })
	if i == len(c.records) || i == 0 && c.records[0].Time > t {
		return math.NaN()
	}
	after := c.records[i]
	if after.Time == t {
		return after.Heading
	}
	before := c.records[i-1]
	share := float64(t-before.Time) / float64(after.Time-before.Time)
	return before.Heading + share*filter.WrapAngle(after.Heading-before.Heading)
}

func (l *Log) addHeading(r *logfile.Record) {
	c := l.compasses[r.Vessel]
	if c == nil {
		c = new(compass)
		l.compasses[r.Vessel] = c
	}
	if c.records = append(c.records, r); l.Live && len(c.records) > maxWaiting {
		c.records = c.records[1:]
	}
}

func (l *Log) countUnusedHeadings() {
	for _, host := range slices.Sorted(maps.Keys(l.compasses)) {
		if c := l.compasses[host]; !c.used {
			l.Notes.SkipMany(len(c.records), c.records[0].Where(), "a heading alone, which only a relative bearing needs")
		}
	}
}
