// Package lex turns the bytes of a log into lines, cells and numbers.
package lex

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// MaxLine is the most bytes in a row.
const MaxLine = 1 << 20

var errLongLine = fmt.Errorf("the line is longer than the limit of %d bytes; is this a text log?", MaxLine)

// Lines yields a log's lines as UTF-8, whatever its encoding and line ends. It
// never waits for more input than the line it returns, which live use needs.
//
// The lines of one read share a string, so what is kept must be cloned.
type Lines struct {
	name   string
	notef  func(format string, args ...any)
	reader io.Reader
	err    error // that ended the reading
	failed error // that peek met, and next will return in its turn

	partial  []byte   // read, but not yet ended
	block    string   // whole lines not yet returned
	tidy     bool     // block is UTF-8, with nothing to strip
	afterCR  bool     // a line feed now would be the rest of the last line's end
	firstEnd byte     // that starts the first line's end
	back     []string // lines to return again, the next one last

	number int // of the last line returned
	Bytes  int // returned so far
	ended  int // the number of a last line that had no end
}

// NewLines reads text from Unpack. Whether that is UTF-8 or Windows-1252 is
// decided line by line, and notef is told of the latter.
func NewLines(name string, text io.Reader, notef func(string, ...any)) *Lines {
	return &Lines{name: name, notef: notef, reader: text}
}

// fill reads until block holds at least one line.
func (l *Lines) fill() error {
	const readSize = 64 << 10
	for l.block == "" {
		switch {
		case len(l.partial) > MaxLine:
			return Where{l.name, l.number + 1}.Wrap(errLongLine)
		case errors.Is(l.err, io.EOF) && len(l.partial) > 0:
			l.block, l.partial, l.ended = string(l.partial)+"\n", nil, l.number+1
			continue
		case errors.Is(l.err, io.EOF):
			return io.EOF
		case l.err != nil: // Part of a line before an interrupt is no row.
			return fmt.Errorf("%s: %w", l.name, l.err)
		}
		old := len(l.partial)
		buffer := slices.Grow(l.partial, readSize)[:old+readSize]
		var n int
		n, l.err = l.reader.Read(buffer[old:])
		l.partial = buffer[:old+n]
		if l.unifyRareEnds() {
			old = 0
		}
		if last := bytes.LastIndexAny(l.partial[old:], "\r\n"); last >= 0 {
			end := old + last + 1
			l.block, l.partial = l.unifyEnds(string(l.partial[:end])), slices.Delete(l.partial, 0, end)
		}
	}
	has := func(mark string) bool { return strings.Contains(l.block, mark) }
	l.tidy = utf8.ValidString(l.block) && !has(zero) && !has(endOfFileMark) && !has(byteOrderMark)
	return nil
}

var rareEnds = strings.NewReplacer("\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// unifyRareEnds turns Unicode's own line ends into line feeds, and reports so, if
// the first line has one. In any other log they are part of some text.
func (l *Lines) unifyRareEnds() bool {
	if l.firstEnd == 0 {
		if i := bytes.IndexAny(l.partial, "\r\n\u0085\u2028\u2029"); i >= 0 {
			l.firstEnd = l.partial[i]
		}
	}
	if l.firstEnd < utf8.RuneSelf {
		return false
	}
	l.partial = append(l.partial[:0], rareEnds.Replace(string(l.partial))...)
	return true
}

func (l *Lines) unifyEnds(block string) string {
	if l.afterCR {
		block = strings.TrimPrefix(block, "\n")
	}
	l.afterCR = strings.HasSuffix(block, "\r")
	return strings.ReplaceAll(strings.ReplaceAll(block, "\r\n", "\n"), "\r", "\n")
}

// Joined files leave byte-order marks, a logger that lost power leaves zeros at
// the end, and DOS programs leave Control-Z.
const byteOrderMark, zero, endOfFileMark = "\ufeff", "\x00", "\x1a"

// Next returns the next line, or io.EOF.
func (l *Lines) Next() (line string, err error) {
	if n := len(l.back); n > 0 {
		line, l.back, l.number = l.back[n-1], l.back[:n-1], l.number+1
		l.Bytes += len(line) + 1
		return line, nil
	}
	if l.failed != nil {
		return "", l.failed
	}
	if l.block == "" {
		if err := l.fill(); err != nil {
			return "", err
		}
	}
	end := strings.IndexByte(l.block, '\n')
	line, l.block = l.block[:end], l.block[end+1:]
	l.number, l.Bytes = l.number+1, l.Bytes+end+1
	if end > MaxLine {
		return "", l.Where().Wrap(errLongLine)
	}
	if l.tidy {
		return line, nil
	}
	line = strings.TrimRight(strings.TrimPrefix(line, byteOrderMark), zero+endOfFileMark)
	switch {
	case strings.Contains(line, zero):
		return "", l.Where().Wrap(errors.New("this is binary data, not a text log: the line holds a zero byte"))
	case utf8.ValidString(line):
		return line, nil
	}
	l.notef("In %s, text that is not UTF-8 was read as Windows-1252.", l.name)
	var text strings.Builder
	for line != "" {
		r, size := utf8.DecodeRuneInString(line)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(line[0])
		}
		text.WriteRune(r)
		line = line[size:]
	}
	return text.String(), nil
}

// Peek returns up to n of the lines that next will return, as far as they are sound.
func (l *Lines) Peek(n int) (ahead []string) {
	for len(ahead) < n {
		number := l.number
		line, err := l.Next()
		if err != nil {
			l.failed, l.number = err, number
			break
		}
		ahead = append(ahead, line)
	}
	l.Unread(ahead...)
	return ahead
}

// Unread puts back the latest lines, which are given in order.
func (l *Lines) Unread(lines ...string) {
	for _, line := range slices.Backward(lines) {
		l.back, l.number, l.Bytes = append(l.back, line), l.number-1, l.Bytes-len(line)-1
	}
}

// Open reports whether the last line had no end, and so may have been cut short.
func (l *Lines) Open() bool { return l.ended > 0 && l.number == l.ended }

// CloseQuote extends a row over the line ends within its quoted cells. If the
// quote is a stray one, it reads nothing and returns errOpenQuote.
func (l *Lines) CloseQuote(row string, delimiter byte) (string, error) {
	const maxLines = 100
	var taken []string
	for len(taken) < maxLines && len(row) <= MaxLine {
		line, err := l.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return "", err
		}
		taken, row = append(taken, line), row+"\n"+line

		// A row of data within the quote must not vanish into it.
		before, _, closes := strings.Cut(line, `"`)
		if cells, _ := DataCells(before, string(delimiter)); cells != nil && CountCells(cells, LooksNumeric) > 2 {
			break
		}
		if !closes {
			continue
		}
		if _, err := SplitCells(nil, row, delimiter); err == nil {
			return row, nil
		}
	}
	l.Unread(taken...)
	return "", ErrOpenQuote
}

// Where returns the place of the last line.
func (l *Lines) Where() Where { return Where{l.name, l.number} }
