package gen

import "slices"

func (c Coords) kernels() []function {
	d := newDerivation(c)
	all := []function{
		d.tensors([]string{"mean", "covariance"},
			"returns the mean and covariance after the turn (Theorems 1 and 2). "+
				"The covariance is not a difference of raw moments, so it keeps its accuracy at any range.",
			1, "mean", "cov"),
		d.tensors([]string{"cumulants"},
			"returns the third and fourth cumulant tensors after the turn, which are symmetric. "+
				"The third is also the third central moment; the fourth is the fourth central moment less a Gaussian's.",
			3, "third", "fourth"),
		d.rawKernel(),
	}
	if c == LPC {
		all = append(all, metricsKernel())
	}
	return all
}

// tensors returns a kernel with one cumulant tensor for each name, from rank lowest upwards.
func (d *derivation) tensors(words []string, doc string, lowest int, names ...string) function {
	f := function{words: words, doc: doc, inputs: d.coords.inputs()}
	for i, name := range names {
		rank := lowest + i
		f.results = append(f.results, array{name, slices.Repeat([]int{len(Order{})}, rank)})
		for _, q := range ordersBetween(rank, rank) {
			value := d.cumulants.cumulant(q)
			for _, index := range arrangements(q) {
				f.cells = append(f.cells, cell{name, index, value})
			}
		}
	}
	return f
}

// arrangements lists the indices of the tensor elements that have order q.
func arrangements(q Order) [][]int {
	if q.Total() == 0 {
		return [][]int{nil}
	}
	var all [][]int
	for k, n := range q {
		if n == 0 {
			continue
		}
		for _, rest := range arrangements(q.plus(k, -1)) {
			all = append(all, append([]int{k}, rest...))
		}
	}
	return all
}

func (d *derivation) rawKernel() function {
	orders := ordersBetween(1, 4)
	f := function{
		words: []string{"raw", "moments"},
		doc: "returns the raw moments of total order 1 to 4 after the turn. They are sorted by total and then by " +
			"falling exponents: 1000, 0100, 0010, 0001, 2000, 1100, 1010, 1001, 0200 and so on to 0004.",
		inputs:  d.coords.inputs(),
		results: []array{{"moments", []int{len(orders)}}},
	}
	for i, q := range orders {
		f.cells = append(f.cells, cell{"moments", []int{i}, d.raw.moment(q)})
	}
	return f
}

func metricsKernel() function {
	frame := newKickFrame()
	m3, m4 := frame.norms()
	m := newMardia(frame)
	f := function{
		words: []string{"metrics"},
		doc: "returns the paper's M3 and M4, and Mardia's skewness and excess kurtosis, after the turn. " +
			"All are 0 without a turn. It does not check that sigma is positive definite, as Mardia's metrics require.",
		inputs:       LPC.inputs(),
		cells:        []cell{{"m3", nil, m3}, {"m4", nil, m4}, {"skewness", nil, m.skewness()}, {"kurtosis", nil, m.kurtosis()}},
		vanishesWith: frame.speed2,
		loss:         m.loss(),
	}
	for _, c := range f.cells {
		f.results = append(f.results, array{name: c.array})
	}
	return f
}
