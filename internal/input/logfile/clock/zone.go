package clock

import (
	"errors"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // so that zones are known on any machine

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A Zone is a flag.Value that holds a time zone. The zero value is none.
type Zone struct {
	location *time.Location
	fixed    bool
}

// Set reads a name such as Europe/London, or an offset such as +02:00.
func (z *Zone) Set(s string) error {
	if offset, ok := parseOffset(strings.ToUpper(s)); ok && s != "" {
		name := time.Time{}.In(time.FixedZone("", int(offset/Second))).Format("UTC-07:00")
		*z = Zone{time.FixedZone(strings.TrimSuffix(name, "+00:00"), int(offset/Second)), true}
		return nil
	}
	location, err := time.LoadLocation(s)
	if err != nil || s == "" {
		return errors.New("want a name such as Europe/London, or an offset such as +02:00")
	}
	*z = Zone{location: location}
	return nil
}

func (z Zone) String() string {
	if z.location == nil {
		return ""
	}
	return z.location.String()
}

// At returns the zone's abbreviation and its offset at a time in UTC.
func (z Zone) At(t Time) (string, Time) {
	name, seconds := t.UTC().In(z.location).Zone()
	return name, Time(seconds) * Second
}

// instants returns the times in UTC at which the zone's clocks show wall, and go
// by the abbreviation if there is one. When clocks change there are two, or none.
func (z Zone) instants(wall Time, abbreviation string) (found []Time) {
	for _, around := range [...]Time{wall - Day, wall + Day} {
		_, offset := z.At(around)
		name, actual := z.At(wall - offset)
		if actual == offset && (abbreviation == "" || z.fixed || name == abbreviation) && (found == nil || found[0] != wall-offset) {
			found = append(found, wall-offset)
		}
	}
	return found
}

// zoneHours holds the usual abbreviations that stand for one zone only.
var zoneHours = map[string]Time{
	"WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "JST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
	"EST": -5, "EDT": -4, "MDT": -6, "PDT": -7, "HST": -10,
}

// abbreviation matches those and the others, such as BST, which stands for zones
// in Britain, Bangladesh and Bougainville.
var abbreviation = regexp.MustCompile(`^([A-Z]{1,2}[SD]T|[CEW]ET|[CEW]AT|MSK|SGT|HKT)$`)

// parseOffset reads Z, UTC, GMT, an offset or an abbreviation in zoneHours.
func parseOffset(word string) (offset Time, ok bool) {
	if hours, ok := zoneHours[word]; ok {
		return hours * Hour, true
	}
	for _, name := range []string{"Z", "UTC", "GMT"} {
		word = strings.TrimPrefix(word, name)
	}
	if word == "" {
		return 0, true
	}
	digits := strings.Replace(word[1:], ":", "", 1)
	if word[0] != '+' && word[0] != '-' || !lex.AllDigits(digits) || len(digits) > 4 {
		return 0, false
	}
	hours, minutes := atoi(digits), 0
	if len(digits) > 2 {
		hours, minutes = hours/100, hours%100
	}
	offset, ok = HMS(hours, minutes, 0)
	if word[0] == '-' {
		offset = -offset
	}
	return offset, ok && hours <= 14
}

// zoneInTitle matches whatever in a title may be a zone: an offset, a name or a word.
var zoneInTitle = regexp.MustCompile(`((?i:UTC|GMT) ?[+-] ?\d\d?(:?\d\d)?|[+-]\d\d:\d\d|[A-Z][a-z]+(/[A-Z][A-Za-z_-]+)+|(?i:UTC|GMT)|[A-Z]?[a-z]+|[A-Z]+)`)

// CutZone finds the zone in a title such as "Time (UTC+2)" or "time_bst". It
// returns the title with UTC in its place.
func CutZone(title string) (inUTC string, l Local) {
	title = lex.Plain(title)
	for _, at := range zoneInTitle.FindAllStringIndex(title, -1) {
		found := title[at[0]:at[1]]
		word := strings.ToUpper(strings.ReplaceAll(found, " ", ""))
		if strings.Contains(found, "/") {
			word = found
		} else if word == "ZULU" {
			word = "Z"
		}
		_, isOffset := parseOffset(word)
		switch isAbbreviation := abbreviation.MatchString(word); {
		case isAbbreviation && (found == title || len(word) > 3 && !isOffset && found != word): // such as West, and last
			continue
		case isOffset || word == found && strings.Contains(word, "/"):
			if l.Zone.Set(word) != nil {
				continue
			}
		case isAbbreviation:
			l.Abbreviation = word
		default:
			continue
		}
		l.Titled = true
		return title[:at[0]] + "UTC" + title[at[1]:], l
	}
	return title, l
}
