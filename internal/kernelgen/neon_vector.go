package main

import (
	"fmt"
	"log"
	"slices"
	"strings"
)

// encodings are those of the NEON instructions that Go's assembler lacks, with all registers 0.
// See "Arm Architecture Reference Manual for A-profile architecture", C7.2. They are for four float32s unless the name says otherwise.
var encodings = map[string]uint32{
	"FADD": 0x4e20d400, "FSUB": 0x4ea0d400, "FMUL": 0x6e20dc00, "FDIV": 0x6e20fc00, "FSQRT": 0x6ea1f800,
	"FCMEQ": 0x4e20e400, "FCMGE": 0x6e20e400, "FCMGT": 0x6ea0e400, "NOT": 0x6e205800,
	"SCVTF": 0x4e21d800, "FCVTNS": 0x4e21a800, "FCVTL": 0x0e617800, "FCVTL2": 0x4e617800,
	"FADD.2D": 0x4e60d400, "FADDP.2D": 0x6e60d400, "SSHR": 0x4f000400,
}

// halfwise are the instructions that are one of NEON for each half: a key of encodings, or Go's name and arrangement.
var halfwise = map[string]string{
	"VADDPS": "FADD", "VSUBPS": "FSUB", "VMULPS": "FMUL", "VDIVPS": "FDIV", "VSQRTPS": "FSQRT", "VADDPD": "FADD.2D", "VHADDPD": "FADDP.2D",
	"VCVTDQ2PS": "SCVTF", "VCVTPS2DQ": "FCVTNS", "VPADDD": "VADD S4", "VPSUBD": "VSUB S4",
	"VANDPS": "VAND B16", "VORPS": "VORR B16", "VXORPS": "VEOR B16",
	"VFMADD231PS": "VFMLA S4", "VFNMADD231PS": "VFMLS S4", "VFMADD231PD": "VFMLA D2",
	"VUNPCKLPS": "VZIP1 S4", "VUNPCKHPS": "VZIP2 S4", "VUNPCKLPD": "VZIP1 D2", "VUNPCKHPD": "VZIP2 D2",
}

// op writes an instruction on registers in the assembler's order: [m,] n, d.
func (l *lowering) op(name string, registers ...int) {
	if mnemonic, arrangement, known := strings.Cut(name, " "); known {
		var operands []string
		for _, r := range registers {
			operands = append(operands, fmt.Sprintf("V%d.%s", r, arrangement))
		}
		l.emit("%s %s", mnemonic, strings.Join(operands, ", "))
		return
	}
	word := encodings[name]
	for i, r := range slices.Backward(registers) {
		word |= uint32(r) << []int{0, 5, 16}[len(registers)-1-i]
	}
	l.emit("WORD $%#08x // %s %v", word, name, registers)
}

func (l *lowering) move(from, to int) {
	if from != to {
		l.op("VMOV B16", from, to)
	}
}

// choose sets d to yes in the lanes of mask, and elsewhere to no.
func (l *lowering) choose(mask, yes, no, d int) {
	switch d {
	case no:
		l.op("VBIT B16", mask, yes, d)
	case yes:
		l.op("VBIF B16", mask, no, d)
	default:
		l.move(mask, d)
		l.op("VBSL B16", no, yes, d)
	}
}

func isVector(operand string) bool { return operand[0] == 'Y' || operand[0] == 'X' }

// pair returns the register of a vector's lower half. One in memory is loaded into the spare pair.
func (l *lowering) pair(operand string) int {
	if !isVector(operand) {
		l.emit("FLDPQ %s, (F%d, F%d)", l.memory(operand), spare, spare+1)
		return spare
	}
	if n := 2 * whole(operand[1:]); n < spare {
		return n
	}
	log.Fatalf("too many vectors are live at once: %s is not free", operand)
	return 0
}

func (l *lowering) vectorInstruction(name string, o []string) {
	immediate := 0
	if len(o) > 0 && o[0][0] == '$' {
		immediate, o = whole(o[0]), o[1:]
	}
	if l.transfer(name, immediate, o) {
		return
	}
	r := make([]int, len(o))
	for i, operand := range o {
		r[i] = l.pair(operand)
	}
	for range map[byte]int{'X': 1, 'Y': 2}[o[len(o)-1][0]] {
		l.half(name, immediate, r)
		for i := range r {
			r[i]++
		}
	}
}

