package typeset

import "strings"

// measure returns the width in points, or slightly more, of the LaTeX that this
// package writes, as displayed in Computer Modern at 10pt.
func measure(tex string) float64 { return measureAt(tex, 0) }

// measureAt measures at a level of subscript.
func measureAt(tex string, level int) float64 {
	const scriptSpace, fractionSpace = 0.5, 2.4
	scale := [...]float64{1, 0.82, 0.74}[min(level, 2)] // Small sizes are wider than in proportion.

	var total, script float64
	for tex != "" {
		var token string
		token, tex = argument(tex)
		if token == "_" || token == "^" {
			var text string
			text, tex = argument(tex)
			script = max(script, measureAt(text, level+1)+scriptSpace) // The two are stacked.
			continue
		}
		total, script = total+script, 0

		switch token {
		case `\frac`, `\tfrac`:
			inner := level
			if token == `\tfrac` {
				inner = 1
			}
			above, rest := argument(tex)
			below, rest := argument(rest)
			total, tex = total+fractionSpace+max(measureAt(above, inner), measureAt(below, inner)), rest
		default:
			if inside, ok := strings.CutPrefix(token, "{"); ok {
				total += measureAt(strings.TrimSuffix(inside, "}"), level)
			} else if glyph, space := metric(token); level == 0 {
				total += glyph + space
			} else {
				total += glyph * scale
			}
		}
	}
	return total + script
}

// argument splits off the first command, character or group in braces.
func argument(tex string) (first, rest string) {
	tex = strings.TrimLeft(tex, " ")
	end := min(1, len(tex))
	switch {
	case strings.HasPrefix(tex, `\_`), strings.HasPrefix(tex, `\,`):
		end = 2
	case strings.HasPrefix(tex, `\`):
		for end < len(tex) && 'a' <= tex[end]|0x20 && tex[end]|0x20 <= 'z' {
			end++
		}
	case strings.HasPrefix(tex, "{"):
		for depth := 1; depth > 0; end++ {
			switch tex[end] {
			case '{':
				depth++
			case '}':
				depth--
			}
		}
	}
	return tex[:end], tex[end:]
}

// metric returns the width of a glyph, and of the space that TeX puts around it outside subscripts.
func metric(token string) (glyph, space float64) {
	switch token {
	case "", `\dot`, `\ddot`, `\mathbb`, `\mathit`, `\mathrm`, `\mathtt`, `\text`:
		return 0, 0
	case "+", "-", `\times`:
		return 7.8, 4.5
	case "=":
		return 7.8, 5.6
	case ",", ".":
		return 2.9, 1.7
	case "(", ")", "[", "]":
		return 3.9, 0
	case `\bigl`, `\bigr`:
		return 0.7, 0
	case `\Bigl`, `\Bigr`:
		return 2.1, 0
	case `\sin`, `\cos`:
		return 13.4, 3.4
	case `\,`:
		return 1.7, 0
	case `\quad`:
		return 10, 0
	case `\qquad`:
		return 20, 0
	case "M", "W":
		return 10.9, 0
	case "K", "B", "D", "H", "J", "L", "N", "O", "P", "Q", "R", "U", "V", "X", "Y", "m":
		return 9.3, 0
	case `\Gamma`, `\Theta`, `\Lambda`, `\Xi`, `\Pi`, `\Sigma`, `\Upsilon`, `\Phi`, `\Psi`, `\Omega`:
		return 7.9, 0
	case `\alpha`, `\omega`, `\psi`, `\chi`, `\pi`, `\varphi`, `\vartheta`, "n":
		return 6.9, 0
	case `\Delta`, `\sqrt`:
		return 8.4, 0
	case "A", "C", "E", "F", "G", "S", "T", "Z", "w":
		return 7.9, 0
	case `\beta`, `\sigma`, `\mu`, `\phi`, `\lambda`, `\kappa`:
		return 6.2, 0
	case "0", "1", "2", "3", "4", "5", "6", "7", "8", "9":
		return 5, 0
	}
	return 5.8, 0
}
