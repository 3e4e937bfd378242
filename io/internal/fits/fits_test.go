package fits

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/sample"
	"resolvent/io/internal/stored"
)

// unit returns a header of these cards, and its data.
func unit(data string, cards ...string) string {
	var text string
	for _, c := range append(cards, "END") {
		key, value, has := strings.Cut(c, "=")
		if has {
			c = fmt.Sprintf("%-8s= %20s", key, value)
		}
		text += fmt.Sprintf("%-80s", c)
	}
	return text + strings.Repeat(" ", padding(len(text))) + data + strings.Repeat("\x00", padding(len(data)))
}

// column is an image of two rows.
func column(bits, data string, cards ...string) string {
	return unit(data, append([]string{"SIMPLE=T", "BITPIX=" + bits, "NAXIS=2", "NAXIS1=1", "NAXIS2=2"}, cards...)...)
}

var nan = float32(math.NaN())

var kinds = map[string][]float32{
	column("8", "\x33\xff", "OBJECT='M 13'", "HISTORY flat"):                         {0.2, 1},
	column("16", "\x80\x00\x7f\xff", "BSCALE=1", "BZERO=32768"):                      {0, 1},
	column("16", "\xff\xfe\x00\x07", "BSCALE=0.5", "BZERO=10", "BLANK=7"):            {9, nan},
	column("32", "\xff\xff\xff\xfe\x00\x01\x00\x00", "ROWORDER='TOP-DOWN'"):          {-2, 65536},
	column("-32", "\x3f\xc0\x00\x00\x7f\xc0\x00\x00", "CRVAL1=2.504D2 / in degrees"): {1.5, nan},
}

func TestAnImageIsReadAndWrittenBackAsItWas(t *testing.T) {
	for file, want := range kinds {
		p, err := Decode(sample.Source(t, []byte(file)))
		if err != nil || fmt.Sprint(p.Grid.Re) != fmt.Sprint(want) || p.BottomUp == strings.Contains(file, "TOP-DOWN") {
			t.Fatalf("got %+v and %v, want %v", p, err, want)
		}
		if p.White = 1; p.BottomUp {
			raster.Flip(p.Grid)
		}
		if again := sample.Bytes(t, Encode, p); !bytes.Equal(again, []byte(file)) {
			t.Errorf("%q became %q", strings.Fields(file[:blockSize]), strings.Fields(string(again[:blockSize])))
		}
	}
}

func TestATIFFsUnsignedCountsOf32BitsAreKept(t *testing.T) {
	p := raster.New(1, 1, 1, 1, stored.Float, false)
	p.Grid.Re[0], p.Stored = 70000*0x1p-32, stored.Number{Kind: stored.Unsigned, Size: 4}
	sample.Expect(t, Decode, sample.Bytes(t, Encode, p), 1, 1, 70000)
}

func TestAnExtensionInheritsThePrimaryHeader(t *testing.T) {
	file := unit("", "SIMPLE=T", "BITPIX=8", "NAXIS=0", "TELESCOP='A'", "FILTER='R'", "ROWORDER='TOP-DOWN'", "CHECKSUM='x'") +
		unit("abc", "XTENSION='BINTABLE'", "BITPIX=8", "NAXIS=2", "NAXIS1=3", "NAXIS2=1") +
		unit("\x00\x33\xff", "XTENSION='IMAGE   '", "BITPIX=8", "NAXIS=3", "NAXIS1=1", "NAXIS2=1", "NAXIS3=3", "FILTER='V'")
	p, err := Decode(sample.Source(t, []byte(file)))
	if err != nil || !slices.Equal(p.Grid.Re, []float32{0, 0.2, 1}) || p.Grid.Channels != 3 || p.BottomUp {
		t.Fatalf("got %+v and %v", p, err)
	}
	if h := header(p.Cards); len(h) != 3 || h.text("TELESCOP") != "A" || h.text("FILTER") != "V" {
		t.Errorf("the header is %q", h)
	}
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	for file, cause := range map[string]string{
		column("12", "abcd"):                        "damaged",
		column("16", "abcd", "BSCALE=x"):            "BSCALE",
		column("16", "abcd")[:blockSize+2]:          "cut short",
		column("8", "ab", "ZIMAGE=T"):               "funpack",
		unit("", "SIMPLE=T", "BITPIX=8", "NAXIS=0"): "without an image",
		unit("a", "SIMPLE=T", "BITPIX=8", "NAXIS=2", "NAXIS1=900000", "NAXIS2=900000"): "limit",
	} {
		if _, err := Decode(sample.Source(t, []byte(file))); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for file := range kinds {
		f.Add([]byte(file))
	}
	sample.Fuzz(f, Recognises, Decode, Encode)
}
