package highprec

import "math/big"

// precision is in bits: about 190 digits.
const precision = 640

// A number is a complex number of high precision.
type number struct{ re, im *big.Float }

func float() *big.Float { return new(big.Float).SetPrec(precision) }

func complexOf(re, im float64) number { return number{float().SetFloat64(re), float().SetFloat64(im)} }

func of(x float64) number { return complexOf(x, 0) }

func (z number) plus(w number) number {
	return number{float().Add(z.re, w.re), float().Add(z.im, w.im)}
}

func (z number) minus(w number) number {
	return number{float().Sub(z.re, w.re), float().Sub(z.im, w.im)}
}

func (z number) times(w number) number {
	re, im := float().Mul(z.re, w.re), float().Mul(z.re, w.im)
	return number{re.Sub(re, float().Mul(z.im, w.im)), im.Add(im, float().Mul(z.im, w.re))}
}

// over divides z by a real number.
func (z number) over(x number) number {
	return number{float().Quo(z.re, x.re), float().Quo(z.im, x.re)}
}

func (z number) power(n int) number {
	product := of(1)
	for range n {
		product = product.times(z)
	}
	return product
}

// exp sums the series for a tiny part of z, and squares it back.
func (z number) exp() number {
	const halvings, terms = 32, 30
	z = z.over(of(1 << halvings))
	sum := of(1)
	for n := terms; n > 0; n-- {
		sum = of(1).plus(sum.times(z).over(of(float64(n))))
	}
	for range halvings {
		sum = sum.times(sum)
	}
	return sum
}

// sqrt returns the root of the real part.
func (z number) sqrt() number { return number{float().Sqrt(z.re), float()} }

// round returns the real part.
func (z number) round() float64 {
	x, _ := z.re.Float64()
	return x
}

func (z number) equals(w number) bool { return z.re.Cmp(w.re) == 0 && z.im.Cmp(w.im) == 0 }