// half lowers an instruction whose halves do not mix, for one of them.
func (l *lowering) half(name string, immediate int, r []int) {
	d := r[len(r)-1]
	switch inMemory := slices.Max(r) >= spare; {
	case halfwise[name] != "":
		l.op(halfwise[name], r...)
	case name == "VFMADD213PS": // NEON can only add a product to its destination
		sum := spare + d%2
		l.move(r[0], sum)
		l.op("VFMLA S4", r[1], d, sum)
		l.move(sum, d)
	case name == "VMAXPS" && !inMemory: // FMAX would give NaN for either
		l.op("FCMGT", r[0], r[1], spare)
		l.choose(spare, r[1], r[0], d)
	case name == "VMINPS" && !inMemory:
		l.op("FCMGT", r[1], r[0], spare)
		l.choose(spare, r[1], r[0], d)
	case name == "VBLENDVPS":
		l.choose(r[0], r[1], r[2], d)
	case name == "VBLENDPS" && immediate == 1 && inMemory:
		if l.move(r[1], d); d%2 == 0 {
			l.emit("VMOV V%d.S[0], V%d.S[0]", r[0], d)
		}
	case name == "VCMPPS" && immediate == equal:
		l.op("FCMEQ", r...)
	case name == "VCMPPS" && immediate == less:
		l.op("FCMGT", r[1], r[0], d)
	case name == "VCMPPS" && (immediate == notAtLeast || immediate == unordered && r[0] == r[1]):
		l.op("FCMGE", r...)
		l.op("NOT", d, d)
	case name == "VPSLLD":
		l.emit("VSHL $%d, V%d.S4, V%d.S4", immediate, r[0], d)
	case name == "VPSRAD":
		l.op("SSHR", 64-immediate, r[0], d) // the shift lies where a register would
	case name == "VPERMILPS" && immediate == swapPairs:
		l.emit("VEXT $8, V%d.B16, V%[1]d.B16, V%d.B16", r[0], d)
	case name == "VPERMILPS" && immediate == swapNeighbours:
		l.op("VREV64 S4", r...)
	default:
		log.Fatalf("%s $%d has no NEON form", name, immediate)
	}
}

// transfer lowers loads, stores and what crosses the halves, and reports whether the instruction was one of those.
func (l *lowering) transfer(name string, immediate int, o []string) bool {
	switch {
	case name == "VZEROUPPER":
	case name == "VMOVUPS" && !isVector(o[0]):
		l.emit("FLDPQ %s, (F%d, F%d)", l.memory(o[0]), l.pair(o[1]), l.pair(o[1])+1)
	case name == "VMOVUPS" && !isVector(o[1]):
		l.emit("FSTPQ (F%d, F%d), %s", l.pair(o[0]), l.pair(o[0])+1, l.memory(o[1]))
	case name == "VMOVUPS":
		l.moveHalves(l.pair(o[0]), l.pair(o[0])+1, l.pair(o[1]))
	case name == "VMASKMOVPS":
		l.masked(o)
	case name == "MOVSD":
		l.emit("FMOVD F%d, %s", l.pair(o[0]), o[1])
	case name == "VBROADCASTSS":
		l.emit("FMOVS %s, F%d", l.memory(o[0]), spare)
		for half := range 2 {
			l.emit("VDUP V%d.S[0], V%d.S4", spare, l.pair(o[1])+half)
		}
	case name == "VBROADCASTF128":
		l.emit("FMOVQ %s, F%d", l.memory(o[0]), l.pair(o[1]))
		l.move(l.pair(o[1]), l.pair(o[1])+1)
	case name == "VINSERTF128" && immediate == 1:
		l.move(l.pair(o[1]), l.pair(o[2]))
		l.emit("FMOVQ %s, F%d", l.memory(o[0]), l.pair(o[2])+1)
	case name == "VEXTRACTF128":
		l.move(l.pair(o[0])+immediate, l.pair(o[1]))
	case name == "VPERM2F128":
		halves := []int{l.pair(o[1]), l.pair(o[1]) + 1, l.pair(o[0]), l.pair(o[0]) + 1}
		l.moveHalves(halves[immediate&3], halves[immediate>>4&3], l.pair(o[2]))
	case name == "VCVTPS2PD":
		four := spare
		if isVector(o[0]) {
			four = l.pair(o[0])
		} else {
			l.emit("FMOVQ %s, F%d", l.memory(o[0]), four)
		}
		l.op("FCVTL2", four, l.pair(o[1])+1)
		l.op("FCVTL", four, l.pair(o[1]))
	default:
		return false
	}
	return true
}

func (l *lowering) moveHalves(low, high, d int) {
	if high == d {
		l.move(high, spare)
		high = spare
	}
	l.move(low, d)
	l.move(high, d+1)
}

// masked loads or stores the lanes up to the first that the mask leaves out, one by one. Only a sweep's tail does that.
func (l *lowering) masked(o []string) {
	l.skips++
	loads, mask, place := isVector(o[2]), l.pair(o[1]), o[2]
	if loads {
		place = o[0]
		l.op("VEOR B16", spare, spare, spare)
		l.move(spare, spare+1)
	}
	offset, base := l.address(place)
	for lane := range lanes - 1 {
		l.emit("VMOV V%d.S[%d], %s", mask+lane/4, lane%4, spareInt)
		if l.emit("CBZ %s, skip%d", spareInt, l.skips); loads {
			l.emit("MOVWU %d(%s), %s", offset+4*lane, base, spareInt)
			l.emit("VMOV %s, V%d.S[%d]", spareInt, spare+lane/4, lane%4)
		} else {
			l.emit("VMOV V%d.S[%d], %s", l.pair(o[0])+lane/4, lane%4, spareInt)
			l.emit("MOVW %s, %d(%s)", spareInt, offset+4*lane, base)
		}
	}
	if fmt.Fprintf(l, "skip%d:\n", l.skips); loads {
		l.moveHalves(spare, spare+1, l.pair(o[2]))
	}
}
