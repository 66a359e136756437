package vector

import (
	"fmt"
	"slices"
)

// instruction writes the code for v. Go's assembler puts the destination last,
// and only the first operand may be in memory.
func (a *allocator) instruction(v *value, columns []string) {
	switch x, y := v.args[0], v.args[1]; v.op {
	case load:
		// Every input is saved in the frame, so an output may overwrite its column.
		r := a.vacate(nil)
		a.held[r], a.slots[v.immediate] = v, v
		a.emit("LOAD(%d, %s, %s) // %s", v.immediate, a.spell(r), a.address(v), columns[v.immediate])
	case store:
		a.emit("STORE(%s, %d) // %s", a.spell(a.register(x)), v.immediate, columns[v.immediate])
	case check:
		a.emit(a.compare, a.spell(a.scratch(x)), a.address(y))
	case shift:
		source := a.spell(a.register(x))
		a.emit("%s $%d, %s, %s", v.op, v.immediate, source, a.result())
	case root:
		suffix, source := a.operand(x)
		a.emit("%s%s %s, %s", v.op, suffix, source, a.result())
	case mulAdd, mulSub, subMul:
		a.fused(v)
	default:
		if v.op.commutes() && a.betterInMemory(x, y) {
			x, y = y, x
		}
		first := a.spell(a.register(x))
		suffix, second := a.operand(y)
		a.emit("%s%s %s, %s, %s", v.op, suffix, second, first, a.result())
	}
}

// fused writes a multiply-add, which overwrites one of its three operands. The
// digits in its name say which, and which may be in memory.
func (a *allocator) fused(v *value) {
	// It is best to overwrite an operand that dies, and next best one that must be loaded anyway.
	merit := func(i int) int {
		switch arg := v.args[i]; {
		case !a.inRegister(arg):
			return a.nextUse(arg)
		case a.dies(arg):
			return never + 1
		}
		return 0
	}
	const addend = 2
	lost := slices.MaxFunc([]int{addend, 0, 1}, func(i, j int) int { return merit(i) - merit(j) })
	second, third := (lost+1)%3, (lost+2)%3
	if a.betterInMemory(v.args[second], v.args[third]) {
		second, third = third, second
	}
	form := map[int]string{lost: "231", second: "132", third: "213"}[addend]

	middle := a.spell(a.register(v.args[second]))
	suffix, last := a.operand(v.args[third])
	r := a.scratch(v.args[lost])
	a.emit("%s%sPD%s %s, %s, %s", v.op, form, suffix, last, middle, a.spell(r))
	a.held[r] = v
}

// betterInMemory reports whether x should be the memory operand, and not y.
func (a *allocator) betterInMemory(x, y *value) bool {
	return !a.inRegister(x) && (a.inRegister(y) || a.nextUse(x) > a.nextUse(y))
}

// operand returns where an instruction that can read memory finds v, and the suffix that it then needs.
func (a *allocator) operand(v *value) (suffix, place string) {
	if a.inRegister(v) {
		return "", a.spell(a.register(v))
	}
	if v.op == constant {
		suffix = a.broadcast
	}
	return suffix, a.address(v)
}

// result gives the current value a register, which may be an operand's.
func (a *allocator) result() string {
	r := slices.IndexFunc(a.held, func(v *value) bool { return v != nil && a.dies(v) })
	if r < 0 {
		r = a.vacate(nil)
	}
	a.held[r] = a.current
	return a.spell(r)
}

// move copies v into the register r.
func (a *allocator) move(v *value, r int) {
	switch from := slices.Index(a.held, v); {
	case from >= 0:
		a.emit("VMOVAPD %s, %s", a.spell(from), a.spell(r))
	case v.op == constant:
		a.emit("VBROADCASTSD %s, %s", a.address(v), a.spell(r))
	default:
		a.emit("VMOVAPD %s, %s", a.address(v), a.spell(r))
	}
}

func (a *allocator) spell(register int) string { return fmt.Sprint(a.prefix, register) }

func (a *allocator) address(v *value) string {
	if v.op == constant {
		return fmt.Sprintf("%d(R8)", a.constants.offset(v.immediate))
	}
	return fmt.Sprintf("%d(BX)", a.bytes()*slices.Index(a.slots, v))
}

func (a *allocator) emit(format string, args ...any) { fmt.Fprintf(&a.text, "\t"+format+"\n", args...) }
