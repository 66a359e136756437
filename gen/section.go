package gen

import (
	"fmt"
	"strings"

	sym "github.com/logpolar-go/logpolar/symbolic"
)

// A section is those cells of a function that depend on the same angles. Each makes its
// own choice of formulas, so that one vague angle costs the narrow ones no digits.
type section struct {
	loss         *sym.Expr // nil if the usual formulas always hold
	usual, vague []cell
}

const vagueRemark = "An angle is spread round the circle, and these formulas keep more digits."

// A block is straight-line code for some cells of a function, and then perhaps a choice.
type block struct {
	function
	steps []sym.Step

	test            string // the variable that makes the choice, by being 1 or more
	then, otherwise []block
	returns         bool // the function's results are complete after it
}

// opening returns what a function with vague formulas does before its usual ones, and the function that is then left.
func (f function) opening() ([]block, function) {
	if f.vague == nil {
		return nil, f
	}
	loss, whole := f.loss, choice("loss", f.loss)
	f.loss = nil
	computing := func(cells []cell) []block {
		g := f
		g.cells = cells
		return []block{{function: g, steps: g.compile().Steps}}
	}
	var settled []cell
	for i, s := range f.vague {
		switch {
		case s.loss == nil:
			settled = append(settled, s.usual...)
		case s.loss.Equal(loss):
			settled = append(settled, s.vague...)
		default:
			b := choice(fmt.Sprint("loss", i), s.loss)
			b.then, b.otherwise = computing(s.vague), computing(s.usual)
			whole.then = append(whole.then, b)
		}
	}
	last := computing(settled)[0] // Its variables would be shadowed in any choice after it.
	last.returns = true
	whole.then = append(whole.then, last)
	f.precise = false
	return []block{whole}, f
}

// choice returns the block that gives the loss that name. Its other variables start with the name.
func choice(name string, loss *sym.Expr) block {
	steps := sym.Compile(loss).Steps
	for i, step := range steps {
		steps[i].Variable = strings.TrimSuffix(name+"_"+step.Variable, "_")
		steps[i].Value = rewrite(step.Value, func(c *sym.Code) {
			if c.Kind == sym.CodeVariable {
				c.Name = name + "_" + c.Name
			}
		})
	}
	return block{steps: steps, test: name}
}

// A syntax is how a language writes blocks. Each is a line, or nothing.
type syntax struct {
	test                    string // a format for the variable
	remark                  string // a format for a comment
	otherwise, end, returns string
	returnsValue            bool // a single moment's last step returns by itself
	steps                   func(function, []sym.Step) string
}

func (s syntax) text(blocks []block) string {
	var b strings.Builder
	line := func(text string) {
		if text != "" {
			b.WriteString("    " + text + "\n")
		}
	}
	inside := func(blocks []block) {
		for text := range strings.Lines(s.text(blocks)) {
			b.WriteString("    " + text)
		}
	}
	for _, block := range blocks {
		if b.WriteString(s.steps(block.function, block.steps)); block.returns && (block.results != nil || !s.returnsValue) {
			line(s.returns)
		}
		if block.test == "" {
			continue
		}
		line(fmt.Sprintf(s.test, block.test))
		if block.otherwise == nil {
			line("    " + fmt.Sprintf(s.remark, vagueRemark))
		}
		if inside(block.then); block.otherwise != nil {
			line(s.otherwise)
			inside(block.otherwise)
		}
		line(s.end)
	}
	return b.String()
}
