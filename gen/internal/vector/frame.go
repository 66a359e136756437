package vector

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// bytes returns the size of a vector.
func (t target) bytes() int { return 8 * t.lanes }

const signature = "(columns *[]float64, from, to int, saved *float64) (next int, left uint)"

// frame returns the function that repeats a body, as [dispatch] describes.
func frame(k Kernel, t target, b body) string {
	name, size := k.Name+t.name, t.bytes()
	return fmt.Sprintf(`
// func %[1]s%[2]s
TEXT ·%[1]s(SB), 0, $%[3]d-48
	MOVQ columns+0(FP), SI
	MOVQ from+8(FP), CX
	MOVQ to+16(FP), DX
	LEAQ constants<>(SB), R8
	LEAQ %[4]d(SP), BX
	ANDQ $~%[4]d, BX

loop:
%[5]s	ADDQ $%[6]d, CX
	TESTL R9, R9
	JNZ save
	CMPQ CX, DX
	JLT loop

done:
	MOVQ CX, next+32(FP)
	MOVQ R9, left+40(FP)
	VZEROUPPER
	RET

save:
	MOVQ CX, DX
	MOVQ BX, SI
	MOVQ saved+24(FP), DI
	MOVQ $%[7]d, CX
	REP; MOVSQ
	MOVQ DX, CX
	JMP done
`, name, signature, size*(b.slots+1), size-1, b.text, t.lanes, len(k.Inputs)*t.lanes)
}

// identify has the two instructions with which Go code finds what the processor offers.
const identify = `
// func batchCPUID(leaf uint32) (a, b, c uint32)
TEXT ·batchCPUID(SB), NOSPLIT, $0-20
	MOVL leaf+0(FP), AX
	XORL CX, CX
	CPUID
	MOVL AX, a+8(FP)
	MOVL BX, b+12(FP)
	MOVL CX, c+16(FP)
	RET

// func batchXCR0() uint32
TEXT ·batchXCR0(SB), NOSPLIT, $0-4
	XORL CX, CX
	XGETBV
	MOVL AX, ret+0(FP)
	RET
`

// A pool holds the bits of the file's constants.
type pool []uint64

// constantSize allows for four copies, since AVX2's arithmetic cannot broadcast.
const constantSize = 32

func (p *pool) offset(bits uint64) int {
	if !slices.Contains(*p, bits) {
		*p = append(*p, bits)
	}
	return constantSize * slices.Index(*p, bits)
}

const preamble = `#include "textflag.h"

// SI points to the columns' slices, and CX is the index in them. BX points to
// the frame, which holds the inputs and then the spills, and R8 to the constants.
// There are too many columns for the processor to prefetch unaided.
#define FIND(column) MOVQ (24*column)(SI), AX; PREFETCHT1 256(AX)(CX*8)
#define LOAD(column, register, slot) FIND(column); VMOVUPD (AX)(CX*8), register; VMOVAPD register, slot
#define STORE(register, column) FIND(column); VMOVUPD register, (AX)(CX*8)
#define TWICE(offset, bits) DATA constants<>+(offset)(SB)/8, $bits; DATA constants<>+(offset+8)(SB)/8, $bits
#define CONSTANT(offset, bits) TWICE(offset, bits); TWICE(offset+16, bits)

`

// String returns the start of the file: the macros and the constants.
func (p pool) String() string {
	var b strings.Builder
	b.WriteString(preamble)
	for i, bits := range p {
		fmt.Fprintf(&b, "CONSTANT(%d, 0x%016x) // %g\n", constantSize*i, bits, math.Float64frombits(bits))
	}
	fmt.Fprintf(&b, "GLOBL constants<>(SB), RODATA|NOPTR, $%d\n", constantSize*len(p))
	return b.String()
}
