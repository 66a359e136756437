package logfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/input/logfile/workbook"
)

// NewReader reads a live log up to its first record.
func NewReader(in Input, o *Options, notes *Notes) (*Reader, error) {
	readers, err := Reader{options: o, notes: notes, live: true}.open(in)
	if err != nil {
		return nil, err
	}
	if len(readers) > 1 {
		return nil, fmt.Errorf("%s: several sheets hold logs, so give the workbook by its name", in.Name)
	}
	return readers[0], nil
}

// open returns a copy of r for each log in an input, read up to its first
// record. Only a workbook has more than one.
func (r Reader) open(in Input) ([]*Reader, error) {
	content, format, err := lex.Unpack(in.Reader)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	switch format {
	case lex.Workbook:
		return r.openSheets(in.Name, content)
	case lex.GPX:
		r.start(in.Name, strings.NewReader(""))
		r.parser, err = r.readGPX(content)
		return []*Reader{&r}, err
	}
	r.start(in.Name, content)
	return []*Reader{&r}, r.readPreamble()
}

func (r *Reader) start(name string, text io.Reader) {
	r.file, r.columns = &File{Name: name, Relative: r.options.Relative}, r.options.Columns.ForFile(name)
	r.lines, r.changes = lex.NewLines(name, text, r.notes.Addf), changeDetector{histories: map[changeKey]*clockHistory{}}
}

// openSheets takes each sheet that holds a log for a file of its own.
func (r Reader) openSheets(name string, content io.Reader) (readers []*Reader, err error) {
	sheets, err := workbook.Read(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(sheets) == 1 {
		r.start(name, strings.NewReader(sheets[0].Text))
		return []*Reader{&r}, r.readPreamble()
	}
	notes, first := r.notes, fmt.Errorf("%s: the workbook is empty", name)
	for i, sheet := range sheets {
		// A trial keeps the rows of other sheets out of the notes.
		for _, r.notes = range []*Notes{new(Notes), notes} {
			r.oneOfSeveral, r.parser, r.table = true, nil, nil
			r.start(fmt.Sprintf("%s[%s]", name, cleanName(sheet.Name)), strings.NewReader(sheet.Text))
			if err = r.readPreamble(); err != nil {
				break
			}
		}
		switch {
		case err == nil:
			readers = append(readers, new(r))
		case !errors.As(err, new(notLog)):
			return nil, err
		case i == 0:
			first = err
			fallthrough
		default:
			notes.Addf("%s holds no log, and was passed over.", r.file.Name)
		}
	}
	if readers == nil {
		return nil, first
	}
	return readers, nil
}

// notLog is the error for a file in which no log was found, as against a faulty one.
type notLog struct{ error }
