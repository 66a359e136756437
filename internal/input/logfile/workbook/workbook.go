// Package workbook turns the sheets of an .xlsx workbook into tables of text.
package workbook

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// MaxSize is the most bytes that a workbook may unpack to. It is held in memory.
const MaxSize = 256 << 20

var errTooLarge = fmt.Errorf("the workbook unpacks to more than the limit of %d MiB: save the table as CSV", MaxSize>>20)

// A Sheet is a table with tabs between its cells, and a line for each row.
type Sheet struct {
	Name, Text string
}

// Read returns the sheets that are neither hidden nor empty. Numbers have all
// their digits, and dates and times are in ISO 8601, however they are displayed.
func Read(in io.Reader) (sheets []Sheet, err error) {
	data, err := io.ReadAll(io.LimitReader(in, MaxSize+1))
	if err != nil {
		return nil, err
	}
	defer func() {
		if fault := recover(); fault != nil { // excelize trusts the indices in a file.
			sheets, err = nil, fmt.Errorf("the workbook is damaged: %v", fault)
		}
	}()
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxSize, UnzipXMLSizeLimit: MaxSize})
	switch {
	case len(data) > MaxSize || err != nil && strings.Contains(err.Error(), "unzip size exceeds"):
		return nil, errTooLarge
	case err != nil || len(file.GetSheetList()) == 0:
		return nil, errors.New("this is a binary file, not a text log: it looks like an archive, or a spreadsheet that is damaged or not .xlsx; save the table as CSV")
	}
	defer file.Close()
	b := &book{File: file, room: MaxSize}
	if err := b.markStyles(); err != nil {
		return nil, err
	}
	for _, name := range file.GetSheetList() {
		if visible, _ := file.GetSheetVisible(name); !visible {
			continue
		}
		text, err := b.sheet(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		if strings.TrimSpace(text) != "" {
			sheets = append(sheets, Sheet{name, text})
		}
	}
	return sheets, nil
}

type book struct {
	*excelize.File
	from1904 bool
	room     int // for the text of the sheets
}

// Only a cell's style tells a date from a number, and excelize gives styles only
// by loading a whole sheet, blank cells and all. So each style that matters is
// changed to display one of these words, and rows are streamed both raw and displayed.
const markDate, markMagnetic = "date", "magnetic"

var (
	literals       = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]|general`)
	magneticFormat = regexp.MustCompile(`0.*(\\m|"[ °]*m(ag)?")$`)
)

func (b *book) markStyles() error {
	properties, err := b.GetWorkbookProps()
	if err != nil {
		return err
	}
	b.from1904 = properties.Date1904 != nil && *properties.Date1904
	formats := map[string]*int{}
	for _, mark := range []string{markDate, markMagnetic} {
		id, err := b.NewStyle(&excelize.Style{CustomNumFmt: new(`"` + mark + `"`)})
		if err != nil {
			return err
		}
		formats[mark] = b.Styles.CellXfs.Xf[id].NumFmtID
	}
	for id := range b.Styles.CellXfs.Xf {
		style, err := b.GetStyle(id)
		if err != nil {
			return err
		}
		if mark := markOf(style); mark != "" {
			b.Styles.CellXfs.Xf[id].NumFmtID = formats[mark]
		}
	}
	return nil
}

func markOf(style *excelize.Style) string {
	var custom string
	if style.CustomNumFmt != nil {
		custom = strings.ToLower(*style.CustomNumFmt)
	}
	switch n := style.NumFmt; { // The built-in formats are numbered by ECMA-376, part 1, 18.8.30.
	case 14 <= n && n <= 22, 27 <= n && n <= 36, 45 <= n && n <= 47, 50 <= n && n <= 58,
		strings.ContainsAny(literals.ReplaceAllString(custom, ""), "ymdhs"):
		return markDate
	case magneticFormat.MatchString(custom):
		return markMagnetic
	}
	return ""
}

func (b *book) sheet(name string) (string, error) {
	raw, err := b.Rows(name)
	if err != nil {
		return "", err
	}
	defer raw.Close()
	displayed, err := b.Rows(name)
	if err != nil {
		return "", err
	}
	defer displayed.Close()

	var text strings.Builder
	out := csv.NewWriter(&text)
	out.Comma = '\t'
	for width := 0; raw.Next() && displayed.Next(); {
		cells, rawErr := raw.Columns(excelize.Options{RawCellValue: true})
		shown, err := displayed.Columns()
		if err := errors.Join(rawErr, err); err != nil {
			return "", err
		}
		for i := range min(len(cells), len(shown)) {
			cells[i] = b.cell(cells[i], shown[i])
		}
		width = max(width, len(cells))
		if err := out.Write(append(cells, make([]string, width-len(cells))...)); err != nil {
			return "", err
		}
		if text.Len() > b.room {
			return "", errTooLarge
		}
	}
	out.Flush()
	b.room -= text.Len()
	return text.String(), raw.Error()
}

func (b *book) cell(raw, shown string) string {
	x, err := strconv.ParseFloat(raw, 64)
	switch {
	case err != nil:
		return strings.Join(strings.Fields(raw), " ") // on one line
	case shown == markDate && 0 <= x && x < 3e6:
		return b.time(x)
	case shown == markMagnetic:
		return raw + "M"
	case strings.TrimLeft(shown, "0") == raw: // Leading zeros tell of a time such as 0905.
		return shown
	case len(raw) > 16 && strings.Contains(raw, "."): // A spreadsheet keeps 15 digits.
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return raw
}

// time writes a number of days as a date, or if it is small as a time of day.
func (b *book) time(days float64) string {
	origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	ms := int64(math.Round(days * 86400e3))
	t := time.UnixMilli(origin.UnixMilli() + ms).UTC()
	if days <= 366 {
		return fmt.Sprintf("%02d:%s", ms/3600e3, t.Format("04:05.999"))
	}
	return strings.TrimSuffix(t.Format("2006-01-02 15:04:05.999"), " 00:00:00")
}
