package typeset

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Names returns the LaTeX for each of a model's names. Different names stay
// different, from each other and from the symbols of the derivation: where they would not, they are set as typed.
func Names(given, others []string) map[string]string {
	tex, count := map[string]string{}, map[string]int{}
	for _, name := range slices.Concat(given, others) {
		tex[name] = typesetName(name)
		count[tex[name]]++
	}
	subscripts := []string{"[0-9]+"} // The derivation's are numbers and inputs.
	for _, name := range others {
		subscripts = append(subscripts, regexp.QuoteMeta(tex[name]))
	}
	ours := regexp.MustCompile(`^(e$|\\pi$|\\(mu|sigma|lambda|phi)_|[ACGSTdhuvw]_\{(` + strings.Join(subscripts, "|") + `)[,}])`)
	for name, t := range tex {
		if count[t] > 1 || ours.MatchString(t) && slices.Contains(given, name) {
			tex[name] = `\mathtt{` + spelled(name) + "}"
		}
	}
	return tex
}

// typesetName sets Greek names as letters, _dot and _ddot as accents, and other endings as subscripts.
func typesetName(name string) string {
	parts := strings.Split(name, "_")
	if slices.Contains(parts, "") {
		return `\mathit{` + spelled(name) + "}"
	}
	var accents, subscripts []string
	for i, part := range parts {
		stem := strings.TrimRight(part, "0123456789")
		switch digits := part[len(stem):]; {
		case i == 0 && digits != "":
			parts[0], subscripts = stem, []string{digits}
		case i == 0:
		case stem == "dot" || stem == "ddot":
			if accents = append(accents, stem); digits != "" {
				subscripts = append(subscripts, digits)
			}
		default:
			subscripts = append(subscripts, typesetWord(part))
		}
	}
	tex := typesetWord(parts[0])
	for _, accent := range accents {
		tex = `\` + accent + "{" + tex + "}"
	}
	if subscripts != nil {
		tex += "_{" + strings.Join(subscripts, ",") + "}"
	}
	return tex
}

// greek pairs each letter that LaTeX has with its name.
const greek = " αalpha βbeta γgamma δdelta εepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho σsigma τtau " +
	"υupsilon ϕphi φphi χchi ψpsi ωomega ϑvartheta ϱvarrho φvarphi εvarepsilon " +
	"ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega "

// greekCommand returns the command for a Greek letter, given it or its name.
func greekCommand(word string) (string, bool) {
	for pair := range strings.FieldsSeq(greek) {
		letter := string([]rune(pair)[0])
		if name := pair[len(letter):]; word == letter || word == name {
			return `\` + name, true
		}
	}
	return "", false
}

func typesetWord(word string) string {
	if command, ok := greekCommand(word); ok {
		return command
	}
	if _, err := strconv.ParseUint(word, 10, 64); len(word) == 1 || err == nil {
		return word
	}
	return `\mathit{` + spelled(word) + "}"
}

// spelled returns a name character by character. One that pdflatex may not have goes by its code point.
func spelled(name string) string {
	var b strings.Builder
	for _, r := range name {
		command, isGreek := greekCommand(string(r))
		switch {
		case isGreek:
			b.WriteString("{" + command + "}")
		case r == '_':
			b.WriteString(`\_`)
		case 'À' <= r && r <= 'ÿ' && !strings.ContainsRune("ÐðÞþ", r):
			b.WriteString(`\text{` + string(r) + "}")
		case r > 'z':
			fmt.Fprintf(&b, "[%04X]", r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
