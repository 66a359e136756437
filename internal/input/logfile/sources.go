package logfile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// sources hands out one Source for each combination of names in a file.
type sources struct {
	file    *File
	unnamed *Source
	known   map[[3]string]*Source // by the names as written, and as cleaned
}

func newSources(file *File) *sources {
	return &sources{file: file, unnamed: &Source{File: file}, known: map[[3]string]*Source{}}
}

func (s *sources) get(vessel, sensor, contact string) (*Source, error) {
	if vessel == "" && sensor == "" && contact == "" {
		return s.unnamed, nil
	}
	written := [3]string{vessel, sensor, contact}
	if source := s.known[written]; source != nil {
		return source, nil
	}
	if len(s.known) >= MaxSources {
		return nil, lex.Ambiguousf("more vessels, sensors and contacts than the limit of %d", MaxSources)
	}
	var clean [3]string
	for i, name := range written {
		if utf8.RuneCountInString(name) > MaxName {
			return nil, fmt.Errorf("the name %s is longer than the limit of %d characters", lex.Quote(name), MaxName)
		}
		written[i] = strings.Clone(name) // lets go of the line
		clean[i] = cleanName(written[i])
	}
	source := s.known[clean]
	if source == nil {
		source = &Source{File: s.file, Vessel: clean[0], Sensor: clean[1], Contact: clean[2]}
	}
	s.known[written], s.known[clean] = source, source
	return source, nil
}

// cleanName returns a name as one line of printable text, which no output
// format and no terminal can take for anything else.
func cleanName(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.IsSpace(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, name)
	return norm.NFC.String(strings.TrimSpace(name))
}

// cleanLabel is cleanName for free text, which may be of any length.
func cleanLabel(label string) string {
	if label == "" {
		return ""
	}
	if len(label) > MaxName {
		label = fmt.Sprintf("%.*s", MaxName, label)
	}
	return strings.Clone(cleanName(label))
}
