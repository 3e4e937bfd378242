// Package stored decodes and encodes numbers as files hold them.
package stored

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// Kind is a family of stored numbers, by its letter in NumPy.
type Kind byte

// The kinds of number.
const (
	Bool     Kind = 'b'
	Signed   Kind = 'i'
	Unsigned Kind = 'u'
	Floating Kind = 'f'
)

// Float is the depth of everything that is not an 8- or 16-bit picture.
const Float = 32

// ErrRange is a number too large for a grid.
var ErrRange = errors.New("its values exceed 3.4e38, the range of single precision: scale them down")

var fromByte = func() (table [256]float32) {
	for i := range table {
		table[i] = float32(i) / math.MaxUint8
	}
	return table
}()

// Number is the way a real number is stored.
type Number struct {
	Kind      Kind
	Size      int // in bytes
	BigEndian bool
}

// Valid reports whether Decode can read such numbers.
func (n Number) Valid() bool {
	sizes := map[Kind][]int{Bool: {1}, Signed: {1, 2, 4, 8}, Unsigned: {1, 2, 4, 8}, Floating: {2, 4, 8}}
	return slices.Contains(sizes[n.Kind], n.Size)
}

// Depth returns 8 or 16 for the numbers that Decode scales to 0..1, else Float.
func (n Number) Depth() int {
	if n.Kind == Unsigned && n.Size <= 2 {
		return 8 * n.Size
	}
	return Float
}

// Decode fills dst with every step-th number of raw. It reports whether all were within the range of float32.
func (n Number) Decode(dst []float32, raw []byte, step int) (inRange bool) {
	step *= n.Size
	switch n {
	case Number{Unsigned, 1, false}, Number{Unsigned, 1, true}:
		for i := range dst {
			dst[i] = fromByte[raw[i*step]]
		}
	case Number{Unsigned, 2, false}:
		for i := range dst {
			dst[i] = float32(binary.LittleEndian.Uint16(raw[i*step:])) / math.MaxUint16
		}
	case Number{Unsigned, 2, true}:
		for i := range dst {
			dst[i] = float32(binary.BigEndian.Uint16(raw[i*step:])) / math.MaxUint16
		}
	case Number{Floating, 4, false}:
		for i := range dst {
			dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[i*step:]))
		}
	default:
		for i := range dst {
			x := n.Value(raw[i*step:])
			if math.Abs(x) > math.MaxFloat32 && !math.IsInf(x, 0) {
				return false
			}
			dst[i] = float32(x)
		}
	}
	return true
}

// Value reads one number of any kind, in its own units.
func (n Number) Value(raw []byte) float64 {
	var bits uint64
	for i, b := range raw[:n.Size] {
		if n.BigEndian {
			i = n.Size - 1 - i
		}
		bits |= uint64(b) << (8 * i)
	}
	switch spare := 64 - 8*n.Size; {
	case n.Kind == Signed:
		return float64(int64(bits<<spare) >> spare)
	case n.Kind != Floating:
		return float64(bits)
	case n.Size == 8:
		return math.Float64frombits(bits)
	case n.Size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return half(bits)
}

// half reads an IEEE 754 binary16 number.
func half(bits uint64) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// Encode stores values as every step-th number of raw: little-endian float32 for the depth Float,
// else big-endian integers that run from 0 to white.
func Encode(raw []byte, values []float32, step, depth int, white float32) {
	step *= depth / 8
	switch depth {
	case 8:
		for i, v := range values {
			raw[i*step] = uint8(quantise(v/white, math.MaxUint8))
		}
	case 16:
		for i, v := range values {
			binary.BigEndian.PutUint16(raw[i*step:], quantise(v/white, math.MaxUint16))
		}
	default:
		for i, v := range values {
			binary.LittleEndian.PutUint32(raw[i*step:], math.Float32bits(v))
		}
	}
}

// quantise rounds v·top into 0..top. NaN becomes 0.
func quantise(v, top float32) uint16 {
	switch {
	case v >= 1:
		return uint16(top)
	case v > 0:
		return uint16(v*top + 0.5)
	}
	return 0
}
