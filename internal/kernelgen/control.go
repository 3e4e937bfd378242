package main

import (
	"fmt"
	"log"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// base, length and integer load the argument of that name.
func base(name string) reg.Register    { return asm.Load(asm.Param(name).Base(), asm.GP64()) }
func length(name string) reg.Register  { return asm.Load(asm.Param(name).Len(), asm.GP64()) }
func integer(name string) reg.Register { return asm.Load(asm.Param(name), asm.GP64()) }

// number avoids asm.Load, whose SSE instruction costs hundreds of cycles among AVX ones.
func number(name string) vector {
	argument, err := asm.Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return broadcast(argument.Addr)
}

func at(pointer reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: pointer, Disp: offset}
}

var labels int

func newLabel() operand.LabelRef {
	labels++
	return operand.LabelRef(fmt.Sprint("label", labels))
}

// repeat runs body while it can take step from count, which keeps the remainder.
func repeat(count reg.Register, step int, body func()) {
	top, end := newLabel(), newLabel()
	asm.SUBQ(operand.U32(step), count)
	asm.JL(end)
	asm.Label(string(top))
	body()
	asm.SUBQ(operand.U32(step), count)
	asm.JGE(top)
	asm.Label(string(end))
	asm.ADDQ(operand.U32(step), count)
}

// advance adds a number of bytes to each pointer.
func advance(bytes operand.Op, pointers ...reg.Register) {
	for _, pointer := range pointers {
		asm.ADDQ(bytes, pointer)
	}
}

func clone(x reg.Register) reg.Register {
	result := asm.GP64()
	asm.MOVQ(x, result)
	return result
}

// scaled multiplies x by a constant, in place.
func scaled(x reg.Register, factor int) reg.Register {
	asm.IMUL3Q(operand.U32(factor), x, x)
	return x
}

func address(m operand.Mem) reg.Register {
	result := asm.GP64()
	asm.LEAQ(m, result)
	return result
}

// strided returns n places, stride bytes apart. They hold until pointer changes.
func strided(pointer, stride reg.Register, n int) []operand.Mem {
	places := make([]operand.Mem, n)
	for i := range places {
		if i > 0 && i%3 == 0 {
			pointer = address(places[i-1])
			asm.ADDQ(stride, pointer)
		}
		if places[i] = at(pointer, 0); i%3 > 0 {
			places[i] = places[i].Idx(stride, uint8(i%3))
		}
	}
	return places
}

// scratch returns space on the stack, which Go itself would not align to a cache line.
func scratch(bytes int) reg.Register {
	const line = 64
	pointer := address(asm.AllocLocal(bytes + line).Offset(line - 1))
	asm.ANDQ(operand.I8(-line), pointer)
	return pointer
}
