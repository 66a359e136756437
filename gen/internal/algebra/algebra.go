// Package algebra has what the derivations share beyond package symbolic: complex expressions, and memos for their recursions.
package algebra

import sym "github.com/logpolar-go/logpolar/symbolic"

// Integer returns the number n.
func Integer(n int) *sym.Expr { return sym.Int(int64(n)) }

// A Complex is a complex expression. Zero parts fold away, so a real one costs nothing extra.
type Complex struct{ Re, Im *sym.Expr }

// Real returns e + 0i.
func Real(e *sym.Expr) Complex { return Complex{Re: e, Im: sym.Int(0)} }

// IsZero reports whether both parts are the number 0.
func (z Complex) IsZero() bool { return z.Re.IsZero() && z.Im.IsZero() }

// Times returns zw, with each part in one piece.
func (z Complex) Times(w Complex) Complex {
	if z.Im.IsZero() && w.Im.IsZero() { // the same, but sooner
		return Complex{Re: sym.Group(sym.Mul(z.Re, w.Re)), Im: z.Im}
	}
	return Complex{Re: sym.Group(sym.Sub(sym.Mul(z.Re, w.Re), sym.Mul(z.Im, w.Im))), Im: sym.Group(sym.Add(sym.Mul(z.Re, w.Im), sym.Mul(z.Im, w.Re)))}
}

// Scaled returns ez.
func (z Complex) Scaled(e *sym.Expr) Complex {
	return Complex{Re: sym.Mul(e, z.Re), Im: sym.Mul(e, z.Im)}
}

// Total returns the sum of the terms.
func Total(terms ...Complex) Complex {
	var re, im []*sym.Expr
	for _, z := range terms {
		re, im = append(re, z.Re), append(im, z.Im)
	}
	return Complex{Re: sym.Group(sym.Add(re...)), Im: sym.Group(sym.Add(im...))}
}
