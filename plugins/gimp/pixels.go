package gimp

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// number is how GIMP stores a sample.
type number struct {
	size, depth int // its bytes, and the bits of a file that holds it
	get         func([]byte) float64
	put         func([]byte, float64)
}

var native = binary.NativeEndian

func quantize(v, top float64) float64 { return math.Round(min(max(v, 0), 1) * top) }

var numbers = map[string]number{
	"u8": {1, 8, func(b []byte) float64 { return float64(b[0]) / math.MaxUint8 },
		func(b []byte, v float64) { b[0] = uint8(quantize(v, math.MaxUint8)) }},
	"u16": {2, 16, func(b []byte) float64 { return float64(native.Uint16(b)) / math.MaxUint16 },
		func(b []byte, v float64) { native.PutUint16(b, uint16(quantize(v, math.MaxUint16))) }},
	"u32": {4, 32, func(b []byte) float64 { return float64(native.Uint32(b)) / math.MaxUint32 },
		func(b []byte, v float64) { native.PutUint32(b, uint32(quantize(v, math.MaxUint32))) }},
	"half": {2, 32, func(b []byte) float64 { return fromHalf(native.Uint16(b)) },
		func(b []byte, v float64) { native.PutUint16(b, toHalf(v)) }},
	"float": {4, 32, func(b []byte) float64 { return float64(math.Float32frombits(native.Uint32(b))) },
		func(b []byte, v float64) { native.PutUint32(b, math.Float32bits(float32(v))) }},
	"double": {8, 32, func(b []byte) float64 { return math.Float64frombits(native.Uint64(b)) },
		func(b []byte, v float64) { native.PutUint64(b, math.Float64bits(v)) }},
}

// A half is the top of a float32 whose exponent is smaller by 112, subnormal numbers included.
const halfScale, halfShift, largestHalf = 0x1p112, 13, 65504

func fromHalf(h uint16) float64 {
	return halfScale * float64(math.Float32frombits(uint32(h&0x8000)<<16|uint32(h&0x7fff)<<halfShift))
}

func toHalf(v float64) uint16 {
	bits := math.Float32bits(float32(min(max(v, -largestHalf), largestHalf) / halfScale))
	return uint16(bits>>16&0x8000 | (bits+1<<(halfShift-1))>>halfShift&0x7fff)
}

// layout is a pixel format of GIMP's library babl.
type layout struct {
	number
	colours       int
	alpha, linear bool
}

func parseLayout(name string) (layout, error) {
	parts := regexp.MustCompile(`^(Y|R.?G.?B)(['~]?)(A?) (u8|u16|u32|half|float|double)\b`).FindStringSubmatch(name)
	if parts == nil {
		return layout{}, fmt.Errorf("pixels of the kind %q cannot be deblurred: choose Image > Mode > RGB first", name)
	}
	l := layout{number: numbers[parts[4]], colours: 3, alpha: parts[3] != "", linear: parts[2] == ""}
	if parts[1] == "Y" {
		l.colours = 1
	}
	if l.linear { // the curve would merge some levels of an integer
		l.depth = 32
	}
	return l, nil
}

func (l layout) pixelSize() int {
	if l.alpha {
		return (l.colours + 1) * l.size
	}
	return l.colours * l.size
}

// file returns pixels as a picture. Linear light gets the curve of sRGB, so that the window shows it as GIMP does.
func (l layout) file(pixels []byte, cols, rows int) *imageio.File {
	f := &imageio.File{Grid: grid.New(1, l.colours, rows, cols), Depth: l.depth}
	for c := range l.colours {
		for i, plane := 0, f.Grid.Plane(0, c); i < len(plane); i++ {
			v := l.get(pixels[i*l.pixelSize()+c*l.size:])
			if l.linear {
				v = encodeSRGB(v)
			}
			plane[i] = float32(v)
		}
	}
	if l.alpha {
		f.Alpha = grid.New(1, 1, rows, cols)
		for i := range f.Alpha.Re {
			f.Alpha.Re[i] = float32(l.get(pixels[i*l.pixelSize()+l.colours*l.size:]))
		}
	}
	return f
}

// setColours is the inverse of file, and leaves alpha as it is.
func (l layout) setColours(pixels []byte, g *grid.Grid) {
	for c := range l.colours {
		for i, stored := range g.Plane(0, c) {
			v := float64(stored)
			if l.linear {
				v = decodeSRGB(v)
			}
			l.put(pixels[i*l.pixelSize()+c*l.size:], v)
		}
	}
}

func encodeSRGB(light float64) float64 {
	if light <= 0.0031308 {
		return 12.92 * light
	}
	return 1.055*math.Pow(light, 1/2.4) - 0.055
}

func decodeSRGB(v float64) float64 {
	if v <= 12.92*0.0031308 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}
