package main

import (
	"math"
	"slices"
	"strings"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A window is the same eight elements of every slice that an element-wise kernel takes.
type window struct {
	slices  map[string]reg.Register
	numbers map[string]vector
	turn    int    // in the unrolled loop
	mask    vector // of the lanes that exist, or nil for all
}

// get returns a number's own register, or a new one with a slice's elements. Those beyond its end are zero.
func (w window) get(name string) vector {
	if value, ok := w.numbers[name]; ok {
		return value
	}
	if w.mask == nil {
		return load(w.address(name))
	}
	result := asm.YMM()
	asm.VMASKMOVPS(w.address(name), w.mask, result)
	return result
}

func (w window) set(name string, value vector) {
	if w.mask == nil {
		asm.VMOVUPS(value, w.address(name))
	} else {
		asm.VMASKMOVPS(value, w.mask, w.address(name))
	}
}

// prefetch asks for a slice's next vec.Chunk. A caller that takes turns among many slices defeats the processor's own prefetcher.
func (w window) prefetch(name string) {
	const chunkBytes = 2048
	if w.mask == nil && w.turn%2 == 0 { // once for each cache line
		asm.PREFETCHT1(w.address(name).Offset(chunkBytes))
	}
}

func (w window) address(name string) operand.Mem { return at(w.slices[name], w.turn*vectorBytes) }

// sweep runs body over the length of the first of the parameters, each of which has its type beside it.
// The tail is masked, so an element's result does not depend on where it lies.
func sweep(parameters string, unroll int, body func(window)) {
	w := window{slices: map[string]reg.Register{}, numbers: map[string]vector{}}
	var pointers []reg.Register
	for parameter := range strings.SplitSeq(parameters, ", ") {
		if name, kind, _ := strings.Cut(parameter, " "); kind == "float32" {
			w.numbers[name] = number(name)
		} else {
			w.slices[name] = base(name)
			pointers = append(pointers, w.slices[name])
		}
	}
	left := length(strings.Fields(parameters)[0])
	for _, turns := range slices.Compact([]int{unroll, 1}) {
		repeat(left, turns*lanes, func() {
			for w.turn = range turns {
				body(w)
			}
			advance(operand.U32(turns*vectorBytes), pointers...)
		})
	}
	done, masks := newLabel(), asm.GP64()
	asm.NEGQ(left)
	asm.JZ(done)
	asm.LEAQ(table(append(slices.Repeat([]uint32{math.MaxUint32}, lanes), make([]uint32, lanes)...)...), masks)
	w.turn, w.mask = 0, load(at(masks, vectorBytes).Idx(left, 4))
	body(w)
	asm.Label(string(done))
}
