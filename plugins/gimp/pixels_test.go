package gimp

import (
	"bytes"
	"slices"
	"testing"
)

func TestHalves(t *testing.T) {
	for h, want := range map[uint16]float64{0x3c00: 1, 0xc100: -2.5, 0x7bff: 65504, 1: 0x1p-24, 0x3555: 0x1.554p-2} {
		if fromHalf(h) != want || toHalf(want*(1-1e-5)) != h {
			t.Errorf("%#x is %g, and %g is %#x", h, fromHalf(h), want, toHalf(want))
		}
	}
}

func TestPixelsComeBackAsTheyWere(t *testing.T) {
	for _, name := range []string{"Y' u8", "YA u8", "R'G'B'A u16", "RGB u16", "R~G~B~ half", "RGBA half-space-0.64"} {
		l, err := parseLayout(name)
		if err != nil {
			t.Fatal(err)
		}
		const n = 1000
		pixels := make([]byte, n*l.pixelSize())
		for i := range len(pixels) / l.size {
			l.put(pixels[i*l.size:], float64(i%n)/(n-1))
		}
		again := slices.Clone(pixels)
		for i := range n {
			clear(again[i*l.pixelSize():][:l.colours*l.size])
		}
		if l.setColours(again, l.file(pixels, n, 1).Grid); !bytes.Equal(again, pixels) {
			t.Errorf("%s changed", name)
		}
	}
	for _, name := range []string{"-gimp-indexed-format-1", "RaGaBaA float", "CMYK u8"} {
		if _, err := parseLayout(name); err == nil {
			t.Errorf("%s was taken", name)
		}
	}
}

func TestOptionsBecomeFlags(t *testing.T) {
	if got := flags(" psf=[a b.npy]  refine --reg=tv"); !slices.Equal(got, []string{"--psf=a b.npy", "--refine", "--reg=tv"}) {
		t.Errorf("got %q", got)
	}
}
