package logfile

import (
	"errors"
	"fmt"
	"io"
)

// A parser reads the lines of one format.
type parser interface {
	// parse fills in r, or returns a skip or a fault. An open line had no end.
	parse(line string, open bool, r *Record) error
}

// A skip is why a line holds no record, when that is no fault.
type skip string

func (s skip) Error() string { return string(s) }

const (
	skipBlank   skip = "blank" // the only one that is not counted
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
	columns      Columns
	notes        *Notes
	oneOfSeveral bool
	live         bool // no line may be waited for before it is needed

	faults int
	lines  *lines
	parser parser
	table  *table // the parser, if the log is a table
}

// NewReader reads a log up to its first record.
func NewReader(in Input, o *Options, notes *Notes) (*Reader, error) {
	return (&Reader{live: true}).start(in, o, notes)
}

// newReader is NewReader for a file that will be read whole.
func newReader(in Input, o *Options, notes *Notes, oneOfSeveral bool) (*Reader, error) {
	return (&Reader{oneOfSeveral: oneOfSeveral}).start(in, o, notes)
}

func (r *Reader) start(in Input, o *Options, notes *Notes) (_ *Reader, err error) {
	r.file, r.options, r.columns, r.notes = &File{Name: in.Name, Relative: o.Relative}, o, o.Columns.forFile(in.Name), notes
	if r.lines, err = newLines(in.Name, in.Reader, notes.Addf); err != nil {
		return nil, err
	}
	return r, r.open()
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
	case err == nil && c.unsure != "" && (c.order == monthFirst || c.unsureDays > 1):
		return record.Where().Wrap(c.errOrder())
	}
	return err
}

func (r *Reader) noteDates() {
	if c := &r.table.clock; c.unsure != "" && c.order == "" && swapDayAndMonth(c.lastDay) != c.lastDay {
		r.notes.Addf("The date %s was read day first; the intervals are the same either way (see -dates).", c.unsure)
	}
}

func (r *Reader) read(record *Record) error {
	for {
		line, err := r.lines.next()
		if errors.Is(err, io.EOF) && r.table != nil {
			if err := r.table.check(); err != nil {
				return fmt.Errorf("%s: %w", r.file.Name, err)
			}
		}
		if err != nil {
			return err
		}
		where := r.lines.where()
		*record = blank
		if err = r.parser.parse(line, r.lines.open(), record); errors.Is(err, errOpenQuote) {
			if line, err = r.lines.closeQuote(line, r.table.delimiter); err == nil {
				err = r.parser.parse(line, r.lines.open(), record)
			} else if !errors.Is(err, errOpenQuote) {
				return err
			}
		}
		if err == nil {
			if record.Line = where.Line; r.table != nil {
				r.file.Clock = r.table.clock.kind
				r.file.TimeUnitAssumed = r.file.TimeUnitAssumed && r.file.Clock == Seconds
			}
			return nil
		}
		if err := r.reject(where, err); err != nil {
			return err
		}
	}
}

// reject counts a line that gave no record, or returns its fault.
func (r *Reader) reject(where Where, err error) error {
	var cause skip
	switch {
	case errors.As(err, &cause):
	case isAmbiguous(err):
		return where.Wrap(err)
	case r.lines.open() && (errors.Is(err, errShortRow) || errors.Is(err, errOpenQuote)):
		cause = skipCut
	case r.options.Field:
		cause = r.nameFault(err)
	case r.options.SkipBad:
		cause = "malformed"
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
