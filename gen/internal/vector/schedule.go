package vector

import "math"

// inOrder lists all that the roots need, each value after its operands.
func inOrder(roots []*value) []*value {
	var order []*value
	seen := map[*value]bool{}
	var visit func(*value)
	visit = func(v *value) {
		if seen[v] {
			return
		}
		seen[v] = true
		for _, arg := range v.operands() {
			visit(arg)
		}
		order = append(order, v)
	}
	for _, v := range roots {
		visit(v)
	}
	return order
}

// fuse spares the multipliers, which are the busiest units. It merges each product
// that only one sum or difference uses into it, and then doubles by adding.
func fuse(roots []*value) {
	order, uses := inOrder(roots), map[*value]int{}
	for _, v := range order {
		for _, arg := range v.operands() {
			uses[arg]++
		}
	}
	for _, v := range order {
		if v.op != add && v.op != subtract {
			continue
		}
		for _, i := range []int{1, 0} {
			if product := v.args[i]; product.op == multiply && uses[product] == 1 {
				op := mulAdd
				if v.op == subtract {
					op = [...]opcode{mulSub, subMul}[i]
				}
				*v = value{op: op, args: [3]*value{product.args[0], product.args[1], v.args[1-i]}}
				break
			}
		}
	}
	for _, v := range order {
		if v.op == multiply && *v.args[0] == (value{op: constant, immediate: math.Float64bits(2)}) {
			v.op, v.args[0] = add, v.args[1]
		}
	}
}

// latency returns about how many cycles pass before a result can be used.
func (op opcode) latency() int {
	switch op {
	case root:
		return 20
	case divide:
		return 13
	case mulAdd, mulSub, subMul:
		return 4
	case add, subtract, multiply:
		return 3
	}
	return 1
}

// schedule puts the instructions in order. The loads come first, since a store
// may overwrite an input. The rest keep the program's order, which spares
// registers, except that a later one fills in while the next awaits an operand.
func schedule(roots []*value) []*value {
	const lookAhead = 64
	var order, waiting []*value
	ready := map[*value]int{} // the cycle in which each result appears
	for _, v := range inOrder(roots) {
		switch v.op {
		case load:
			order, ready[v] = append(order, v), 0
		case constant:
			ready[v] = 0
		default:
			waiting, ready[v] = append(waiting, v), math.MaxInt
		}
	}
	for cycle := 0; len(waiting) > 0; cycle++ {
		first, soonest := 0, math.MaxInt
		for i := 0; i < min(lookAhead, len(waiting)) && soonest > cycle; i++ {
			start := cycle
			for _, arg := range waiting[i].operands() {
				start = max(start, ready[arg])
			}
			if start < soonest {
				first, soonest = i, start
			}
		}
		v := waiting[first]
		cycle, ready[v], order = soonest, soonest+v.op.latency(), append(order, v)
		copy(waiting[1:], waiting[:first])
		waiting = waiting[1:]
	}
	return order
}
