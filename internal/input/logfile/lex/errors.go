package lex

import (
	"errors"
	"fmt"
)

// Where is a line of a file.
type Where struct {
	File string
	Line int
}

func (w Where) String() string { return fmt.Sprintf("%s:%d", w.File, w.Line) }

// Wrap returns err with the file and line before it.
func (w Where) Wrap(err error) error { return fmt.Errorf("%s: %w", w, err) }

type ambiguity struct{ error }

// Ambiguousf returns an error that a flag must settle. No row is skipped for one.
func Ambiguousf(format string, args ...any) error { return ambiguity{fmt.Errorf(format, args...)} }

// IsAmbiguous reports whether err is from ambiguousf.
func IsAmbiguous(err error) bool {
	_, is := errors.AsType[ambiguity](err)
	return is
}

// Quote returns text from a log in a form that is safe and short in a message.
func Quote(text string) string {
	const longest = 60
	if len(text) > longest {
		return fmt.Sprintf("%.*q...", longest, text)
	}
	return fmt.Sprintf("%q", text)
}
