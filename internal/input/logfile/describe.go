package logfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
)

// describe says how each column is read, and which are passed over. It needs
// the first row, which shows the kind of time.
func (t *table) describe() string {
	var used, passed []string
	for i, title := range t.titles {
		title = fmt.Sprintf("%.40s", cleanName(title))
		meaning, detail := t.meaningOf(i)
		switch {
		case meaning == "" && title != "":
			passed = append(passed, title)
			continue
		case meaning == "":
			continue
		case column.Squash(title) == column.Squash(meaning+detail):
			detail = ""
		case column.Squash(title) != column.Squash(meaning):
			title = cmp.Or(title, "column "+strconv.Itoa(i+1)) + " = " + meaning
		}
		if detail != "" {
			title += " (" + detail + ")"
		}
		used = append(used, title)
	}
	return describe("Columns of "+t.file.Name, used, passed)
}

// describe lists what was used of a file, and what was passed over.
func describe(heading string, used, passed []string) string {
	const most = 15
	if len(passed) > most {
		passed = append(passed[:most:most], fmt.Sprintf("and %d more", len(passed)-most))
	}
	text := heading + ": " + strings.Join(used, "; ") + "."
	if len(passed) > 0 {
		text += " Passed over: " + strings.Join(passed, ", ") + "."
	}
	return text
}

// meaningOf returns what a column is taken for, and in which unit; or nothing.
func (t *table) meaningOf(index int) (meaning, detail string) {
	i := slices.IndexFunc(t.Layout[:], func(f *column.Field) bool { return f != nil && f.Index == index })
	role := column.Role(max(i, 0))
	if role == column.TrueBearing || role == column.Variation && !t.variation.given {
		role = column.None // It only checks the bearing, or is not needed.
	}
	f := t.Layout[role]
	switch {
	case f == nil && slices.ContainsFunc(t.groupBy, func(c groupColumn) bool { return c.Index == index }):
		return "group", ""
	case f == nil && slices.ContainsFunc(t.Layout[:], func(f *column.Field) bool { return f != nil && slices.Contains(f.Parts, index) }):
		return "minutes or seconds of arc", ""
	case f == nil:
		return "", ""
	case role == column.Time && t.Has(column.Hour):
		return map[bool]string{true: "minute", false: "second"}[f == t.Layout[column.Minute]], t.clock.Describe()
	case role == column.Time:
		return "time", t.clock.Describe()
	}
	meaning, detail = role.String(), f.DescribeUnit()
	switch {
	case t.file.Relative && (role == column.Bearing || role == column.Mirror):
		meaning += " from the bow"
	case f.North == column.Magnetic && role.Dimension() == column.Angle && role != column.Noise:
		meaning, detail = "magnetic "+meaning, detail+", declination "+cmp.Or(t.options.Declination.String(), "as logged")
	case role == column.Bearing:
		meaning = "true bearing"
	}
	return meaning, detail
}
