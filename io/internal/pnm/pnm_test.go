package pnm

import (
	"testing"

	"resolvent/io/internal/sample"
)

// kinds hold the maximum, then the values.
var kinds = map[string][]float32{
	"P1 2 2\n0110":                            {1, 1, 0, 0, 1},
	"P4\n2 2\n\x40\x80":                       {1, 1, 0, 0, 1},
	"P2\r\n# a remark\r\n2 1 9\r\n3 9":        {9, 3, 9},
	"P3 2 1 7 1 3 5 2 4 6\n":                  {7, 1, 2, 3, 4, 5, 6},
	"P5 2 1 1023\n\x01\x02\x00\x0a":           {1023, 258, 10},
	"P6 2 1 255\n\x0a\x20#\x0d\x09\x00":       {255, 10, 13, 32, 9, 35, 0},
	"Pf 2 1 1\n\x3f\x80\x00\x00\xc0 \x00\x00": {1, 1, -2.5},
	"P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 4\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\x01\x03\x02\x04": {4, 1, 2, 3, 4},
}

func TestKinds(t *testing.T) {
	for content, want := range kinds {
		sample.Expect(t, Decode, []byte(content), 2, want[0], want[1:]...)
	}
}

func TestDamageIsRefused(t *testing.T) {
	for _, content := range []string{"P2 2 1 9 3", "P2 2 1 9 3 10", "P2 2 1 9 3 x", "P5 2 1 9\n\x01\x0a", "P5 2 1 0\n\x00\x00", "P6 9000 9000 255\n"} {
		if _, err := Decode(sample.Source(t, []byte(content))); err == nil {
			t.Errorf("%q was read", content)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for content := range kinds {
		f.Add([]byte(content))
	}
	sample.Fuzz(f, Recognises, Decode, nil)
}
