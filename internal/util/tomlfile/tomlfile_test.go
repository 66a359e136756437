package tomlfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEncodings(t *testing.T) {
	for name, e := range map[string]encoding.Encoding{
		"UTF-8 with a mark": unicode.UTF8BOM,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"Windows-1252":      charmap.Windows1252,
	} {
		data, err := e.NewEncoder().Bytes([]byte("# m²/s³\r\nq = 2.5\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		if top, err := Parse(data, 1, "q"); err != nil || top.Number("q", 0) != 2.5 {
			t.Errorf("%s: error %v, or a wrong value", name, err)
		}
	}
}

func TestPastedText(t *testing.T) {
	if top, err := Parse([]byte("# old line ends\rq =\u00a02.5\r"), 1, "q"); err != nil || top.Number("q", 0) != 2.5 {
		t.Errorf("error %v, or a wrong value", err)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"q = 1\nq = 2":     "already defined",
		"\nq = 5 kn":       `line 2, "q = 5 kn"`,
		"q\x00=\x001\x00":  "not UTF-8",
		"Q = 1":            `unknown key "Q": the keys here are version, q`,
		"version = 0":      "version must be a whole number",
		"version = 'next'": "version cannot be read",
	} {
		if _, err := Parse([]byte(text), 1, "q"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}

func TestSizeLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.toml")
	for size, accepted := range map[int]bool{MaxSize: true, MaxSize + 1: false} {
		if err := os.WriteFile(path, make([]byte, size), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); (err == nil) != accepted {
			t.Errorf("%d bytes: error %v", size, err)
		}
	}
}
