package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/column"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A preamble is what a log has shown before its first record.
type preamble struct {
	header   *header // the latest usable one
	nearMiss *header // the likeliest line that is not usable
	data     Where   // the first line that looks like data but has no header
	rows     int     // that are not comments
	dataRows int
	wide     Where // the first line with too many columns for a header
	stray    Where // the first line below the header that is neither data nor a comment
}

// readPreamble reads up to the first record, which it leaves for Read, and chooses the
// parser.
func (r *Reader) readPreamble() error {
	var p preamble
	for p.rows < maxPreamble && p.dataRows < 20 {
		line, where, err := r.nextRow()
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil {
			err = r.examine(line, where, &p)
		}
		if err != nil || r.parser != nil {
			r.lines.Unread(strings.Split(line, "\n")...)
			return err
		}
	}
	err := r.explain(&p)
	if p.header == nil && (p.nearMiss == nil || !slices.ContainsFunc(p.nearMiss.columns, isBearing)) {
		return notLog{err}
	}
	return err
}

// nextRow returns the next line, with any more that its quoted cells run over.
func (r *Reader) nextRow() (string, Where, error) {
	line, err := r.lines.Next()
	where := r.lines.Where()
	if _, comment := cutComment(line, 0); err != nil || comment || !strings.Contains(line, `"`) {
		return line, where, err
	}
	for _, delimiter := range []byte(strings.TrimSuffix(lex.Delimiters, " ")) {
		if _, err := lex.SplitCells(nil, line, delimiter); err == nil {
			continue
		}
		if row, err := r.lines.CloseQuote(line, delimiter); !errors.Is(err, lex.ErrOpenQuote) {
			return row, where, err
		}
	}
	return line, where, nil
}

// examine takes one line of the preamble. It sets the parser if the line is the
// first record.
func (r *Reader) examine(line string, where Where, p *preamble) error {
	if strings.Trim(line, lex.Delimiters+`"`) == "" {
		return nil
	}
	if p.header == nil && (replayLine.MatchString(line) || r.namedReplay() && lex.LooksNumeric(line) && !strings.ContainsAny(line, ",;")) {
		if r.parser = newReplay(r.file, r.options); r.options.Declination.given {
			r.notes.Addf("Any bearings in %s were taken as magnetic, with a declination of %s.", r.file.Name, r.options.Declination)
		}
		return nil
	}
	// With -columns, sentences of one type can be read as a table.
	if _, comment := cutComment(line, 0); p.header == nil && !comment && nmeaLine.MatchString(line) && (len(r.columns) == 0 || r.oneOfSeveral && !r.columns.NamesFile()) {
		r.parser = newNMEA(r.file, r.options, r.notes, r.sample(line))
		return nil
	}
	var delimiter byte
	if p.header != nil {
		delimiter = p.header.delimiter
	}
	content, comment := cutComment(line, delimiter)
	if comment && where.Line > maxPreamble {
		r.notes.Skip(where, string(skipComment))
		return nil
	}
	if !comment || line[0] == ';' && !r.namedReplay() {
		content = line
	}
	if !comment {
		if p.rows++; p.wide.Line == 0 && max(strings.Count(line, ","), strings.Count(line, ";"), strings.Count(line, "\t"), strings.Count(line, "|"), len(strings.Fields(line))-1) >= maxColumns {
			p.wide = where
		}
		if h := r.headerOver(line, p); h != nil {
			if err := r.startTable(h, line); errors.As(err, new(column.NoData)) {
				return notLog{h.where.Wrap(err)}
			} else if err != nil {
				return h.where.Wrap(err)
			}
			return nil
		}
		if p.header != nil {
			if cells, _ := lex.SplitCells(nil, line, delimiter); p.header.addUnits(cells) {
				return nil
			}
			p.stray = cmp.Or(p.stray, where)
		}
	}

	// NumPy and others write the header as a comment.
	h, candidates := r.readHeader(content, where), lex.Delimiters
	if h != nil && h.known > 0 && h.delimiter != ' ' {
		candidates = string(h.delimiter) // Cut at its spaces, "Temp 1,Temp 2" would look like data.
	}
	switch cells, _ := lex.DataCells(content, candidates); {
	case cells != nil && !comment:
		if p.dataRows++; p.dataRows == 1 {
			p.data = where
		}
	case cells != nil || h == nil:
	case h.usable(r.options.Field) && (!comment || p.header == nil || h.known > p.header.known):
		h.where, p.header, p.stray = where, h, Where{}
		return nil
	case !comment && p.dataRows < 3 && (p.nearMiss == nil || h.known >= p.nearMiss.known):
		p.nearMiss, p.dataRows = h, 0
	}
	r.notes.Skip(where, string(skipComment))
	return nil
}

