package modelfile

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// lines decodes a file as editors save it: in UTF-8, UTF-16 or Windows-1252, with any line ending.
func lines(data []byte) []string {
	guess := utf.UTF8
	switch isWide := 4*bytes.Count(data, []byte{0}) > len(data); { // A byte-order mark overrides this.
	case isWide && bytes.IndexByte(data, 0)%2 == 0:
		guess = utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	case isWide:
		guess = utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case !utf8.Valid(data):
		guess = charmap.Windows1252
	}
	text, _, _ := transform.Bytes(utf.BOMOverride(guess.NewDecoder()), data) // What cannot be decoded becomes U+FFFD.
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)), "\n")
}

type tokenKind int

const (
	end tokenKind = iota
	word
	numeral
	sign
)

type token struct {
	kind       tokenKind
	text       string
	start, end int // in characters
}

var numeralPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)

// scan splits a line into tokens.
func (p *parser) scan(line string) error {
	line, _, _ = strings.Cut(line, "#")
	line = strings.ReplaceAll(strings.TrimRightFunc(line, unicode.IsSpace), "−", "-") // as pasted from a paper
	p.text, p.tokens, p.end, p.chain = []rune(line), nil, 0, 0
	if len(p.text) > maxLine {
		return p.errorAt(maxLine, `the line is longer than the limit of %d characters: name its parts with "let"`, maxLine)
	}
	for at := 0; at < len(p.text); {
		r, t := p.text[at], token{kind: sign, start: at, end: at + 1}
		switch digits := numeralPattern.FindString(line); {
		case unicode.IsSpace(r):
			t.kind = end
		case digits != "":
			t.kind, t.end = numeral, at+len(digits)
		case r == '_' || unicode.IsLetter(r):
			for t.kind = word; t.end < len(p.text) && continuesName(p.text[t.end]); {
				t.end++
			}
			if t.end-at > maxName {
				return p.errorAt(at, "the name %s is longer than the limit of %d characters", p.quote(at, t.end), maxName)
			}
		case strings.HasPrefix(line, "**"):
			return p.errorAt(at, "** is not an operator: a power is written with ^")
		case strings.HasPrefix(line, "//"), !strings.ContainsRune("+-*/^(),=", r):
			return p.errorAt(at, "unexpected %q: %s", r, adviceOn(line))
		}
		t.text = string(p.text[at:t.end])
		if at, line = t.end, line[len(t.text):]; t.kind != end {
			p.tokens = append(p.tokens, t)
		}
	}
	p.tokens = append(p.tokens, token{start: len(p.text), end: len(p.text)})
	return nil
}

// adviceOn says how a model writes what another language, or a paper, writes with the sign that starts the text.
func adviceOn(text string) string {
	startsWith := func(signs string) bool {
		return slices.ContainsFunc(strings.Fields(signs), func(sign string) bool { return strings.HasPrefix(text, sign) })
	}
	switch {
	case startsWith("// %"):
		return "a comment starts with #"
	case startsWith(";"):
		return "a line holds one statement, and needs nothing to end it"
	case startsWith(`... \`):
		return `an equation stays on one line, and "let" names its parts`
	case startsWith(".* ./ .^"):
		return "every value is one number, so an operator needs no dot"
	case startsWith("· ⋅ × ∗"):
		return "a product is written with *"
	case startsWith("² ³ ⁴ ⁻"):
		return "a power is written with ^"
	case startsWith("' ′ ’"):
		return "a name has only letters, digits and _, as in x1 or x_dot"
	case startsWith("["):
		return "brackets are round, and each element of a vector has a name of its own"
	case startsWith("°"):
		return "angles are in radians, so multiply degrees by pi/180"
	}
	return "there are only names, numbers, + - * / ^ and round brackets"
}

func continuesName(r rune) bool {
	return r == '_' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mn, unicode.Mc)
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) take() token {
	t := p.peek()
	if t.kind != end {
		p.tokens, p.end = p.tokens[1:], t.end
	}
	return t
}

func (p *parser) accept(sign string) bool {
	found := p.peek().text == sign
	if found {
		p.take()
	}
	return found
}

// finish returns an error if anything is left of the line.
func (p *parser) finish(wanted string) error {
	if p.peek().kind != end {
		return p.unexpected(p.peek(), wanted)
	}
	return nil
}

func (p *parser) unexpected(t token, wanted string) error {
	if t.kind == end {
		return p.errorAt(t.start, "expected %s, but the line ends", wanted)
	}
	return p.errorAt(t.start, `expected %s, but found "%s"`, wanted, p.quote(t.start, t.end))
}

// quote returns a part of the line, shortened if it is long.
func (p *parser) quote(start, end int) string {
	part := p.text[start:end]
	if len(part) > maxQuoted {
		part = []rune(string(part[:maxQuoted/2]) + " ... " + string(part[len(part)-maxQuoted/2:]))
	}
	return strings.Join(strings.Fields(string(part)), " ")
}
