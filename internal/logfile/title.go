package logfile

import (
	"slices"
	"strings"
	"unicode"
)

// qualifiers may stand before a name. Those that name the ownship come first,
// and make a column likelier than one without.
var qualifiers = []string{
	"ownships", "ownship", "own", "os", "observer", "obs", "ships", "ship", "platform", "vessel", "sensor", "measured",
	"", "gps", "nav", "sonar",
}

// A column is a header cell, understood.
type column struct {
	title string
	index int
	role  role
	name  string // the one in the vocabulary
	unit  string // squashed; empty if there is none
	rank  int    // among columns of one role, the least wins
}

var unitSigns = strings.NewReplacer("°S", "degsouth", "°", "deg", "μ", "u")

// squash reduces a title to lower-case letters and digits.
func squash(title string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, unitSigns.Replace(plain(title)))
}

// recognise works out a column's role and unit from its title.
func recognise(title string) column {
	if len(title) > MaxName {
		return column{title: title}
	}
	c := match(squash(title))
	// What stands in brackets is a unit, even one that we do not know.
	if i := strings.IndexAny(plain(title), "(["); c.role == roleNone && i > 0 {
		if c = match(squash(plain(title)[:i])); vocabulary[c.role].dimension != text {
			c.unit, c.rank = squash(plain(title)[i:]), c.rank+10_000
		}
	}
	c.title = title
	return c
}

// byName indexes the vocabulary.
var byName = func() map[string]column {
	index := map[string]column{}
	for r, entry := range vocabulary {
		for rank, name := range strings.Fields(entry.names) {
			index[name] = column{role: role(r), name: name, rank: rank}
		}
	}
	return index
}()

// match finds the longest name such that word is a qualifier, the name and a
// unit that suits it.
func match(word string) (best column) {
	const longestName = 20
	for q, qualifier := range qualifiers {
		rest, ok := strings.CutPrefix(word, qualifier)
		for n := min(len(rest), longestName); ok && n > len(best.name); n-- {
			c, known := byName[rest[:n]]
			if c.unit = rest[n:]; !known || c.unit != "" && !vocabulary[c.role].dimension.knows(c.unit) {
				continue
			}
			if best = c; q >= slices.Index(qualifiers, "") {
				best.rank += 100 * q
			}
		}
	}
	return best
}
