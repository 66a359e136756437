package contact

import (
	"math"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// labelOf returns a record's label, unless that only repeats its time, as
// "1824" or "18:24:30" does. Such labels recur, yet name nothing.
func labelOf(r *logfile.Record) string {
	if n := len(r.Label); 4 <= n && n <= 8 {
		digits := strings.ReplaceAll(r.Label, ":", "")
		if clock := r.Time.UTC().Format("02150405"); len(digits) >= 4 && (strings.HasPrefix(clock[2:], digits) || clock[:6] == digits) {
			return ""
		}
	}
	return r.Label
}

// apart returns the angle between two bearings.
func apart(a, b *logfile.Record) float64 { return math.Abs(filter.WrapAngle(a.Bearing - b.Bearing)) }

// continuous is the most that one target's bearing is taken to change between
// rows, when labels leave it open whether there is one target.
const continuous = 5 * units.Degree

// nameBearings returns the name of the contact, within one station, to which
// each of its bearings belongs. A label names a contact if it recurs.
func nameBearings(records []*logfile.Record) []string {
	type use struct {
		last  logfile.Time
		times int
	}
	names := make([]string, len(records))
	uses := map[string]use{}
	for i, r := range records {
		if names[i] = labelOf(r); names[i] == "" {
			continue
		}
		if u := uses[names[i]]; u.times == 0 || u.last != r.Time {
			uses[names[i]] = use{r.Time, u.times + 1}
		}
	}
	// Where most labels are passing remarks, a few will recur by chance.
	once, enough := 0, 2
	for _, u := range uses {
		if u.times == 1 {
			once++
		}
	}
	if 2*once > len(records) {
		enough = 4
	}

	isName := func(label string) bool { return uses[label].times >= enough }
	latest := map[string]*logfile.Record{}
	for i, r := range records {
		switch {
		case r.Contact != "":
			names[i] = r.Contact
		case isName(names[i]):
			latest[names[i]] = r
		case names[i] != "" && 4*once < len(records) && len(latest) <= MaxContacts:
			names[i] = remarkOn(r, latest, records[i+1:], names[i+1:], isName)
		default:
			names[i] = ""
		}
	}
	return names
}

// remarkOn returns the one named contact whose bearings r continues or begins,
// as a row labelled "lost" or "first heard" does. Otherwise it returns "".
func remarkOn(r *logfile.Record, latest map[string]*logfile.Record, later []*logfile.Record, labels []string, isName func(string) bool) string {
	const lookAhead = 8
	near := map[string]bool{}
	consider := func(name string, other *logfile.Record) {
		was, seen := near[name]
		if other.Time == r.Time || !seen {
			was = other.Time != r.Time && apart(r, other) < continuous
		}
		near[name] = was
	}
	for name, other := range latest {
		consider(name, other)
	}
	for i, other := range later[:min(lookAhead, len(later))] {
		if isName(labels[i]) {
			consider(labels[i], other)
		}
	}
	found := ""
	for name, is := range near {
		if is && found != "" {
			return ""
		}
		if is {
			found = name
		}
	}
	return found
}
