package contact

import (
	"cmp"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// joinParts finds the unnamed files of navigation that are of one vessel: those
// that follow one another in time, or of which one has only positions and the
// other only velocities. It maps each to the first of them.
func joinParts(logs []*logfile.Log, truth string) map[string]string {
	files := slices.DeleteFunc(slices.Clone(logs), func(f *logfile.Log) bool {
		r := &f.Records[0]
		return f.HasBearings || r.Vessel != "" || r.Contact != "" || truth != "" && strings.EqualFold(stem(f.Name), stem(truth)) ||
			!slices.ContainsFunc(f.Records, func(r logfile.Record) bool { return r.Navigates() })
	})
	parts := map[string]string{}
	for i, f := range files {
		if !slices.ContainsFunc(files[:i], func(part *logfile.Log) bool {
			a, b := part.Records, f.Records
			complements := a[0].HasPosition() != b[0].HasPosition() && a[0].HasVelocity() != b[0].HasVelocity()
			return parts[part.Name] != "" && !complements && !continues(a, b) && !continues(b, a)
		}) {
			parts[f.Name] = files[0].Name
		}
	}
	return parts
}

// continues reports whether b starts after a, or with a position that a has too.
func continues(a, b []logfile.Record) bool {
	return a[len(a)-1].Time <= b[0].Time || slices.ContainsFunc(a, func(r logfile.Record) bool {
		return r.Time == b[0].Time && r.Position == b[0].Position && b[0].Time > a[0].Time
	})
}

// nameSensors makes a sensor of each table whose bearings have no names, if two
// of them run at the same time. Otherwise they are the parts of one log. For
// fusing, a table that names only its targets is a sensor too.
func nameSensors(logs []*logfile.Log, fused bool) {
	tables := slices.DeleteFunc(slices.Clone(logs), func(f *logfile.Log) bool {
		if fused && f.HasBearings {
			return slices.ContainsFunc(f.Records, func(r logfile.Record) bool { return r.Vessel != "" || r.Sensor != "" || r.Observer != "" })
		}
		return f.HasNames || !f.HasBearings
	})
	slices.SortFunc(tables, func(a, b *logfile.Log) int { return cmp.Compare(a.Records[0].Time, b.Records[0].Time) })
	concurrent := fused && len(tables) > 1
	for i := 1; i < len(tables); i++ {
		// One part of a log may well overlap the next a little.
		earlier, later := tables[i-1].Records, tables[i].Records
		concurrent = concurrent || later[len(later)/2].Time < earlier[len(earlier)-1].Time || later[0].Time < earlier[len(earlier)/2].Time
	}
	if !concurrent {
		return
	}
	stems := map[string]int{}
	for _, f := range tables {
		stems[stem(f.Name)]++
	}
	for _, f := range tables {
		name := stem(f.Name)
		if stems[name] > 1 {
			name = f.Name
		}
		f.NameSensor(name)
	}
}
