package logfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func (t *table) time() Time {
	// People write the date only when it changes.
	if day := t.date(); day != "" && day != t.day {
		t.day = strings.Clone(day)
	}
	cell := t.cell(roleTime)
	if isMissing(cell) {
		t.err = skipNoTime
		return 0
	}
	if t.layout[roleHour] != nil {
		cell = t.cell(roleHour) + ":" + t.cell(roleMinute)
		if t.layout[roleTime] != t.layout[roleMinute] {
			cell += ":" + t.cell(roleTime)
		} else if hasClock(t.date()) {
			cell = t.date() // It has the seconds as well.
		}
	}
	when, err := t.clock.parse(cell, t.day)
	t.fail(roleTime, err)
	return when
}

func (t *table) date() string {
	if t.cell(roleYear) == "" {
		return t.cell(roleDate)
	}
	return t.cell(roleYear) + "-" + t.cell(roleMonth) + "-" + t.cell(roleDay)
}

func (t *table) setClock(o *Options) error {
	f := t.layout[roleTime]
	if t.file.Timeless = f == nil; f == nil {
		return nil
	}
	unit, order, known := timeFormat(f.unit)
	known = known || f.unit == "" || strings.Contains(f.unit, "utc") || strings.Contains(f.unit, "gmt") || strings.HasPrefix(f.unit, "hh")
	if !known && o.TimeUnit == "" {
		return fmt.Errorf("column %s has a unit that is not known: give -time-unit", quote(f.title))
	}
	if f.isSeconds() {
		unit = "s"
	}
	if date := t.layout[roleDate]; date != nil && order == "" {
		_, order, _ = timeFormat(date.unit)
	}
	if t.has(roleYear) {
		order = yearFirst
	}
	unit, order = cmp.Or(unit, o.TimeUnit), cmp.Or(order, o.DateOrder)
	t.file.TimeUnitAssumed = unit == ""
	t.packed = packedClues{dated: t.has(roleDate) || t.has(roleYear), field: o.Field}
	t.clock = clock{notef: t.notes.Addf, unit: unit, zone: zoneOf(f.title), numbers: &t.numbers, calendar: calendar{order: order, given: order != ""}}
	return nil
}

// joinDate mends a row in which the space after a date has made a cell too many.
func (t *table) joinDate() {
	if t.file.Timeless {
		return
	}
	i := t.layout[roleTime].index
	if len(t.cells) > t.width && !strings.Contains(t.cells[i], ":") && strings.Contains(t.cells[i+1], ":") {
		t.cells = slices.Replace(t.cells, i, i+2, t.cells[i]+" "+t.cells[i+1])
	}
}
