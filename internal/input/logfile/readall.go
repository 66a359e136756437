package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
)

// A Log is the whole of one file.
type Log struct {
	*File
	Records []Record // in time order, or with Options.Field as written; there is at least one

	reader *Reader
	unsure int // leading records, in file order, whose dates may be month first
}

// ReadAll reads files that belong together, and puts them on one clock.
func ReadAll(inputs []Input, o *Options, notes *Notes) ([]*Log, error) {
	var logs []*Log
	room := MaxRecords
	for _, in := range inputs {
		readers, err := Reader{options: o, notes: notes, oneOfSeveral: len(inputs) > 1}.open(in)
		if err != nil {
			return nil, err
		}
		for _, r := range readers {
			log := &Log{File: r.file, reader: r}
			if err := log.fill(in.Size, room); err != nil {
				return nil, err
			}
			if room -= len(log.Records); len(log.Records) > 0 {
				logs = append(logs, log)
			}
		}
	}
	if err := settleDates(logs); err != nil {
		return nil, err
	}
	for _, log := range logs {
		log.sort(notes)
	}
	return logs, alignClocks(logs, notes)
}

func (l *Log) fill(size int64, room int) error {
	r := l.reader
	var record Record
	for {
		switch err := r.read(&record); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case len(l.Records) == room:
			return record.Where().Wrap(fmt.Errorf("more rows than the limit of %d; a log on standard input has no limit", MaxRecords))
		}
		l.Records = append(l.Records, record)

		// Copying a long log as it grows would cost more than parsing it.
		if n := len(l.Records); n >= 1000 && n == cap(l.Records) && r.lines.Bytes > 0 {
			expected := float64(size) * float64(n) / float64(r.lines.Bytes)
			l.Records = slices.Grow(l.Records, max(0, int(min(1.05*expected, float64(room)))-n))
		}
		if r.table != nil && r.table.clock.Unsure != "" && r.table.clock.Order == "" {
			l.unsure = len(l.Records)
		}
	}
}

// NameSensor gives a sensor to every record of a table that names none.
func (l *Log) NameSensor(name string) {
	name = cleanName(name)
	for i := range l.Records {
		l.Records[i].Sensor = name
	}
}

// settleDates decides between day first and month first: by a later date in
// the same file, by another file, or because it makes no difference.
func settleDates(logs []*Log) error {
	var shown clock.DateOrder
	var sure *Log
	days := map[Time]bool{}
	for _, l := range logs {
		switch {
		case l.Clock != Calendar && !l.isEpoch():
		case l.unsure == 0 || l.calendar().Order != "":
			sure = l
			if l.reader.table != nil {
				shown = cmp.Or(shown, l.calendar().Order)
			}
			if l.unsure > 0 && l.calendar().Order == clock.MonthFirst {
				if err := l.readMonthFirst(); err != nil {
					return err
				}
			}
			l.unsure = 0
		default:
			days[l.calendar().LastDay] = true
		}
	}
	for _, l := range logs {
		if l.unsure == 0 {
			continue
		}
		order, first := shown, l.Records[0].Time
		if order == "" && sure != nil {
			if order = clock.DayFirst; sure.distance(clock.SwapDayAndMonth(first)) < sure.distance(first) {
				order = clock.MonthFirst
			}
		}
		switch {
		case order == clock.MonthFirst:
			if err := l.readMonthFirst(); err != nil {
				return err
			}
		case order == clock.DayFirst:
		case l.calendar().UnsureDays > 1 || len(days) > 1:
			return fmt.Errorf("%s: %w", l.Name, l.calendar().ErrOrder())
		default:
			l.reader.noteDates()
		}
	}
	return nil
}

func (l *Log) calendar() *clock.Dates { return &l.reader.table.clock.Dates }

func (l *Log) readMonthFirst() error {
	// A zone may have moved a time to another day than the one written.
	if c := l.calendar(); c.Zoned {
		return fmt.Errorf("%s: %w", l.Name, c.ErrOrder())
	}
	for i := range l.Records[:l.unsure] {
		l.Records[i].Time = clock.SwapDayAndMonth(l.Records[i].Time)
	}
	return nil
}

// distance returns how far t lies from the start of the log.
func (l *Log) distance(t Time) Time { return (t - l.Records[0].Time).Abs() }

func (l *Log) isEpoch() bool { return l.Clock == Seconds && l.Records[0].Time.IsEpoch() }

func (l *Log) middle() Time { return (l.Records[0].Time + l.Records[len(l.Records)-1].Time) / 2 }

// alignClocks moves times of day by whole days, to lie nearest the other files.
func alignClocks(logs []*Log, notes *Notes) error {
	if len(logs) < 2 {
		return nil
	}
	dated := func(l *Log) bool { return l.Clock == Calendar || l.isEpoch() }
	reference := logs[max(0, slices.IndexFunc(logs, dated))]
	for _, l := range logs {
		switch {
		case l.Timeless:
		case l.awaitsDate() && !dated(reference) && slices.ContainsFunc(logs, func(other *Log) bool { return !other.awaitsDate() }):
			return fmt.Errorf("%s has no dates, so its zone's offset is not known: give that, as in -zone +01:00", l.Name)
		case l.Clock == TimeOfDay:
			shift, err := l.shiftTo(reference.middle(), dated(reference))
			if err != nil {
				return err
			}
			for i := range l.Records {
				l.Records[i].Time += shift
			}
			if dated(reference) {
				notes.Addf("%s has no dates, and was taken to start on %s.", l.Name, l.Records[0].Time.UTC().Format("2006-01-02"))
			}
		case dated(reference) && !dated(l):
			return fmt.Errorf("%s has dates but %s counts seconds from an unknown start, so their times cannot be matched", reference.Name, l.Name)
		}
	}
	return nil
}

func (l *Log) awaitsDate() bool { return l.reader.table != nil && l.reader.table.clock.AwaitsDate() }

// shiftTo returns what moves times of day to the day nearest to t, and to UTC if that is a date.
func (l *Log) shiftTo(t Time, dated bool) (Time, error) {
	if !l.awaitsDate() || !dated {
		return clock.NearestDays(t - l.middle()), nil
	}
	zone := l.reader.table.clock.Zone
	_, offset := zone.At(t)
	shift := clock.NearestDays(t+offset-l.middle()) - offset
	for _, r := range []Record{l.Records[0], l.Records[len(l.Records)-1]} {
		if _, actual := zone.At(r.Time + shift); actual != offset {
			return 0, fmt.Errorf("%s has no dates, and the clocks of %s change about then: add them, or give an offset, as in -zone +01:00", l.Name, zone)
		}
	}
	return shift, nil
}
