package clock

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

// A stamp is a written date and time, taken apart but not yet interpreted.
type stamp struct {
	date   string // empty for a time of day
	clock  Time   // since midnight
	offset Time   // of the zone from UTC
	zoned  bool   // the offset is written
	zone   string // an abbreviation that does not give it
}

// parseStamp reads a date, a time of day, or both, with any zone.
func parseStamp(text string) (s stamp, ok bool) {
	text = lex.Plain(text)
	start, end := findClock(text)
	if start == len(text) {
		return stamp{date: text}, true
	}
	s.date = strings.TrimRight(text[:start], " \t,_-@")
	if n := len(s.date); n > 1 && lex.IsDigit(s.date[n-2]) {
		s.date = strings.TrimRight(s.date, "Tt")
	}
	rest := text[end:]
	if s.clock, ok = parseClock(text[start:end]); !ok {
		return s, false
	}
	if s.zoned = rest == "Z"; s.zoned || rest == "" {
		return s, true
	}
	for word := range strings.FieldsSeq(strings.ToUpper(rest)) {
		switch half := strings.ReplaceAll(word, ".", ""); {
		case half == "AM" || half == "PM":
			if s.clock >= 13*Hour {
				return s, false
			}
			if s.clock %= 12 * Hour; half == "PM" {
				s.clock += 12 * Hour
			}
		case lex.IsDigit(word[0]): // the date, or its year, comes last
			s.date = strings.TrimSpace(s.date + " " + word)
		case s.zoned && unicode.IsLetter(rune(word[0])): // the name of a zone already given
		case slices.Contains([]string{"H", "HRS", "L", "LT", "LOCAL"}, word):
		default:
			if s.offset, s.zoned = parseOffset(word); !s.zoned {
				if s.zone = word; !abbreviation.MatchString(word) {
					return s, false
				}
			}
		}
	}
	return s, true
}

// HasClock reports whether a date is written with a time of day other than midnight.
func HasClock(date string) bool {
	s, _ := parseStamp(date)
	return s.clock != 0
}

// otherClocks are ways to write a date and time with no colon.
var otherClocks = []struct {
	pattern *regexp.Regexp
	usual   string
}{
	{regexp.MustCompile(`^(\d{8})(\d{6}\D.*|\d{6})$`), "$1 $2"},
	{regexp.MustCompile(`^(.{6,})[ T_](\d\d?)[.-](\d\d)[.-](\d\d)\b`), "$1 $2:$3:$4"},
	{regexp.MustCompile(`^(\d\d)(\d\d)(\d\d)Z ?(\pL{3}) ?(\d+)$`), "$1 $4 $5 $2:${3}Z"}, // a date-time group
	{regexp.MustCompile(`^(\d\d)(\d{6})Z ?(\pL{3}) ?(\d+)$`), "$1 $3 $4 ${2}Z"},
	{regexp.MustCompile(`^(\d\d)(\d\d)(\d\d(\.\d+)?)Z$`), "$1:$2:${3}Z"},
	{regexp.MustCompile(`^(\d\d?)h ?(\d\d)m ?(\d\d(\.\d+)?)s$`), "$1:$2:$3"},
	{regexp.MustCompile(`^([\dW-]{7,10})T(\d\d)(\d\d)(\d\d)([.,]\d+)?([+-].+)$`), "$1 $2:$3:$4$5$6"}, // ISO 8601's basic forms
	{regexp.MustCompile(`^([\dW/.-]{7,10})[T ](\d\d)(\d\d)(Z|[+-].+)?$`), "$1 $2:$3$4"},
	{regexp.MustCompile(`^([\dW-]{7,10})T(\d\d)(Z|[+-].+)?$`), "$1 $2:00$3"},
	{regexp.MustCompile(`^(\d{8})(\d\d)(\d\d)(Z?)$`), "$1 $2:$3$4"},
	{regexp.MustCompile(`^(\d?\d)(\d\d) ?(Z|L|h|hrs)$`), "$1:$2 $3"},
	{regexp.MustCompile(`^(\d?\d)h(\d\d)$`), "$1:$2"},
}

// respell rewrites any of those as parseStamp reads it.
func respell(text string) string {
	if i := strings.IndexByte(text, ':'); i < 0 || i > 3 && i == len(text)-3 && strings.ContainsAny(text[i-3:i-2], "+-") { // but in its offset
		for _, c := range otherClocks {
			if c.pattern.MatchString(text) {
				return c.pattern.ReplaceAllString(text, c.usual)
			}
		}
	}
	return text
}

