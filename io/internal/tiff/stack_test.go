package tiff

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/sample"
)

// numbered returns pages of one pixel that holds the page's number, under a description.
func numbered(t testing.TB, pages int, description string) []byte {
	p := raster.New(pages, 1, 1, 1, 8, false)
	for i := range p.Grid.Re {
		p.Grid.Re[i] = float32(i)
	}
	p.White, p.EXIF = 255, []ifd.Field{text(ifd.Description, description)}
	return sample.Bytes(t, Encode, p)
}

// summary spells out a picture's axes and the pages that its planes came from.
func summary(t *testing.T, file []byte) (*raster.Picture, string) {
	t.Helper()
	p, err := Decode(sample.Source(t, file))
	if err != nil {
		t.Fatal(err)
	}
	var words []string
	for _, a := range p.Axes.Frames {
		words = append(words, fmt.Sprint(a.Meaning, " ", a.Length))
	}
	var pages []int
	for _, value := range p.Grid.Re {
		pages = append(pages, int(value*255+0.5))
	}
	p.White = 1
	return p, fmt.Sprintf("%v %d%q %v %.0f", words, p.Grid.Channels, p.Axes.Channels.Labels, pages, p.Spacing[2]*1e6)
}

func omeXML(root, pixels, content string) string {
	return `<?xml version="1.0"?><OME ` + root + `><Instrument><Objective ID="o" LensNA="1.4" Immersion="Oil"/></Instrument>` +
		`<Image><Pixels Type="uint8" SizeT="1" PhysicalSizeZ="0.3" ` + pixels + `><Channel Name="a&lt;" EmissionWavelength="460"/><Channel Name="b"/>` +
		content + `</Pixels></Image></OME>`
}

var stacks = []struct {
	pages             int
	description, want string
}{
	{4, "ImageJ=1.54\nimages=4\nchannels=2\nslices=2\nunit=\\u00B5m\nspacing=0.3\n", `[space 2] 2[] [0 1 2 3] 300`},
	{4, "ImageJ=1.54\nimages=4\nslices=2\nframes=2\n", `[time 2 space 2] 1[] [0 1 2 3] 0`},
	{4, "ImageJ=1.54\nimages=4\nslices=3\n", `[] 1[] [0 1 2 3] 0`},
	{6, `{"shape": [2, 3, 1, 1], "axes": "CZYX"}`, `[space 3] 2[] [0 3 1 4 2 5] 0`},
	{6, omeXML("", `DimensionOrder="XYZCT" SizeZ="3" SizeC="2"`, `<TiffData/>`), `[space 3] 2["a<" "b"] [0 3 1 4 2 5] 300`},
	{2, omeXML(`UUID="1"`, `DimensionOrder="XYCZT" SizeZ="1" SizeC="2"`,
		`<TiffData IFD="1" FirstC="0"><UUID FileName="old.tif">1</UUID></TiffData><TiffData IFD="0" FirstC="1"><UUID FileName="old.tif">1</UUID></TiffData>`),
		`[] 2["a<" "b"] [1 0] 300`},
	{2, omeXML(`UUID="2"`, `DimensionOrder="XYZCT" SizeZ="2" SizeC="2"`,
		`<TiffData PlaneCount="2"><UUID FileName="old.tif">1</UUID></TiffData><TiffData FirstC="1" PlaneCount="2"><UUID FileName="old2.tif">2</UUID></TiffData>`),
		`[space 2] 1["b"] [0 1] 300`},
	{2, omeXML("", `DimensionOrder="XYZCT" SizeZ="x"`, ""), `[] 1[] [0 1] 0`},
}

func TestAStackKeepsItsAxesThroughEitherDescription(t *testing.T) {
	for _, c := range stacks {
		p, got := summary(t, numbered(t, c.pages, c.description))
		if got != c.want {
			t.Errorf("%s\nis read as %s, want %s", c.description, got, c.want)
		}
		for _, ome := range []bool{false, true} {
			if p.OME = ome; (ome || isOME.MatchString(c.description)) && p.Axes.Frames == nil && p.Grid.Frames > 1 { // OME has no pages without a meaning
				continue
			}
			file := sample.Bytes(t, Encode, p)
			if _, again := summary(t, file); again != c.want || strings.Contains(string(file), "old.tif") {
				t.Errorf("%s\nis written as %s, or names the old file", c.description, again)
			}
		}
	}
}

func TestOMENamesTheOpticsAndImageJTheChannels(t *testing.T) {
	p, want := summary(t, numbered(t, stacks[4].pages, stacks[4].description))
	if got := fmt.Sprint(p.Arrays["aperture"].Re, p.Arrays["immersion"].Re, p.Arrays["wavelength"].Re, p.Arrays["widefield"].Re); got != "[1.4] [1.515] [460 0] [1 0]" {
		t.Errorf("the optics are %s", got)
	}
	p.Stack, p.Spacing[0], p.Spacing[1] = "", 65e-6, 65e-6
	if again, got := summary(t, sample.Bytes(t, Encode, p)); got != want || !strings.HasPrefix(again.Stack, imageJMark) || float32(again.Spacing[1]) != 65e-6 {
		t.Errorf("%s became %s, with pixels of %g mm", want, got, again.Spacing[1])
	}
}

func TestALookupTableLeavesTheCounts(t *testing.T) {
	green, mottled := make([]uint32, 3*256), make([]uint32, 3*256)
	for i := range uint32(256) {
		green[256+i], mottled[i], mottled[256+i] = 256*i, i*i*7%256*256, i*97%256*256
	}
	for channels, table := range map[int][]uint32{1: green, 3: mottled} {
		one := raster.New(1, 1, 1, 1, 8, false)
		one.Grid.Re[0], one.White, one.Stack, one.Stored.Size, one.Palette.Map = 77, 255, "ImageJ=1.54\n", 1, table
		one.Order = binary.BigEndian
		p, _ := summary(t, sample.Bytes(t, Encode, one))
		if p.Grid.Channels != channels {
			t.Fatalf("got %d channels, want %d", p.Grid.Channels, channels)
		}
		p.Order = nil // as without its metadata
		if again, got := summary(t, sample.Bytes(t, Encode, p)); channels == 1 && (got != "[] 1[] [77] 0" || !slices.Equal(again.Palette.Map, table)) {
			t.Errorf("it was written as %s, or without its table", got)
		}
	}
}

func TestAnOMEPageWithoutSamplesIsRefused(t *testing.T) {
	const samplesPerPixel = "\x15\x01\x03\x00\x01\x00\x00\x00"
	content := strings.Replace(string(numbered(t, stacks[4].pages, stacks[4].description)), samplesPerPixel+"\x01", samplesPerPixel+"\x00", 1)
	if _, err := Decode(sample.Source(t, []byte(content))); err == nil || !strings.Contains(err.Error(), "holds nothing") {
		t.Errorf("got %v", err)
	}
}
