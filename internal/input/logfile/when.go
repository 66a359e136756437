package logfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

func (t *table) time() Time {
	// People write the date only when it changes.
	if day := t.date(); day != "" && day != t.day {
		t.day = strings.Clone(day)
	}
	cell := t.cell(column.Time)
	if lex.IsMissing(cell) {
		t.err = skipNoTime
		return 0
	}
	if t.Layout[column.Hour] != nil {
		cell = t.cell(column.Hour) + ":" + t.cell(column.Minute)
		if t.Layout[column.Time] != t.Layout[column.Minute] {
			cell += ":" + t.cell(column.Time)
		} else if clock.HasClock(t.date()) {
			cell = t.date() // It has the seconds as well.
		}
	}
	if len(cell) == 7 && cell[6] == 'Z' && t.Layout[column.Time].Name == "dtg" && t.options.TimeUnit == "" && lex.AllDigits(cell[:6]) {
		cell = cell[2:] // A short date-time group is DDHHMMZ, not HHMMSSZ.
	}
	when, err := t.clock.Parse(cell, t.day)
	if err != nil {
		if _, ok := t.stopwatch(); ok {
			t.minutes.beyond++
		}
	}
	t.fail(column.Time, err)
	return when
}

// stopwatch reads the row's time as minutes and seconds, if nothing rules that out.
func (t *table) stopwatch() (Time, bool) {
	if t.clock.Unit != "" || t.clock.Kind == Calendar || t.clock.Titled || t.packed.dated || t.options.Field {
		return 0, false
	}
	return clock.Minutes(t.cell(column.Time))
}

func (t *table) date() string {
	if t.cell(column.Year) == "" {
		return t.cell(column.Date)
	}
	return t.cell(column.Year) + "-" + t.cell(column.Month) + "-" + t.cell(column.Day)
}

func (t *table) setClock(o *Options) error {
	f := t.Layout[column.Time]
	if t.file.Timeless = f == nil; f == nil {
		return nil
	}
	unit, order, known := column.TimeFormat(f.Unit)
	known = known || f.Unit == "" || strings.Contains(f.Unit, "utc") || strings.Contains(f.Unit, "gmt") || strings.HasPrefix(f.Unit, "hh")
	if !known && o.TimeUnit == "" {
		return fmt.Errorf("column %s has a unit that is not known: give -time-unit", lex.Quote(f.Title))
	}
	if f.IsSeconds() {
		unit = "s"
	}
	if t.Has(column.Year) {
		order = clock.YearFirst
	} else if date := t.Layout[column.Date]; date != nil && order == "" {
		_, order, _ = column.TimeFormat(date.Unit)
	}
	unit, order = cmp.Or(unit, o.TimeUnit), cmp.Or(order, o.DateOrder)
	t.file.TimeUnitAssumed = unit == ""
	t.packed = packedClues{dated: t.Has(column.Date) || t.Has(column.Year), field: o.Field}
	t.clock = clock.Parser{Notef: t.notes.Addf, Unit: unit, Local: t.zone(), Numbers: &t.numbers, Dates: clock.Dates{Order: order, Given: order != ""}}
	return nil
}

// zone returns the zone in the title of the time or the date, or else the one that was given.
func (t *table) zone() clock.Local {
	_, local := clock.CutZone(t.Layout[column.Time].Marks)
	if date := t.Layout[column.Date]; date != nil && !local.Titled {
		_, local = clock.CutZone(date.Marks)
	}
	if local.Zone.String() == "" {
		local.Zone = t.options.Zone
	} else if given := t.options.Zone.String(); given != "" && given != local.Zone.String() {
		t.notef("the title gives the zone as %s, so -zone was not applied", local.Zone)
	}
	return local
}

// checkTimes returns an error if times that were taken for seconds may be something
// else. Before the end of the log, it does so only if they clearly are.
func (t *table) checkTimes(final bool) error {
	if t.options.Field && t.HasPosition() { // The times only label the rows.
		return nil
	}
	switch may, must := t.minutes.verdict(t.file.Geographic); {
	case must && len(t.minutes.ticks) > 0:
		return lex.Ambiguousf("the times seem to be minutes and seconds: give -time-unit mmss, or hhmm if they are hours and minutes")
	case may && final:
		t.notef("the times were taken as hours and minutes; if they are minutes and seconds the range is wrong, so give -time-unit mmss or hhmm")
	}
	if !t.file.TimeUnitAssumed {
		return t.clock.Check(final)
	}
	switch units, settled := t.packed.verdict(t.file.Geographic); {
	case units[0] == "s":
	case len(units) > 1 && (final || t.packed.stepsFrom59(units[0])):
		return lex.Ambiguousf("every time reads as seconds, as HHMMSS and as DDHHMM: give -time-unit s, -time-unit hhmmss or -time-unit ddhhmm")
	case final || settled && (units[0] != clock.HHMMSS || t.packed.stepsFrom59(units[0])):
		return lex.Ambiguousf("every time reads both as seconds and as %s: give -time-unit s or -time-unit %s", strings.ToUpper(string(units[0])), units[0])
	}
	return t.clock.Check(final)
}

// joinDate mends a row in which the space after a date has made a cell too many.
func (t *table) joinDate() {
	i := t.Layout[column.Time].Index
	if len(t.cells) > t.width && !strings.Contains(t.cells[i], ":") && strings.Contains(t.cells[i+1], ":") {
		t.cells = slices.Replace(t.cells, i, i+2, t.cells[i]+" "+t.cells[i+1])
	}
}