// grouped matches a time to which a spreadsheet has added a mark for thousands.
var grouped = regexp.MustCompile(`^\d{1,3}[ ,.']\d{3}$`)

// unpack puts the colons into a time of day such as 905 or 140530.5Z.
func unpack(cell string, unit TimeUnit) string {
	if !unit.IsPacked() {
		return cell
	}
	if plain := lex.Plain(cell); grouped.MatchString(plain) && (unit == HHMM || plain[len(plain)-4] == ' ') {
		cell = plain[:len(plain)-4] + plain[len(plain)-3:]
	}
	n, width := lex.LeadingDigits(cell), len(unit)
	rest := cell[n:]
	switch {
	case n == 0, n > width, strings.ContainsAny(rest, ":/"), strings.HasPrefix(rest, "-"):
		return cell
	case unit == HHMM && n <= 2 && len(rest) > 1 && strings.ContainsAny(rest[:1], ".,"): // A spreadsheet makes 14.1 of 14.10.
		return cell[:n] + ":" + (rest[1:] + "0")[:max(2, len(rest)-1)]
	}
	if unit == HHMM && rest == ".0" { // as pandas writes a column with a gap in it
		rest = ""
	}
	digits := strings.Repeat("0", width-n) + cell[:n]
	if unit == DDHHMM {
		digits = digits[2:]
	}
	return strings.TrimSuffix(digits[:2]+":"+digits[2:4]+":"+digits[4:], ":") + rest
}

// findClock returns where the time of day lies in text: around the first colon,
// or else in six digits after a date.
func findClock(text string) (start, end int) {
	start = strings.IndexByte(text, ':')
	if start >= 0 {
		for start > 0 && lex.IsDigit(text[start-1]) {
			start--
		}
	} else if start = strings.LastIndexAny(text, "T _") + 1; start == 0 || lex.LeadingDigits(text[start:]) != 6 {
		return len(text), len(text)
	}
	end = start
	for end < len(text) && (lex.IsDigit(text[end]) || text[end] == ':' || text[end] == '.' || text[end] == ',') {
		end++
	}
	return start, end
}

// parseClock reads H:MM, H:MM:SS.FFF or HHMMSS.FFF. The hours may pass 24.
func parseClock(text string) (Time, bool) {
	hour, rest, colon := strings.Cut(text, ":")
	if !colon {
		return PackedTime(text)
	}
	minute, second, colon := strings.Cut(rest, ":")
	if !colon {
		second = "0"
	}
	n := lex.LeadingDigits(second)
	fraction, rest := cutFraction(second[n:])
	if !lex.AllDigits(hour) || len(hour) > 4 || !lex.AllDigits(minute) || len(minute) > 2 || n == 0 || n > 2 || rest != "" {
		return 0, false
	}
	t, ok := HMS(atoi(hour), atoi(minute), atoi(second[:n]))
	// Beyond 24, two fields are more likely minutes and seconds.
	return t + fraction, ok && (colon || t <= Day)
}

// DateFields splits a date into three runs of digits. If the month was a name,
// it returns the number in the middle, and reports so.
func DateFields(text string) (fields []string, named, ok bool) {
	month := ""
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(" \t-/.,", r) }) {
		n := lex.LeadingDigits(word)
		switch {
		case n == len(word) && n <= 4:
			fields = append(fields, word)
		case n == 0 && month == "" && ordinal(word, months) > 0:
			month = strconv.Itoa(ordinal(word, months))
		case ordinal(word, weekdays) == 0:
			return nil, false, false
		}
	}
	if month != "" && len(fields) == 2 {
		return []string{fields[0], month, fields[1]}, true, true
	}
	return fields, false, month == "" && len(fields) == 3
}

const (
	months   = "january february march april may june july august september october november december"
	weekdays = "sunday monday tuesday wednesday thursday friday saturday"
)

// ordinal returns the number, from 1, of the name that a word abbreviates; or 0.
func ordinal(word, names string) int {
	word = strings.ToLower(word)
	return 1 + slices.IndexFunc(strings.Fields(names), func(name string) bool { return len(word) >= 3 && strings.HasPrefix(name, word) })
}
