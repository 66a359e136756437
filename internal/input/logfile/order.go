package logfile

import (
	"cmp"
	"slices"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
)

// CauseMistimed is why a row with a mistyped time is not used.
const CauseMistimed = "a time far from those of the rows on both sides"

// sort puts the records in time order.
func (l *Log) sort(notes *Notes) {
	if l.reader.options.Field || l.firstOutOfOrder() == nil {
		return
	}
	l.dropMistimed(notes)
	if r := l.firstOutOfOrder(); r != nil {
		notes.Addf("%s is out of time order (first at line %d), and was sorted.", l.Name, r.Line)
		slices.SortFunc(l.Records, func(a, b Record) int { return cmp.Or(cmp.Compare(a.Time, b.Time), a.Line-b.Line) })
	}
}

func (l *Log) firstOutOfOrder() *Record {
	for i := 1; i < len(l.Records); i++ {
		if l.Records[i].Time < l.Records[i-1].Time {
			return &l.Records[i]
		}
	}
	return nil
}

// dropMistimed drops the odd row that breaks the order of its source's rows and
// lies far outside all the rest. Sorted, it would be the log's first or last word.
func (l *Log) dropMistimed(notes *Notes) {
	bySource := map[*Source][]*Record{}
	for i := range l.Records {
		r := &l.Records[i]
		bySource[r.Source] = append(bySource[r.Source], r)
	}
	var strays []*Record
	first, last := clock.MaxTime, -clock.MaxTime
	for _, records := range bySource {
		for i, r := range records {
			if isStray(records, i) {
				strays = append(strays, r)
			} else {
				first, last = min(first, r.Time), max(last, r.Time)
			}
		}
	}
	if 10*len(strays) > len(l.Records) {
		return // The file is in no order at all.
	}
	slices.SortFunc(strays, func(a, b *Record) int { return a.Line - b.Line })
	margin := max((last-first)/2, clock.Near)
	for _, r := range strays {
		if r.Time < first-margin || r.Time > last+margin {
			notes.Skip(r.Where(), CauseMistimed)
			r.Source = nil
		}
	}
	l.Records = slices.DeleteFunc(l.Records, func(r Record) bool { return r.Source == nil })
}

// isStray reports whether the records beside r[i] are in order without it, but
// not with it. At either end, those are the nearest two.
func isStray(r []*Record, i int) bool {
	switch n := len(r); {
	case n < 3:
		return false
	case i == 0:
		return r[0].Time > r[2].Time && r[1].Time <= r[2].Time
	case i == n-1:
		return r[i].Time < r[i-2].Time && r[i-2].Time <= r[i-1].Time
	}
	before, after := r[i-1].Time, r[i+1].Time
	return before <= after && (r[i].Time < before || r[i].Time > after)
}
