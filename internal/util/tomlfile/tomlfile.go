// Package tomlfile reads the small, versioned TOML files that people write and
// keep. It is strict: a key that nobody asked for is an error that names it.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxSize is the size of the largest file that Read accepts, in bytes.
const MaxSize = 1 << 20

// Read returns the content of the file at path.
func Read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, MaxSize+1))
	if len(data) > MaxSize {
		return nil, fmt.Errorf("%s: the file is larger than the limit of 1 MiB", path)
	}
	return data, err
}

// Parse returns the top table of a document, which may hold only the given
// keys and "version". A document without a version is of version 1; one above
// newest is refused.
func Parse(data []byte, newest int, keys ...string) (Table, error) {
	// Editors on Windows add a byte-order mark or save UTF-16. Bytes of a code
	// page become U+FFFD, which is harmless in a comment and refused elsewhere.
	text, _, err := transform.Bytes(unicode.BOMOverride(unicode.UTF8.NewDecoder()), data)
	if err != nil {
		return Table{}, err
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return Table{}, errors.New("the file is not UTF-8 text")
	}
	// Text pasted from a page or an old editor looks right, so let it be right.
	text = []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(string(text)))
	top := Table{err: new(error)}
	if err := toml.Unmarshal(text, &top.values); err != nil {
		return Table{}, syntaxError(text, err)
	}
	switch version := top.Number("version", 1); {
	case version > float64(newest):
		top.Failf("version", "is %v, but this release reads versions up to %d", version, newest)
	case version < 1 || version != float64(int(version)):
		top.Failf("version", "must be a whole number from 1")
	}
	top.allow(append([]string{"version"}, keys...))
	return top, top.Err()
}

// syntaxError adds the line and its text to the parser's complaint.
func syntaxError(text []byte, err error) error {
	message := strings.TrimPrefix(err.Error(), "toml: ")
	if decode, ok := errors.AsType[*toml.DecodeError](err); ok {
		row, _ := decode.Position()
		if lines := bytes.Split(text, []byte("\n")); row >= 1 && row <= len(lines) {
			return fmt.Errorf("line %d, %.80q: %s", row, bytes.TrimSpace(lines[row-1]), message)
		}
	}
	return errors.New(message)
}
