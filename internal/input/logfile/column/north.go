package column

import (
	"regexp"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A North is what a direction is marked as being measured from.
type North uint8

// The marks. Where a column has two, the later one here holds.
const (
	Unmarked North = iota
	True
	Magnetic
)

// CutNorth takes the mark from a squashed unit such as degt or mag.
func CutNorth(unit string) (string, North) {
	for north, marks := range [][]string{True: {"true", "t", "truenorth", "fromnorth", "fromn", "gyro"}, Magnetic: {"magnetic", "magn", "mag", "m", "mn", "magneticnorth", "magnorth", "compass"}} {
		for _, mark := range marks {
			for _, rest := range []string{strings.TrimSuffix(unit, mark), strings.TrimPrefix(unit, mark)} {
				if _, known := angleUnit(rest); rest != unit && (rest == "" || known) {
					return rest, North(north)
				}
			}
		}
	}
	return unit, Unmarked
}

var (
	// words parts a title at its punctuation, and in camel case.
	words        = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+`)
	magneticWord = regexp.MustCompile(`(?i)magneti\pL*?(c|que|sch)|compass|magn?`)
	// magneticMark needs no known name beside it: the stems of several languages, a
	// navigator's MB and CB, and (M) within a title.
	magneticMark = regexp.MustCompile(`(?i)magn[eé]t|[ck]ompas|(^|\PL)[mc](\.?b|[ .]?brg)(\PL|$)|[(\[°]m[)\] ]`)
	compassUnit  = regexp.MustCompile(`(?i)([(\[°]|deg\w*[ _]) ?(c|comp)\b`)
)

// asMagnetic respells the C of compass as an M. Elsewhere in a title, a C may name a sensor.
func asMagnetic(title string) string { return compassUnit.ReplaceAllString(lex.Plain(title), "${1}M") }

// northOf returns the mark in any title, even one that is not understood.
func northOf(title string) North {
	title = asMagnetic(title)
	north, all := Unmarked, words.FindAllString(title, -1)
	if magneticMark.MatchString(title) {
		north = Magnetic
	}
	for i, word := range all {
		word = strings.ToLower(word)
		rest := magneticWord.ReplaceAllString(word, "")
		switch {
		case strings.HasPrefix(word, "gyro"):
			return True // even if it is called a compass
		case rest != word && (rest == "" || match(rest).Role.Dimension() == Angle), (word == "m" || word == "mn") && i > 0 && i == len(all)-1:
			north = Magnetic
		case slices.Contains([]string{"true", "truebearing", "truebrg", "tbrg", "trueheading", "hdt"}, word):
			north = max(north, True)
		}
	}
	return north
}

// Mark takes whatever a title, or a unit written below it, says of the column's north and zone.
func (c *Column) Mark(text string) {
	_, north := CutNorth(Squash(text))
	c.North, c.Marks = max(c.North, north, northOf(text)), c.Marks+" "+text
}

// dropMagnetic drops the magnetic courses and headings that a table can do without.
func (l *Layout) dropMagnetic(relative bool) {
	is := func(r Role, magnetic bool) bool { return l[r] != nil && (l[r].North == Magnetic) == magnetic }
	if is(Heading, true) && (is(Course, false) || l.HasPosition() && !relative) {
		l.drop(Heading)
	}
	if is(Course, true) && (is(Heading, false) || l.HasPosition()) {
		l.drop(Course)
	}
}
