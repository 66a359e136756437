package logfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// narrow returns a reader of text in which ASCII is ASCII. Whether the rest is
// UTF-8 or Windows-1252 is decided line by line.
func narrow(in io.Reader) (io.Reader, error) {
	raw := bufio.NewReader(in)
	start, err := raw.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if kind := binaryKind(string(start)); kind != "" {
		return nil, fmt.Errorf("this is a binary file, not a text log: it looks like %s", kind)
	}
	if wide := wideEncoding(start); wide != nil {
		return wide.NewDecoder().Reader(raw), nil
	}
	return raw, nil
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
	var isZero [4]bool
	for i := range isZero {
		isZero[i] = start[i] == 0
	}
	switch {
	case string(start) == "\xff\xfe\x00\x00", string(start) == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case string(start[:2]) == "\xff\xfe", isZero == [4]bool{false, true, false, true}:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case string(start[:2]) == "\xfe\xff", isZero == [4]bool{true, false, true, false}:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
