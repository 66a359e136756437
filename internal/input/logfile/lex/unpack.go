package lex

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxUnpacked is the most bytes that a gzip file may unpack to, or a GPX file may have.
const MaxUnpacked = 1 << 30

// A Format is a way to pack a log.
type Format uint8

// The formats.
const (
	Text Format = iota
	GPX
	Workbook
)

// Unpack tells a log's format by its first bytes. It returns the content, out of
// any gzip, and unless it is a workbook as text in which ASCII is ASCII.
func Unpack(in io.Reader) (io.Reader, Format, error) {
	raw := bufio.NewReader(in)
	start, err := raw.Peek(4)
	if bytes.HasPrefix(start, []byte("\x1f\x8b")) {
		unzipped, zipErr := gzip.NewReader(raw)
		if zipErr != nil {
			return nil, 0, gzipFault(zipErr)
		}
		raw = bufio.NewReader(&limited{unzipped, MaxUnpacked})
		start, err = raw.Peek(4)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, 0, err
	}
	if string(start) == "PK\x03\x04" {
		return raw, Workbook, nil
	}
	for magic, kind := range binaryKinds {
		if strings.HasPrefix(string(start), magic) {
			return nil, 0, fmt.Errorf("this is a binary file, not a text log: it looks like %s", kind)
		}
	}
	if wide := wideEncoding(string(start)); wide != nil {
		raw = bufio.NewReader(wide.NewDecoder().Reader(raw))
	}
	if isGPX(raw) {
		return &limited{raw, MaxUnpacked}, GPX, nil
	}
	return raw, Text, nil
}

const compressed, document = "compressed data; unpack it first, or use gzip", "a document or a picture"

var binaryKinds = map[string]string{
	"\xd0\xcf\x11\xe0": "a spreadsheet that is old or has a password; save the table as .xlsx or CSV",
	"\x1f\x8b":         "gzip within gzip; unpack it first",
	"\x28\xb5\x2f\xfd": compressed, "\xfd7zX": compressed, "%PDF": document, "\x89PNG": document,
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

// isGPX waits for more than a few bytes only if they begin as XML does.
func isGPX(text *bufio.Reader) bool {
	for n := 4; n < 100; n++ {
		start, _ := text.Peek(n)
		if start = bytes.TrimLeft(start, byteOrderMark+" \t\r\n"); len(start) > 0 && start[0] == '<' {
			start, _ = text.Peek(text.Size())
			return bytes.Contains(start, []byte("<gpx"))
		} else if len(start) > 0 {
			break
		}
	}
	return false
}

// limited is a reader that fails past a number of bytes.
type limited struct {
	io.Reader
	room int
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	if l.room -= n; l.room < 0 {
		return 0, fmt.Errorf("unpacked, it is larger than the limit of %d GiB", MaxUnpacked>>30)
	}
	return n, gzipFault(err)
}

func gzipFault(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrHeader) || errors.Is(err, gzip.ErrChecksum) || errors.As(err, new(flate.CorruptInputError)) {
		return fmt.Errorf("the binary file looks like gzip, but is damaged or cut short: %w", err)
	}
	return err
}
