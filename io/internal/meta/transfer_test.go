package meta

import (
	"encoding/binary"
	"math"
	"testing"
)

// greyProfile holds one curve, of a type and these big-endian numbers.
func greyProfile(kind string, numbers ...any) []byte {
	tag := []byte(kind + "\x00\x00\x00\x00")
	for _, n := range numbers {
		tag, _ = binary.Append(tag, binary.BigEndian, n)
	}
	profile := make([]byte, 128)
	copy(profile[16:], "GRAY")
	profile, _ = binary.Append(append(profile, "\x00\x00\x00\x01kTRC"...), binary.BigEndian, []uint32{144, uint32(len(tag))})
	return append(profile, tag...)
}

func TestTransferReadsEachKindOfCurve(t *testing.T) {
	fixed := func(values ...float64) (numbers []int32) {
		for _, v := range values {
			numbers = append(numbers, int32(math.Round(v*65536)))
		}
		return numbers
	}
	gamma := func(n uint32) [][]byte { return [][]byte{binary.BigEndian.AppendUint32([]byte("gAMA"), n)} }
	for name, c := range map[string]struct {
		Data
		want float64 // at a stored 0.2; 0 for no curve
	}{
		"identity":      {Data{Profile: greyProfile("curv", uint32(0))}, 0.2},
		"power":         {Data{Profile: greyProfile("curv", uint32(1), uint16(512))}, 0.04},
		"table":         {Data{Profile: greyProfile("curv", uint32(3), []uint16{0, 13107, 65535})}, 0.08},
		"parametric":    {Data{Profile: greyProfile("para", []uint16{0, 0}, fixed(3))}, 0.008},
		"sRGB":          {Data{Profile: greyProfile("para", []uint16{3, 0}, fixed(2.4, 1/1.055, 0.055/1.055, 1/12.92, 0.04045))}, 0.0331},
		"PNG":           {Data{Colour: gamma(50_000)}, 0.04},
		"PNG with sRGB": {Data{Colour: append(gamma(50_000), []byte("sRGB\x00"))}, 0},
		"PNG of zero":   {Data{Colour: gamma(0)}, 0},
		"falling":       {Data{Profile: greyProfile("curv", uint32(3), []uint16{9, 65535, 30000})}, 0},
		"cut short":     {Data{Profile: greyProfile("curv", uint32(1<<31), uint16(1))}, 0},
		"unknown type":  {Data{Profile: greyProfile("para", []uint16{5, 0}, fixed(1, 1, 1, 1, 1, 1, 1))}, 0},
	} {
		var got float64
		if curves := c.Transfer(1); curves != nil {
			got = float64(curves[0][(curveSamples-1)/5])
		}
		if math.Abs(got-c.want) > 1e-4 {
			t.Errorf("%s: %g, want %g", name, got, c.want)
		}
	}
}
