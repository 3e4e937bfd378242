package meta

import (
	"encoding/binary"
	"math"
)

// curveSamples is the length of a transfer curve's table. Linear interpolation is then good to 16 bits.
const curveSamples = 4096

// Transfer returns the curves from stored values to light that the colour profile gives for so many channels,
// or else a PNG file's gamma. It is nil if the file gives none, or one that cannot be used.
func (d *Data) Transfer(channels int) (curves [][]float32) {
	if !d.ProfileFits(channels) {
		return d.pngTransfer()
	}
	for _, name := range map[int][]string{1: {"kTRC"}, 3: {"rTRC", "gTRC", "bTRC"}}[channels] {
		curve := tabulate(iccCurve(iccTag(d.Profile, name)))
		if curve == nil {
			return nil
		}
		curves = append(curves, curve)
	}
	return curves
}

// pngTransfer reads gAMA, which holds the exponent of the encoding times 100,000. The sRGB and cICP chunks override it.
func (d *Data) pngTransfer() (curves [][]float32) {
	for _, chunk := range d.Colour {
		switch kind := string(chunk[:4]); {
		case kind == "sRGB" || kind == "cICP":
			return nil
		case kind == "gAMA" && len(chunk) == 8:
			if curve := tabulate(power(1e5 / float64(binary.BigEndian.Uint32(chunk[4:])))); curve != nil {
				curves = [][]float32{curve}
			}
		}
	}
	return curves
}

// iccTag returns a tag's data, or nil. The table follows the header, with a name, an offset and a size for each.
func iccTag(profile []byte, name string) []byte {
	const table, entry = 128, 12
	if len(profile) < table+4 {
		return nil
	}
	entries := profile[table+4:]
	for n := binary.BigEndian.Uint32(profile[table:]); n > 0 && len(entries) >= entry; n, entries = n-1, entries[entry:] {
		start, size := int64(binary.BigEndian.Uint32(entries[4:])), int64(binary.BigEndian.Uint32(entries[8:]))
		if string(entries[:4]) == name && start+size <= int64(len(profile)) {
			return profile[start : start+size]
		}
	}
	return nil
}

// iccCurve reads a curveType or a parametricCurveType of ICC.1, or returns nil.
func iccCurve(tag []byte) func(float64) float64 {
	if len(tag) < 12 {
		return nil
	}
	body := tag[12:]
	switch string(tag[:4]) {
	case "curv":
		n := int64(binary.BigEndian.Uint32(tag[8:]))
		entry := func(i int64) float64 { return float64(binary.BigEndian.Uint16(body[2*i:])) }
		switch {
		case 2*n > int64(len(body)):
			return nil
		case n == 0:
			return power(1)
		case n == 1:
			return power(entry(0) / 256)
		}
		return func(x float64) float64 {
			i := min(int64(x*float64(n-1)), n-2)
			return entry(i) + (x*float64(n-1)-float64(i))*(entry(i+1)-entry(i))
		}
	case "para":
		return parametric(int(binary.BigEndian.Uint16(tag[8:])), body)
	}
	return nil
}

// parametric is (ax + b)ᵍ + e from d on, and cx + f below. Types 1 and 2 are that power alone, but for an offset.
func parametric(kind int, body []byte) func(float64) float64 {
	counts := []int{1, 3, 4, 5, 7}
	if kind >= len(counts) || len(body) < 4*counts[kind] {
		return nil
	}
	p := [7]float64{1: 1}
	for i := range counts[kind] {
		p[i] = float64(int32(binary.BigEndian.Uint32(body[4*i:]))) / (1 << 16)
	}
	g, a, b, c, d, e, f := p[0], p[1], p[2], p[3], p[4], p[5], p[6]
	return func(x float64) float64 {
		if x < d {
			return c*x + f
		}
		return math.Pow(max(a*x+b, 0), g) + e
	}
}

func power(exponent float64) func(float64) float64 {
	if exponent < 0.1 || exponent > 10 {
		return nil
	}
	return func(x float64) float64 { return math.Pow(x, exponent) }
}

// tabulate scales a curve to run from 0 to 1. It returns nil for nil, and for one that falls by more than rounding.
func tabulate(curve func(float64) float64) []float32 {
	if curve == nil {
		return nil
	}
	const rounding = 1e-3
	black, white, table := curve(0), curve(1), make([]float32, curveSamples)
	for i := 1; i < len(table); i++ {
		light := float32((curve(float64(i)/(curveSamples-1)) - black) / (white - black))
		if !(light > table[i-1]-rounding && light < 1+rounding && white > black) {
			return nil
		}
		table[i] = min(max(light, table[i-1]), 1)
	}
	return table
}
