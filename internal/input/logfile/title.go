package logfile

import (
	"slices"
	"strings"
	"unicode"
)

// qualifiers may stand before a name, or after it. Those that name the ownship come first,
// and make a column likelier than one without.
var qualifiers = []string{
	"ownships", "ownship", "own", "os", "observer", "obs", "ships", "ship", "platform", "vessel", "sensor", "measured",
	"", "gps", "nav", "sonar", "meas", "observed", "noisy", "sim", "simulation", "mission",
	"position", "pos", "receiver", "rx", "boat", "my", "utm", "grid", "station", "stn", "site", "tower", "buoy",
}

// siteQualifiers are those that name a fixed observer.
var siteQualifiers = []string{"observer", "obs", "sensor", "receiver", "rx", "station", "stn", "site", "tower", "buoy"}

// truthQualifiers make a position or a velocity the target's.
var truthQualifiers = []string{"true", "truth", "target", "tgt", "actual", "known"}

var truthOf = map[role]role{
	roleX: roleTrueX, roleY: roleTrueY, roleLat: roleTrueLat, roleLon: roleTrueLon,
	roleVX: roleTrueVX, roleVY: roleTrueVY, roleCourse: roleTrueCourse, roleSpeed: roleTrueSpeed,
}

// A column is a header cell, understood.
type column struct {
	title string
	index int
	role  role
	name  string // the one in the vocabulary
	unit  string // squashed; empty if there is none
	rank  int    // among columns of one role, the least wins
	sited bool   // it is a place with one of siteQualifiers
}

var unitSigns = strings.NewReplacer("°S", "degsouth", "° S", "degsouth", "deg S", "degsouth", "Deg S", "degsouth", "deg_S", "degsouth", "°", "deg", "μ", "u")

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
	const longest = 256
	if len(title) > longest {
		return column{title: title}
	}
	c := match(squash(title))
	// What stands in brackets is a unit, even one that we do not know.
	if i := strings.IndexAny(plain(title), "(["); c.role == roleNone && i > 0 {
		if c = match(squash(plain(title)[:i])); c.role.dimension() != text {
			c.unit, c.rank = squash(plain(title)[i:]), c.rank+10_000
		}
	}
	if c.role == roleNone {
		c = match(qualifierFirst(title))
	}
	if unit, ok := cutRelative(c.unit); ok && c.role == roleBearing {
		c.role, c.unit = roleRelativeBearing, unit
	}
	c.title = title
	return c
}

// qualifierFirst squashes a title such as x_own_m as if it were own_x_m.
func qualifierFirst(title string) string {
	words := strings.FieldsFunc(title, func(r rune) bool { return strings.ContainsRune(" _-.([", r) })
	for i, word := range words {
		if word = squash(word); word != "" && (slices.Contains(qualifiers, word) || slices.Contains(truthQualifiers, word)) {
			return word + squash(strings.Join(slices.Delete(words, i, i+1), " "))
		}
	}
	return ""
}

// cutRelative takes the mark of a relative bearing from a unit such as °R.
func cutRelative(unit string) (string, bool) {
	for _, mark := range []string{"relative", "rel", "r"} {
		if rest, ok := strings.CutSuffix(unit, mark); ok && (rest == "" || angle.knows(rest)) {
			return rest, true
		}
	}
	return unit, false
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
			if c.unit = rest[n:]; !known || c.unit != "" && !c.role.dimension().knows(c.unit) {
				continue
			}
			if best = c; q >= slices.Index(qualifiers, "") {
				best.rank += 100 * q
			}
			best.sited = truthOf[c.role] != roleNone && slices.Contains(siteQualifiers, qualifier)
		}
	}
	for q, qualifier := range truthQualifiers {
		if rest, ok := strings.CutPrefix(word, qualifier); ok && best.role == roleNone {
			c := match(rest)
			best = column{role: truthOf[c.role], name: qualifier + c.name, unit: c.unit, rank: c.rank + q}
		}
	}
	return best
}
