package logfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errLongLine = fmt.Errorf("the line is longer than the limit of %d bytes; is this a text log?", MaxLine)

// lines yields a log's lines as UTF-8, whatever its encoding and line ends. It
// never waits for more input than the line it returns, which live use needs.
type lines struct {
	name    string
	scanner *bufio.Scanner
	number  int  // of the last line returned
	bytes   int  // returned so far
	afterCR bool // a line feed now would be the rest of the last line's end
	open    bool // the last line had no end, so it may have been cut short
}

func newLines(in Input) (*lines, error) {
	raw := bufio.NewReader(in)
	start, err := raw.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	if kind := binaryKind(string(start)); kind != "" {
		return nil, fmt.Errorf("%s: this is a binary file, not a text log: it looks like %s", in.Name, kind)
	}
	var text io.Reader = raw
	if wide := wideEncoding(start); wide != nil {
		text = wide.NewDecoder().Reader(raw)
	}
	l := &lines{name: in.Name}
	source := &failureWatch{Reader: text}
	l.scanner = bufio.NewScanner(source)
	l.scanner.Buffer(make([]byte, 64<<10), MaxLine+2)
	l.scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		return l.split(data, atEOF && !source.failed)
	})
	return l, nil
}

// failureWatch tells a failed read from the end of the file, which a Scanner
// does not: the part of a line before an interrupt must not pass for a row.
type failureWatch struct {
	io.Reader
	failed bool
}

func (w *failureWatch) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	w.failed = err != nil && !errors.Is(err, io.EOF)
	return n, err
}

func binaryKind(start string) string {
	switch {
	case start == "PK\x03\x04", start == "\xd0\xcf\x11\xe0":
		return "a spreadsheet or an archive; save the table as CSV"
	case strings.HasPrefix(start, "\x1f\x8b"), start == "\x28\xb5\x2f\xfd", start == "\xfd7zX":
		return "compressed data; unpack it first"
	case start == "%PDF", start == "\x89PNG":
		return "a document or a picture"
	}
	return ""
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by the
// zero bytes of the first characters. It returns nil for any other text.
func wideEncoding(start []byte) encoding.Encoding {
	if len(start) < 4 {
		return nil
	}
	var zero [4]bool
	for i := range zero {
		zero[i] = start[i] == 0
	}
	switch {
	case string(start) == "\xff\xfe\x00\x00", string(start) == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case string(start[:2]) == "\xff\xfe", zero == [4]bool{false, true, false, true}:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case string(start[:2]) == "\xfe\xff", zero == [4]bool{true, false, true, false}:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func (l *lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if l.afterCR && len(data) > 0 && data[0] == '\n' {
		advance, data = 1, data[1:]
	}
	switch end := lineEnd(data); {
	case end >= 0:
		l.afterCR = data[end] == '\r'
		return advance + end + 1, data[:end], nil
	case atEOF && len(data) > 0:
		l.open = true
		return advance + len(data), data, nil
	}
	return 0, nil, nil
}

// lineEnd is bytes.IndexAny(data, "\r\n"), in strides that IndexByte can take
// at speed without running far past a carriage return.
func lineEnd(data []byte) int {
	const stride = 256
	for start := 0; start < len(data); start += stride {
		part := data[start:min(start+stride, len(data))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			end = cr
		}
		if end >= 0 {
			return start + end
		}
	}
	return -1
}

// next returns the next line, or io.EOF.
func (l *lines) next() (string, error) {
	if !l.scanner.Scan() {
		switch err := l.scanner.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			return "", Where{l.name, l.number + 1}.Wrap(errLongLine)
		case err != nil:
			return "", fmt.Errorf("%s: %w", l.name, err)
		}
		return "", io.EOF
	}
	l.number++
	line := string(l.scanner.Bytes())
	l.bytes += len(line) + 1

	// Joined files leave byte-order marks, and a logger that lost power leaves
	// zeros at the end.
	line = strings.TrimPrefix(line, "\ufeff")
	for line != "" && (line[len(line)-1] == 0 || line[len(line)-1] == endOfFileMark) {
		line = line[:len(line)-1]
	}
	if strings.IndexByte(line, 0) >= 0 {
		return "", l.where().Wrap(errors.New("this is binary data, not a text log: the line holds a zero byte"))
	}
	if utf8.ValidString(line) {
		return line, nil
	}
	return charmap.Windows1252.NewDecoder().String(line)
}

// endOfFileMark is Control-Z, with which DOS programs end a file.
const endOfFileMark = 0x1a

func (l *lines) where() Where { return Where{l.name, l.number} }
