package highprec

// measure sets the metrics from their definitions.
func (c *Case) measure(cumulant map[Order]number) {
	third, fourth := tensor(cumulant, 3), tensor(cumulant, 4)
	c.M3, c.M4 = dot(third, third).sqrt().round(), dot(fourth, fourth).sqrt().round()

	precision := inverse(tensor(cumulant, 2))
	raised := third
	for range 3 {
		raised = raiseAndCycle(raised, precision)
	}
	c.Skewness = dot(third, raised).round()

	traced := make([]number, 16)
	for i := range traced {
		traced[i] = dot(fourth[16*i:16*i+16], precision)
	}
	c.Kurtosis = dot(traced, precision).round()

	if c.DV == [2]float64{} { // What is left is rounding, in the 190th digit.
		c.M3, c.M4, c.Skewness, c.Kurtosis = 0, 0, 0, 0
	}
}

// tensor returns all 4^rank elements, with the indices as the digits of the position.
func tensor(cumulant map[Order]number, rank int) []number {
	elements := make([]number, 1<<(2*rank))
	for at := range elements {
		var q Order
		for digit := range rank {
			q[at>>(2*digit)&3]++
		}
		elements[at] = cumulant[q]
	}
	return elements
}

func dot(a, b []number) number {
	sum := of(0)
	for i := range a {
		sum = sum.plus(a[i].times(b[i]))
	}
	return sum
}

// raiseAndCycle applies a matrix to the last index of t, and makes that index the first.
func raiseAndCycle(t, matrix []number) []number {
	var result []number
	for row := range 4 {
		for at := 0; at < len(t); at += 4 {
			result = append(result, dot(t[at:at+4], matrix[4*row:4*row+4]))
		}
	}
	return result
}

// inverse inverts a positive definite 4×4 matrix in place, by Gauss-Jordan elimination.
func inverse(m []number) []number {
	for k := range 4 {
		pivot := m[5*k]
		m[5*k] = of(1)
		for j := range 4 {
			m[4*k+j] = m[4*k+j].over(pivot)
		}
		for i := range 4 {
			if i == k {
				continue
			}
			factor := m[4*i+k]
			m[4*i+k] = of(0)
			for j := range 4 {
				m[4*i+j] = m[4*i+j].minus(factor.times(m[4*k+j]))
			}
		}
	}
	return m
}
