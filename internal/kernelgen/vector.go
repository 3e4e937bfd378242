package main

import (
	"fmt"
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const (
	lanes       = 8
	vectorBytes = 4 * lanes
)

// A vector is eight float32s, in a register or in memory. Of an operation's arguments only the last may be in memory.
// Nothing is spilled, so at most fifteen may be live at once.
type vector = operand.Op

// These return a new register.
var (
	add, sub, mul, div = binary(asm.VADDPS), binary(asm.VSUBPS), binary(asm.VMULPS), binary(asm.VDIVPS)
	addInt, subInt     = binary(asm.VPADDD), binary(asm.VPSUBD)
	and, or            = binary(asm.VANDPS), binary(asm.VORPS)
	larger, smaller    = binary(asm.VMAXPS), binary(asm.VMINPS) // the second, if either is NaN
	load, broadcast    = unary(asm.VMOVUPS), unary(asm.VBROADCASTSS)
	sqrt               = unary(asm.VSQRTPS)
	toFloat, toInt     = unary(asm.VCVTDQ2PS), unary(asm.VCVTPS2DQ)
)

func unary(instruction func(...operand.Op)) func(x vector) vector {
	return func(x vector) vector { return apply(instruction, x) }
}

func binary(instruction func(...operand.Op)) func(x, y vector) vector {
	return func(x, y vector) vector { return apply(instruction, y, x) }
}

// apply takes its arguments in the assembler's order.
func apply(instruction func(...operand.Op), arguments ...operand.Op) vector {
	result := asm.YMM()
	instruction(append(arguments, result)...)
	return result
}

// addProduct returns sum + x·y, in the register of sum.
func addProduct(sum, x, y vector) vector {
	asm.VFMADD231PS(y, x, sum)
	return sum
}

// subProduct returns sum − x·y, in the register of sum.
func subProduct(sum, x, y vector) vector {
	asm.VFNMADD231PS(y, x, sum)
	return sum
}

// mulAdd returns x·y + z, in the register of x.
func mulAdd(x, y, z vector) vector {
	asm.VFMADD213PS(z, y, x)
	return x
}

func zero() vector {
	result := asm.YMM()
	asm.VXORPS(result, result, result)
	return result
}

// The predicates of VCMPPS.
const (
	equal      = 0
	less       = 1
	unordered  = 3
	notAtLeast = 9 // less, or NaN
)

// compare returns all ones, which is a NaN, in the lanes where the predicate holds.
func compare(x vector, predicate operand.U8, y vector) vector {
	return apply(asm.VCMPPS, predicate, y, x)
}

// choose returns yes in the lanes of mask, and elsewhere no.
func choose(mask, no, yes vector) vector {
	result := asm.YMM()
	asm.VBLENDVPS(mask, yes, no, result)
	return result
}

var tables = map[string]operand.Mem{}

// table returns read-only memory that holds the words.
func table(words ...uint32) operand.Mem {
	key := fmt.Sprint(words)
	if _, ok := tables[key]; !ok {
		tables[key] = asm.GLOBL(fmt.Sprint("table", len(tables)), asm.RODATA|asm.NOPTR)
		for i := 0; i < len(words); i += 2 {
			asm.DATA(4*i, operand.U64(uint64(words[i])|uint64(words[i+1])<<32))
		}
	}
	return tables[key]
}

// bits returns memory with the word in every lane.
func bits(w uint32) vector { return table(w, w, w, w, w, w, w, w) }

// constant returns memory with the value in every lane.
func constant(value float64) vector { return bits(math.Float32bits(float32(value))) }
