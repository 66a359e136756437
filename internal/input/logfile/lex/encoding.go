package lex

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
	for magic, kind := range binaryKinds {
		if strings.HasPrefix(string(start), magic) {
			return nil, fmt.Errorf("this is a binary file, not a text log: it looks like %s", kind)
		}
	}
	if wide := wideEncoding(string(start)); wide != nil {
		return wide.NewDecoder().Reader(raw), nil
	}
	return raw, nil
}

const archive, compressed, document = "a spreadsheet or an archive; save the table as CSV", "compressed data; unpack it first", "a document or a picture"

var binaryKinds = map[string]string{
	"PK\x03\x04": archive, "\xd0\xcf\x11\xe0": archive, "\x1f\x8b": compressed, "\x28\xb5\x2f\xfd": compressed, "\xfd7zX": compressed,
	"%PDF": document, "\x89PNG": document,
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by the
// zero bytes of the first characters. It returns nil for any other text.
func wideEncoding(s string) encoding.Encoding {
	switch {
	case len(s) < 4:
	case s == "\xff\xfe\x00\x00", s == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case s[:2] == "\xff\xfe", s[0] != 0 && s[2] != 0 && s[1]|s[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case s[:2] == "\xfe\xff", s[1] != 0 && s[3] != 0 && s[0]|s[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
