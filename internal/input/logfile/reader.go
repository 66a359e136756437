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
	columns      column.Mappings
	notes        *Notes
	oneOfSeveral bool
	live         bool // no line may be waited for before it is needed

	faults int
	lines  *lex.Lines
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
	r.file, r.options, r.columns, r.notes = &File{Name: in.Name, Relative: o.Relative}, o, o.Columns.ForFile(in.Name), notes
	if r.lines, err = lex.NewLines(in.Name, in.Reader, notes.Addf); err != nil {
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
		if errors.Is(err, io.EOF) && r.table != nil {
			if err := r.table.check(); err != nil {
				return fmt.Errorf("%s: %w", r.file.Name, err)
			}
		}
		if err != nil {
			return err
		}
		where := r.lines.Where()
		*record = blank
		if err = r.parser.parse(line, r.lines.Open(), record); errors.Is(err, lex.ErrOpenQuote) {
			if line, err = r.lines.CloseQuote(line, r.table.delimiter); err == nil {
				err = r.parser.parse(line, r.lines.Open(), record)
			} else if !errors.Is(err, lex.ErrOpenQuote) {
				return err
			}
		}
		if err == nil {
			if record.Line = where.Line; r.table != nil {
				r.file.Clock = r.table.clock.Kind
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
	case lex.IsAmbiguous(err):
		return where.Wrap(err)
	case r.lines.Open() && (errors.Is(err, errShortRow) || errors.Is(err, lex.ErrOpenQuote)):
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
