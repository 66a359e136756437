package logfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A parser reads the lines of one format.
type parser interface {
	// parse fills in r, or returns a skip or a fault. An open line had no end.
	parse(line string, open bool, r *Record) error
	// finish is called after the last line, until it fails. It fills in r with
	// a record that was held back, or returns io.EOF or a fault of the whole log.
	finish(r *Record) error
}

// A skip is why a line holds no record, when that is no fault.
type skip string

func (s skip) Error() string { return string(s) }

const (
	skipBlank   skip = "blank" // or part of another line's record; the only one that is not counted
	skipComment skip = "comment or title"
	skipHeader  skip = "header repeated"
	skipNoTime  skip = "no time"
	skipNoGroup skip = "nothing in the columns of -group"
	skipCut     skip = "cut short at the end of the file, which seems truncated"
)

// A Reader returns a log's records as they arrive.
type Reader struct {
	file         *File
	options      *Options
	columns      column.Mappings
	notes        *Notes
	oneOfSeveral bool
	live         bool // no line may be waited for before it is needed

	records, faults int
	firstFault      error
	footer          footer
	described       bool
	changes         changeDetector

	lines  *lex.Lines
	parser parser
	table  *table // the parser, if the log is a table
}

// Read fills in the next record, or returns io.EOF. What has been returned
// cannot be read again, so a date that would change its meaning is an error.
func (r *Reader) Read(record *Record) error {
	err := r.read(record)
	if r.table == nil {
		return err
	}
	c := &r.table.clock
	switch {
	case errors.Is(err, io.EOF):
		r.noteDates()
	case err == nil && c.Unsure != "" && (c.Order == clock.MonthFirst || c.UnsureDays > 1):
		return record.Where().Wrap(c.ErrOrder())
	}
	return err
}

func (r *Reader) noteDates() {
	if c := &r.table.clock; c.Unsure != "" && c.Order == "" && clock.SwapDayAndMonth(c.LastDay) != c.LastDay {
		r.notes.Addf("The date %s was read day first; the intervals are the same either way (see -dates).", c.Unsure)
	}
}

func (r *Reader) read(record *Record) error {
	for {
		line, err := r.lines.Next()
		if errors.Is(err, io.EOF) {
			return r.finish(record)
		}
		if err != nil {
			return err
		}
		where := r.lines.Where()
		*record = blank
		record.Line = where.Line
		if err = r.parser.parse(line, r.lines.Open(), record); errors.Is(err, lex.ErrOpenQuote) {
			if line, err = r.lines.CloseQuote(line, r.table.delimiter); err == nil {
				err = r.parser.parse(line, r.lines.Open(), record)
			} else if !errors.Is(err, lex.ErrOpenQuote) {
				return err
			}
		}
		if err == nil {
			return r.accept(record)
		}
		if err := r.reject(where, err); err != nil {
			return err
		}
	}
}

func (r *Reader) finish(record *Record) error {
	if r.footer.rows > 0 {
		r.notes.SkipMany(r.footer.rows, r.footer.first, "a footer")
		r.footer = footer{}
	}
	switch err := r.parser.finish(record); {
	case err == nil:
		return r.accept(record)
	case !errors.Is(err, io.EOF):
		return fmt.Errorf("%s: %w", r.file.Name, err)
	case r.faults > max(2, r.records/3) && !r.options.SkipBad: // as when mils are read as degrees
		return fmt.Errorf("%w; and with %d rows of %d faulty, the rest may be misread too (-skip-bad uses them)", r.firstFault, r.faults, r.faults+r.records)
	}
	return io.EOF
}

// accept takes a record, unless it shows that those before were misread.
func (r *Reader) accept(record *Record) error {
	if r.records++; r.footer.rows > 0 {
		return r.footer.fault // It was none.
	}
	if t := r.table; t != nil && !r.described && (!record.Untimed || r.file.Timeless) {
		r.described = true
		r.notes.Addf("%s", t.describe())
	}
	// A live log's rows are answered as they come, so its faults must not wait for the end.
	if r.live && r.table != nil && 8 <= r.records && r.records <= 256 {
		if err := r.table.checkTimes(false); err != nil {
			return record.Where().Wrap(err)
		}
	}
	if r.options.Field {
		return nil
	}
	return r.changes.check(record, r.table != nil && r.table.clock.ZoneOpen())
}

// reject counts a line that gave no record, or returns its fault.
func (r *Reader) reject(where Where, err error) error {
	var cause skip
	switch {
	case errors.As(err, &cause):
	case lex.IsAmbiguous(err):
		return where.Wrap(err)
	case r.lines.Open() && (errors.Is(err, errShortRow) || errors.Is(err, lex.ErrOpenQuote)):
		cause = skipCut
	case r.options.Field:
		if r.firstFault == nil {
			r.firstFault = where.Wrap(err)
		}
		cause = r.nameFault(err)
	case r.options.SkipBad:
		cause = "malformed"
	case r.records > 0 && r.table != nil && r.table.isWords() && r.footer.rows < maxFooter:
		if r.footer.rows++; r.footer.rows == 1 {
			r.footer.first, r.footer.fault = where, where.Wrap(err)
		}
		return nil
	default:
		return where.Wrap(err)
	}
	if cause != skipBlank {
		r.notes.Skip(where, string(cause))
	}
	return nil
}

// nameFault returns a bad row's fault as the cause for leaving it out. After
// the first few, the rest are counted together.
func (r *Reader) nameFault(err error) skip {
	const named = 10
	if r.faults++; r.faults > named {
		return "malformed in other ways"
	}
	return skip(err.Error())
}

// errShortRow marks the faults that cutting a line short can cause.
var errShortRow = errors.New("the row is incomplete")
