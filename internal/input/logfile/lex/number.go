package lex

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A DecimalMark is a flag.Value that holds '.' or ',', or zero for either.
type DecimalMark byte

// Set reads "point" or "comma".
func (m *DecimalMark) Set(s string) error {
	if *m = map[string]DecimalMark{"point": '.', ".": '.', "comma": ',', ",": ','}[strings.ToLower(s)]; *m == 0 {
		return errors.New("want point or comma")
	}
	return nil
}

func (m DecimalMark) String() string {
	return map[DecimalMark]string{'.': "point", ',': "comma"}[m]
}

// IsMissing reports whether a cell is one of the usual ways to say "no value".
func IsMissing(cell string) bool {
	if n := len(cell); n == 0 || IsDigit(cell[n-1]) || n > len("-nan(ind)") {
		return n == 0
	}
	switch strings.ToLower(cell) {
	case "nan", "-nan", "+nan", "-nan(ind)", "na", "n/a", "n.a.", "#n/a", "<na>", "nat",
		"null", "none", "nil", "missing", "-", "--", "---", "–", "—", "?", ".", `\n`,
		"#value!", "#num!", "#div/0!", "#ref!", "1.#qnan", "-1.#qnan", "-1.#ind":
		return true
	}
	return false
}

// IsDigit reports whether c is one of 0 to 9.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// LeadingDigits returns how many digits s starts with.
func LeadingDigits(s string) int {
	n := 0
	for n < len(s) && IsDigit(s[n]) {
		n++
	}
	return n
}

// AllDigits reports whether s is one or more digits.
func AllDigits(s string) bool { return s != "" && LeadingDigits(s) == len(s) }

// Decimals counts the characters after a number's decimal mark.
func Decimals(number string) int {
	for n := range len(number) {
		if c := number[len(number)-1-n]; c == '.' || c == ',' {
			return n
		}
	}
	return 0
}

// typography maps marks that look alike, and that NFKC would keep or spoil.
var typography = strings.NewReplacer(
	"−", "-", "–", "-", "º", "°", "˚", "°", "′", "'", "’", "'", "´", "'", "″", `"`, "”", `"`)

// Plain returns text without typographic signs, spaces and full-width forms.
func Plain(text string) string {
	for i := range len(text) {
		if text[i] > unicode.MaxASCII {
			return norm.NFKC.String(typography.Replace(text))
		}
	}
	return text
}

// Numbers reads the numbers of one file. A point or a comma is a decimal mark,
// unless it could be grouping thousands while the other is seen to be one.
type Numbers struct {
	Given        DecimalMark
	point, comma markUse
}

// markUse records what a file has shown about one mark.
type markUse struct {
	decimal bool   // a number has used it as only a decimal mark can be used
	groups  bool   // a number has had several of it, as in 6,231,823
	unsure  string // the first number in which it could be either
}

// Parse reads a finite number. A small one, such as an angle, never reaches the
// thousands, so either mark in it is a decimal mark.
func (n *Numbers) Parse(cell string, small bool) (float64, error) {
	if n.point.decimal && !n.comma.decimal && !n.point.groups || n.Given == '.' {
		if x, ok := parseSimple(cell); ok {
			return x, nil
		}
	}
	decimal := n.Given
	switch {
	case small:
		decimal = 0
	case decimal == 0 && n.comma.groups && !n.comma.decimal:
		decimal = '.'
	case decimal == 0 && n.point.groups && !n.point.decimal:
		decimal = ','
	}
	text, mark, unsure := canonical(Plain(cell), decimal)
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || strings.ContainsAny(text, "xX_"):
		return 0, fmt.Errorf("%s is not a number", Quote(cell))
	case math.IsInf(x, 0) || math.IsNaN(x):
		return 0, fmt.Errorf("%s is not a finite number", Quote(cell))
	case n.Given != 0, mark != 0 && decimal != 0:
		return x, nil
	case mark == 0 && len(text) < len(cell):
		n.point.groups = n.point.groups || strings.Count(cell, ".") > 1
		n.comma.groups = n.comma.groups || strings.Count(cell, ",") > 1
	case mark == 0:
		return x, nil
	}
	return x, n.observe(mark, cell, unsure && !small)
}

// Learn takes from a trial on the same file which mark groups thousands.
func (n *Numbers) Learn(trial *Numbers) {
	n.point.groups, n.comma.groups = trial.point.groups && !trial.point.decimal, trial.comma.groups && !trial.comma.decimal
}

// parseSimple reads the usual number, such as -123.45, as strconv would: with
// up to 15 digits, both terms of the division are exact.
func parseSimple(s string) (x float64, ok bool) {
	digits, negative := strings.CutPrefix(s, "-")
	if len(digits) > 15 {
		x, err := strconv.ParseFloat(s, 64)
		return x, err == nil && IsDigit(digits[0]) && IsDigit(digits[len(digits)-1]) && !strings.ContainsAny(s, "xX_")
	}
	var whole int64
	decimals := 0
	for i := range len(digits) {
		switch c := digits[i]; {
		case IsDigit(c):
			whole, ok = 10*whole+int64(c-'0'), true
		case c == '.' && decimals == 0 && i < len(digits)-1:
			decimals = len(digits) - 1 - i
		default:
			return 0, false
		}
	}
	if x = float64(whole) / math.Pow10(decimals); negative {
		x = -x
	}
	return x, ok
}

// canonical returns text with a decimal point and no grouping, or "" if its
// groups are wrong. It also returns the mark that it took for the decimal one,
// if any, and whether that could be grouping thousands instead.
func canonical(text string, decimal DecimalMark) (number string, mark byte, unsure bool) {
	whole, fraction := text, ""
	if i := strings.LastIndexAny(text, ".,"); i >= 0 {
		grouping := strings.IndexByte(text, text[i]) < i || decimal != 0 && byte(decimal) != text[i]
		if !grouping {
			whole, fraction, mark = text[:i], text[i+1:], text[i]
		}
	}
	digits := strings.TrimLeft(whole, "+-")
	if i := strings.IndexAny(digits, "., '"); i >= 0 {
		groups := strings.Split(digits, digits[i:i+1])
		if !couldLeadGroups(groups[0]) || slices.ContainsFunc(groups[1:], func(g string) bool { return len(g) != 3 }) {
			return "", 0, false
		}
		whole = strings.ReplaceAll(whole, digits[i:i+1], "")
	}
	if mark == 0 {
		return whole, 0, false
	}
	return whole + "." + fraction, mark, couldLeadGroups(digits) && len(fraction) == 3 && AllDigits(fraction)
}

func couldLeadGroups(s string) bool { return AllDigits(s) && len(s) <= 3 && s[0] != '0' }

func (n *Numbers) observe(mark byte, text string, unsure bool) error {
	use := &n.point
	if mark == ',' {
		use = &n.comma
	}
	switch {
	case mark == 0:
	case !unsure:
		use.decimal = true
	case use.unsure == "":
		use.unsure = text
	}
	for _, uses := range [][2]*markUse{{&n.point, &n.comma}, {&n.comma, &n.point}} {
		if this, other := uses[0], uses[1]; this.unsure != "" && !this.decimal && (this.groups || other.decimal || other.unsure != "") {
			return Ambiguousf("the file has both points and commas in numbers, or groups their digits, so %s could be a fraction or thousands: "+
				"give -decimal point or -decimal comma", Quote(this.unsure))
		}
	}
	return nil
}