// headerOver returns the header of the table that line begins, or nil if it
// is not a row of one.
func (r *Reader) headerOver(line string, p *preamble) *header {
	candidates := lex.Delimiters
	if p.header != nil {
		candidates = string(p.header.delimiter)
	}
	cells, delimiter := lex.DataCells(line, candidates)
	list := r.columns.Positional()

	// One list for several files is meant for those whose headers do not serve.
	if p.header != nil && (list == nil || r.oneOfSeveral && list.File == "") {
		cells, _ := lex.SplitCells(nil, line, p.header.delimiter)
		if numeric := lex.CountCells(cells, lex.LooksNumeric); numeric >= 2 || numeric == 1 && len(cells) >= p.header.width || lex.LooksNumeric(line) {
			return p.header
		}
		return nil
	}
	switch {
	case cells == nil:
		return nil
	case list != nil && len(cells) >= len(list.Columns):
		h := &header{where: r.lines.Where(), delimiter: delimiter, width: len(cells), columns: list.Columns}
		if over := cmp.Or(p.header, p.nearMiss); over != nil && (over == p.header || over.width == len(cells)) {
			h.titles, h.columns = over.titles, list.Under(over.columns)
		}
		return h
	case len(r.columns) > 0 && list == nil:
		// Pairs may name columns by number, in a table with no header.
		h := &header{where: r.lines.Where(), delimiter: delimiter, width: len(cells)}
		if h.columns, h.lacking = r.columns.Read(make([]string, len(cells))); len(h.lacking) == 0 {
			return h
		}
	}
	return nil
}

func (r *Reader) namedReplay() bool {
	ext := strings.ToLower(filepath.Ext(strings.TrimSuffix(r.file.Name, ".gz")))
	return ext == ".rep" || ext == ".dsf"
}

// explain says why a log has no first record.
func (r *Reader) explain(p *preamble) error {
	list := r.columns.Positional()
	switch {
	case p.wide.Line > 0:
		return p.wide.Wrap(fmt.Errorf("the row has more columns than the limit of %d", maxColumns))
	case p.dataRows > 0 && list != nil:
		return p.data.Wrap(fmt.Errorf("-columns lists %d columns, but the rows have fewer", len(list.Columns)))
	case p.stray.Line > 0:
		return p.stray.Wrap(fmt.Errorf("no rows of data below the header on line %d: split at %q as the header is, this row has too few numbers",
			p.header.where.Line, p.header.delimiter))
	case p.header != nil:
		return fmt.Errorf("%s: no rows of data below the header on line %d", r.file.Name, p.header.where.Line)
	case p.nearMiss != nil && len(p.nearMiss.lacking) > 0:
		return p.nearMiss.where.Wrap(errLacks(p.nearMiss))
	case p.nearMiss != nil && (p.nearMiss.known > 1 || p.dataRows > 0 && p.nearMiss.delimiter != ' '):
		if _, err := column.NewLayout(p.nearMiss.columns, r.options.context()); err != nil {
			return p.nearMiss.where.Wrap(err)
		}
		fallthrough
	case p.dataRows > 0:
		return p.data.Wrap(errors.New("the table has no header: name its columns in order with -columns, " +
			"as in -columns time,bearing,-,course,speed_kn, where - skips one"))
	case r.lines.Where().Line == 0:
		return fmt.Errorf("%s: the file is empty", r.file.Name)
	case p.rows == 0 && r.namedReplay():
		return fmt.Errorf("%s: no bearings or positions: the file has neither a vessel's lines nor ;SENSOR lines", r.file.Name)
	case p.rows == 0:
		return fmt.Errorf("%s: no bearings or positions: the file is empty but for blank lines and comments", r.file.Name)
	}
	return fmt.Errorf("%s: not a log: found neither Replay lines, NMEA sentences nor a header with a time column in its first %s (see -columns)",
		r.file.Name, Count(r.lines.Where().Line, "line"))
}
