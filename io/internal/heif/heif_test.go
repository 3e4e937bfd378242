package heif

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/sample"
)

// scene is what testdata/make.py has encoded. Channel 3 is alpha.
func scene(channel, row, col int) float64 {
	c := float64(channel)
	return 0.5 + 0.3*math.Sin(float64(col)/(17+5*c)+c)*math.Cos(float64(row)/(23-3*c)+0.3)
}

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// codedIn returns the first coded picture of a fixture.
func codedIn(t testing.TB, name string) coded {
	t.Helper()
	content := fixture(t, name)
	list, err := readMetaBox(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))))
	if err != nil {
		t.Fatal(err)
	}
	it := append(list.primary.to["dimg"], list.primary)[0]
	c, err := codecs[it.kind].load(it, int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// withBoth runs a test with the system's decoder and with the built-in one.
func withBoth(t *testing.T, name string, test func(*testing.T, sample.Decoder)) {
	for which, choose := range map[string]func(codec) decoder{
		"system":   func(c codec) decoder { return c.system() },
		"built-in": func(c codec) decoder { return c.builtIn },
	} {
		t.Run(name+"/"+which, func(t *testing.T) {
			switch kind := map[string]string{".heic": "hvc1", ".avif": "av01"}[filepath.Ext(name)]; {
			case which == "built-in" && testing.Short():
				t.Skip("it is slow to start")
			case choose(codecs[kind]) == nil && os.Getenv("CI") != "true":
				t.Skip("there is no such decoder")
			}
			test(t, func(src reading.Source) (*raster.Picture, error) { return reader{src, choose}.read() })
		})
	}
}

// labels stands in for a decoder where only the container matters. A pixel holds 256 × its row + its column.
func labels(src reading.Source) (*raster.Picture, error) {
	return reader{src, func(codec) decoder {
		return func(c coded) (*frame, error) {
			if c.cols*c.rows > 1<<20 {
				return nil, errors.New("too large for a test")
			}
			c.span, c.depth, c.FullRange = spans[0], 16, true
			m := newFrame(c.format)
			for i := range m.samples[0] {
				m.samples[0][i] = uint16(i/c.cols<<8 + i%c.cols)
			}
			return m, nil
		}
	}}.read()
}

func TestEveryPixelComesBack(t *testing.T) {
	for name, want := range map[string]struct {
		shape [4]int
		depth int
		rms   float64 // in levels of 8 bits; the worst pixel may be off by eight times that
		half  bool
	}{
		"narrow.heic":  {[4]int{1, 3, 31, 45}, 8, 1.6, true},
		"deep.heic":    {[4]int{1, 3, 90, 150}, 16, 1.2, true},
		"deep444.heic": {[4]int{1, 3, 90, 150}, 16, 1.2, false},
		"grey.heic":    {[4]int{1, 1, 90, 150}, 16, 0.5, false},
		"alpha.heic":   {[4]int{1, 4, 90, 150}, 8, 1.4, true},
		"narrow.avif":  {[4]int{1, 3, 31, 45}, 8, 1.4, true},
		"video.avif":   {[4]int{1, 3, 90, 150}, 8, 1.2, false},
		"deep.avif":    {[4]int{1, 3, 90, 150}, 16, 0.6, false},
		"rgb.avif":     {[4]int{1, 3, 90, 150}, 16, 0.28, false}, // closer than 8 bits could be
		"grey.avif":    {[4]int{1, 1, 90, 150}, 8, 0.6, false},
		"alpha.avif":   {[4]int{1, 4, 90, 150}, 16, 1.2, false},
		"grid.avif":    {[4]int{1, 3, 128, 160}, 8, 1.2, true},
	} {
		withBoth(t, name, func(t *testing.T, decode sample.Decoder) {
			p, err := decode(sample.Source(t, fixture(t, name)))
			if err != nil {
				t.Fatal(err)
			}
			if p.Dimensions() != want.shape || p.Depth != want.depth || p.HalfChroma != want.half {
				t.Fatalf("got %v in %d bits, with half chroma %v", p.Dimensions(), p.Depth, p.HalfChroma)
			}
			var squares, worst, n float64
			for c, plane := range p.Planes(0) {
				for i, v := range plane {
					off := 255 * math.Abs(float64(v)-scene(c, i/p.Grid.Cols, i%p.Grid.Cols))
					squares, worst, n = squares+off*off, max(worst, off), n+1
				}
			}
			if rms := math.Sqrt(squares / n); rms > want.rms || worst > 8*want.rms {
				t.Errorf("off by %.2f levels, and by %.1f at worst", rms, worst)
			}
		})
	}
}

func TestBothDecodersInterpolateChromaAlike(t *testing.T) {
	for name, tolerance := range map[string]float64{"narrow.avif": 0.1, "deep.heic": 1.5} { // in levels of 8 bits
		var pictures [][]float32
		withBoth(t, name, func(t *testing.T, decode sample.Decoder) {
			p, err := decode(sample.Source(t, fixture(t, name)))
			if err != nil {
				t.Fatal(err)
			}
			pictures = append(pictures, p.Grid.Re)
		})
		for i := 0; len(pictures) == 2 && i < len(pictures[0]); i++ {
			if off := 255 * math.Abs(float64(pictures[0][i]-pictures[1][i])); off > tolerance {
				t.Fatalf("%s: value %d differs by %.2f", name, i, off)
			}
		}
	}
}

func TestMetadataComesAlong(t *testing.T) {
	// Of the same JPEG, avifenc made a turned picture, and heif-enc one with nothing but the EXIF tag.
	for name, want := range map[string]struct{ orientation, notes int }{"camera.avif": {6, 0}, "camera.heic": {1, 1}} {
		p, err := labels(sample.Source(t, fixture(t, name)))
		if err != nil {
			t.Fatal(err)
		}
		if p.Orientation != want.orientation || len(p.Notes) != want.notes || !p.Camera || !p.ProfileFits(3) || !bytes.Contains(p.XMP, []byte("Moon")) {
			t.Errorf("%s: got %+v with the notes %q", name, p.Data, p.Notes)
		}
	}
	if p, err := labels(sample.Source(t, fixture(t, "deep.avif"))); err != nil || p.Transfer(1) == nil || !strings.Contains(strings.Join(p.Notes, ""), "HDR") {
		t.Errorf("the PQ curve was lost: %v", err)
	}
}

func TestCropsAndTurnsApplyInTheirOrder(t *testing.T) {
	c := codedIn(t, "deep.avif") // 150 × 90
	left, mirrorX, mirrorY := box{"irot", []byte{1}}, box{"imir", []byte{1}}, box{"imir", []byte{0}}
	clap := func(cols, rows, x, y int) box { return box{"clap", pack("", cols, 1, rows, 1, x, 1, y, 1)[4:]} }
	for name, want := range map[string]struct {
		properties           []box
		cols, rows, row, col int // the size, and where the top left pixel is stored
	}{
		"a quarter turn":      {[]box{left}, 90, 150, 0, 149},
		"three quarters":      {[]box{{"irot", []byte{3}}}, 90, 150, 89, 0},
		"a mirror":            {[]box{mirrorX}, 150, 90, 0, 149},
		"a turn, then mirror": {[]box{left, mirrorY}, 90, 150, 0, 0},
		"a mirror, then turn": {[]box{mirrorY, left}, 90, 150, 89, 149},
		"a crop, then a turn": {[]box{clap(50, 30, -10, 20), left}, 30, 50, 50, 89},
		"a turn, then a crop": {[]box{left, clap(30, 50, 20, 10)}, 30, 50, 50, 89},
		"the padding cropped": {[]box{{"clap", pack("", 149, 1, 89, 1, -1, 2, -1, 2)[4:]}}, 149, 89, 0, 0},
	} {
		p, err := labels(sample.Source(t, singleItemFile("avif", "av01", c.data, append([]box{extents(c.cols, c.rows)}, want.properties...)...)))
		if err != nil {
			t.Fatal(name, err)
		}
		p.TurnUpright()
		if at := int(math.Round(65535 * float64(p.Grid.Re[0]))); p.Grid.Cols != want.cols || p.Grid.Rows != want.rows || at != want.row<<8+want.col {
			t.Errorf("%s: got %d × %d from row %d, column %d", name, p.Grid.Cols, p.Grid.Rows, at>>8, at&255)
		}
	}
}

func TestSizesAreCheckedBeforeADecoderRuns(t *testing.T) {
	hevc, av1 := codedIn(t, "deep.heic"), codedIn(t, "deep.avif")
	for want, content := range map[string][]byte{
		"more than the limit":       singleItemFile("avif", "av01", av1.data, extents(200_000, 200_000)),
		"holds nothing":             singleItemFile("avif", "av01", av1.data),
		"declares 9000 × 90 pixels": singleItemFile("avif", "av01", av1.data, extents(9000, 90)),
		"and holds 150 × 90":        singleItemFile("heic", "hvc1", hevc.data, box{"hvcC", hevc.config}, extents(150, 91)),
		`stored as "vvc1"`:          singleItemFile("mif1", "vvc1", hevc.data, extents(150, 90)),
		"pixels cannot be decoded":  singleItemFile("heic", "hvc1", hevc.data[:len(hevc.data)-1], box{"hvcC", hevc.config}, extents(150, 90)),
		"without a still picture":   append(pack("ftyp", "avis", 0), pack("moov", 0)...),
		reading.ErrDamaged.Error():  fixture(t, "camera.heic")[:300],
	} {
		_, err := reader{sample.Source(t, content), func(codec) decoder { panic(want) }}.read()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAPictureWithoutPixelsIsAnError(t *testing.T) {
	hevc, av1 := codedIn(t, "deep.heic"), codedIn(t, "deep.avif")
	const frameUnit = 6
	headers := 0
	for av1.data[headers]>>3 != frameUnit {
		headers += 2 + int(av1.data[headers+1])
	}
	for name, content := range map[string][]byte{
		"delimiter.heic": singleItemFile("heic", "hvc1", []byte("\x00\x00\x00\x03\x46\x01\x10"), box{"hvcC", hevc.config}, extents(150, 90)),
		"headers.avif":   singleItemFile("avif", "av01", av1.data[:headers], box{"av1C", av1.config}, extents(150, 90)),
	} {
		withBoth(t, name, func(t *testing.T, decode sample.Decoder) {
			if _, err := decode(sample.Source(t, content)); !errors.Is(err, reading.ErrDamaged) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestASlowDecoderShowsProgressAndCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var fractions []float64
	src := sample.Source(t, fixture(t, "deep.avif"))
	src.Monitor = reading.NewMonitor(ctx, func(fraction float64, _ string) {
		if fractions = append(fractions, fraction); len(fractions) == 3 {
			cancel()
		}
	})
	stuck := func(c coded) (*frame, error) {
		<-t.Context().Done()
		return newFrame(c.format), t.Context().Err()
	}
	if _, err := (reader{src, func(codec) decoder { return stuck }}).read(); !errors.Is(err, context.Canceled) || fractions[2] <= fractions[0] {
		t.Errorf("got %v after %v", err, fractions)
	}
}

func TestWhatIsLeftOutIsNamed(t *testing.T) {
	main := &item{kind: "hvc1"}
	auxiliary := func(name string) *item {
		return &item{kind: "hvc1", properties: []box{{"auxC", []byte("\x00\x00\x00\x00" + name)}}}
	}
	c := &metaBox{file: io.NewSectionReader(bytes.NewReader(pack("mpvd", 0)), 0, 12), items: map[int]*item{
		1: main, 2: {kind: "hvc1", to: map[string][]*item{"thmb": {main}}}, 3: {kind: "Exif"}, 4: auxiliary("urn:mpeg:hevc:2015:auxid:2"),
		5: auxiliary("urn:com:apple:photo:2020:aux:hdrgainmap"), 6: {kind: "tmap"}, 7: {kind: "grid"},
	}}
	if got := strings.Join(leftOut(c, main), ", "); got != "depth map, HDR gain map, further pictures, video" {
		t.Error(got)
	}
}

func FuzzContainer(f *testing.F) {
	for _, name := range []string{"narrow.heic", "alpha.heic", "camera.avif", "grid.avif"} {
		f.Add(fixture(f, name))
	}
	sample.Fuzz(f, func(src reading.Source) bool { return RecognisesHEIC(src) || RecognisesAVIF(src) }, labels, nil)
}
