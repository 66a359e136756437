package column

import (
	"slices"
	"strings"
	"unicode"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// qualifiers may stand before a name, or after it. Those that name the ownship come first,
// and make a column likelier than one without.
var qualifiers = []string{
	"ownships", "ownship", "own", "os", "observer", "obs", "ships", "ship", "platform", "vessel", "sensor", "measured",
	"", "gps", "nav", "sonar", "meas", "observed", "noisy", "sim", "simulation", "mission",
	"position", "pos", "receiver", "rx", "boat", "my", "local", "utm", "grid", "station", "stn", "site", "tower", "buoy",
}

// siteQualifiers are those that name a fixed observer.
var siteQualifiers = []string{"observer", "obs", "sensor", "receiver", "rx", "station", "stn", "site", "tower", "buoy"}

// truthQualifiers make a position or a velocity the target's.
var truthQualifiers = []string{"true", "truth", "target", "tgt", "actual", "known"}

var truthOf = map[Role]Role{
	X: TrueX, Y: TrueY, Lat: TrueLat, Lon: TrueLon,
	VX: TrueVX, VY: TrueVY, Course: TrueCourse, Speed: TrueSpeed,
}

// A Column is a header cell, understood.
type Column struct {
	Title string
	Index int
	Role  Role
	Name  string // the one in the vocabulary
	Unit  string // squashed; empty if there is none
	North North
	Marks string // the title and any unit below it, as written
	rank  int    // among columns of one role, the least wins
	skip  bool   // -columns says to
	sited bool   // it is a place with one of siteQualifiers
}

var unitSigns = strings.NewReplacer("°S", "degsouth", "° S", "degsouth", "deg S", "degsouth", "Deg S", "degsouth", "deg_S", "degsouth", "°", "deg", "μ", "u")

// Squash reduces a title to lower-case letters and digits.
func Squash(title string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, unitSigns.Replace(lex.Plain(title)))
}

// recognise works out a column's role and unit from its title.
func recognise(title string) Column {
	const longest = 256
	if len(title) > longest {
		return Column{Title: title}
	}
	c := matchTitle(asMagnetic(title))
	// A magnetic direction and a local time are the last choices.
	if c.Role == None && northOf(title) == Magnetic {
		if rest := matchTitle(magneticWord.ReplaceAllString(title, "")); rest.Role.Dimension() == Angle {
			c = rest
		}
	}
	if inUTC, zone := clock.CutZone(title); zone.Titled && (c.Role == None || !Instant.Knows(c.Unit) && c.Unit != "") {
		// A zone alone makes no time of pos_z.
		if rest := matchTitle(inUTC); rest.Role.Dimension() == Instant && (rest.Name != "utc" || strings.Contains(Squash(title), "utc")) {
			c = rest
			c.rank += 10_000
		}
	}
	if c.Mark(title); c.Role.Dimension() == Angle {
		_, north := CutNorth(c.Unit)
		c.North = max(c.North, north)
	}
	if c.North == Magnetic && c.Role == Noise {
		c.Role = None // sigma_m is in metres.
	} else if c.North == Magnetic && c.Role.Dimension() == Angle {
		c.rank += 20_000
	}
	c.Title = title
	return c
}

func matchTitle(title string) Column {
	c := match(Squash(title))
	// What stands in brackets is a unit, even one that we do not know.
	if i := strings.IndexAny(lex.Plain(title), "(["); c.Role == None && i > 0 {
		if c = match(Squash(lex.Plain(title)[:i])); c.Role.Dimension() != Text {
			c.Unit, c.rank = Squash(lex.Plain(title)[i:]), c.rank+10_000
		}
	}
	if c.Role == None {
		c = match(qualifierFirst(title))
	}
	if unit, ok := CutRelative(c.Unit); ok && c.Role == Bearing {
		c.Role, c.Unit = RelativeBearing, unit
	}
	return c
}

// qualifierFirst squashes a title such as x_own_m as if it were own_x_m.
func qualifierFirst(title string) string {
	words := strings.FieldsFunc(title, func(r rune) bool { return strings.ContainsRune(" _-.([", r) })
	for i, word := range words {
		if word = Squash(word); word != "" && (slices.Contains(qualifiers, word) || slices.Contains(truthQualifiers, word)) {
			return word + Squash(strings.Join(slices.Delete(words, i, i+1), " "))
		}
	}
	return ""
}

// CutRelative takes the mark of a relative bearing from a unit such as °R.
func CutRelative(unit string) (string, bool) {
	for _, mark := range []string{"relative", "rel", "r"} {
		if rest, ok := strings.CutSuffix(unit, mark); ok && (rest == "" || Angle.Knows(rest)) {
			return rest, true
		}
	}
	return unit, false
}

// byName indexes the vocabulary.
var byName = func() map[string]Column {
	index := map[string]Column{}
	for r, entry := range vocabulary {
		for rank, name := range strings.Fields(entry.names) {
			index[name] = Column{Role: Role(r), Name: name, rank: rank}
		}
	}
	return index
}()

// match finds the longest name such that word is a qualifier, the name and a
// unit that suits it.
func match(word string) (best Column) {
	const longestName = 20
	for q, qualifier := range qualifiers {
		rest, ok := strings.CutPrefix(word, qualifier)
		for n := min(len(rest), longestName); ok && n > len(best.Name); n-- {
			c, known := byName[rest[:n]]
			if c.Unit = rest[n:]; !known || c.Unit != "" && !c.Role.Dimension().Knows(c.Unit) {
				continue
			}
			if best = c; q >= slices.Index(qualifiers, "") {
				best.rank += 100 * q
			}
			best.sited = truthOf[c.Role] != None && slices.Contains(siteQualifiers, qualifier)
		}
	}
	for q, qualifier := range truthQualifiers {
		if rest, ok := strings.CutPrefix(word, qualifier); ok && best.Role == None {
			c := match(rest)
			best = Column{Role: truthOf[c.Role], Name: qualifier + c.Name, Unit: c.Unit, rank: c.rank + q}
		}
	}
	return best
}
