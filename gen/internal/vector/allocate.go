package vector

import (
	"slices"
	"strings"
)

// An allocator gives values registers as it writes their instructions. The code
// is straight, so when the registers run out it knows which value is needed
// last, and spills that one (Belady's rule).
type allocator struct {
	target
	constants *pool
	uses      map[*value][]int // the places in the order that have yet to read each value
	held      []*value         // by each register
	slots     []*value         // of the frame; the first are the inputs'
	inputs    int
	current   *value
	now       int
	text      strings.Builder
}

// A body is the code for one vector of priors.
type body struct {
	text  string
	slots int
}

func allocate(k Kernel, t target, order []*value, constants *pool) body {
	a := allocator{
		target: t, constants: constants, uses: map[*value][]int{},
		held: make([]*value, t.registers), slots: make([]*value, len(k.Inputs)), inputs: len(k.Inputs),
	}
	for i, v := range order {
		for _, arg := range v.operands() {
			a.uses[arg] = append(a.uses[arg], i)
		}
	}
	names := slices.Concat(k.Inputs, k.Outputs)
	for a.now, a.current = range order {
		v := a.current
		for _, arg := range v.operands() {
			a.uses[arg] = a.uses[arg][1:]
		}
		a.instruction(v, names)
		for _, arg := range v.operands() {
			a.release(arg)
		}
	}
	return body{a.text.String(), len(a.slots)}
}

const never = 1 << 29

// nextUse returns how far off the next instruction is that reads v, after the current one.
func (a *allocator) nextUse(v *value) int {
	if a.dies(v) {
		return never
	}
	return a.uses[v][0] - a.now
}

func (a *allocator) dies(v *value) bool { return len(a.uses[v]) == 0 }

func (a *allocator) inRegister(v *value) bool { return slices.Contains(a.held, v) }

func (a *allocator) inMemory(v *value) bool { return v.op == constant || slices.Contains(a.slots, v) }

// release frees the register and the slot of a value that is no longer needed.
func (a *allocator) release(v *value) {
	if !a.dies(v) {
		return
	}
	if r := slices.Index(a.held, v); r >= 0 {
		a.held[r] = nil
	}
	if s := slices.Index(a.slots, v); s >= a.inputs {
		a.slots[s] = nil
	}
}

// victim returns the register that is least missed, apart from those of the given values.
func (a *allocator) victim(keep []*value) int {
	best, farthest := 0, -1
	for r, v := range a.held {
		if v == nil {
			return r
		}
		distance := a.nextUse(v)
		if a.inMemory(v) { // It needs no store.
			distance *= 2
		}
		if distance > farthest && !slices.Contains(keep, v) {
			best, farthest = r, distance
		}
	}
	return best
}

// vacate returns a register that may be overwritten, after saving any value in it that is still needed.
func (a *allocator) vacate(keep []*value) int {
	r := a.victim(keep)
	if v := a.held[r]; v != nil && !a.dies(v) && !a.inMemory(v) {
		s := a.inputs + slices.Index(a.slots[a.inputs:], nil)
		if s < a.inputs {
			s, a.slots = len(a.slots), append(a.slots, nil)
		}
		a.slots[s] = v
		a.emit("VMOVAPD %s, %s", a.spell(r), a.address(v))
	}
	a.held[r] = nil
	return r
}

// register returns the register of an operand of the current instruction, loading it if need be.
func (a *allocator) register(v *value) int {
	r := slices.Index(a.held, v)
	if r < 0 {
		r = a.vacate(a.current.operands())
		a.move(v, r)
		a.held[r] = v
	}
	return r
}

// scratch returns a register with the content of the operand v, for the current instruction to overwrite.
func (a *allocator) scratch(v *value) int {
	r := slices.Index(a.held, v)
	if r < 0 || !a.dies(v) {
		r = a.vacate(a.current.operands())
		a.move(v, r)
	}
	return r
}
