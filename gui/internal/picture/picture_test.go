package picture

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"resolvent/recon/grid"
)

var unit = Look{Tone: Tone{White: 1}}

func reds(m *image.RGBA) (values []uint8) {
	for pixel := range slices.Chunk(m.Pix, 4) {
		values = append(values, pixel[0])
	}
	return values
}

func fitted(p *Picture, t Tone, size image.Point) *image.RGBA {
	dst := image.NewRGBA(image.Rectangle{Max: size})
	Draw(dst, Viewport{Bounds: p.Area.Rectangle, Screen: size}, Stack{p}, Look{Tone: t})
	return dst
}

func line(values ...float32) *grid.Grid {
	return &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: len(values), Re: values}
}

func expect[T comparable](t *testing.T, got, want []T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestValuesAreScaledClippedAndMagnifiedSharply(t *testing.T) {
	p, want := New(line(-1, 1, 9, float32(math.NaN()))), []uint8{0, 0, 128, 128, 255, 255, 0, 0}
	expect(t, reds(fitted(p, Tone{White: 2}, image.Pt(8, 2))), slices.Concat(want, want))
}

func TestWindowAndLevel(t *testing.T) {
	tone := Tone{White: 8}.Windowed(0.25, 0.5)
	expect(t, reds(fitted(New(line(3, 4, 5)), tone, image.Pt(3, 1))), []uint8{0, 128, 255})
}

func TestColourAndMagnitude(t *testing.T) {
	g := grid.NewComplex(1, 3, 1, 1)
	copy(g.Re, []float32{-3, 0, 1})
	copy(g.Im, []float32{4, 2, 0})
	p := New(g)
	expect(t, fitted(p, p.Range(), image.Pt(1, 1)).Pix, []uint8{255, 102, 51, 255})
}

func TestFineStripesShrinkToGrey(t *testing.T) {
	g := grid.New(1, 1, 500, 500)
	for i := range g.Re {
		g.Re[i] = float32(i % 2)
	}
	got := reds(fitted(New(g), unit.Tone, image.Pt(70, 70)))
	expect(t, []uint8{slices.Min(got), slices.Max(got)}, []uint8{128, 128})
}

func TestPartsLieOverTheWholeInTheirOwnFrame(t *testing.T) {
	whole := New(line(0, 0, 0, 0.2))
	s := Stack{whole, NewAt(line(1, 1), 0, image.Pt(1, 0)), NewAt(line(0.4), 0, image.Pt(2, 0)), NewAt(line(1), 1, image.Point{})}
	dst := image.NewRGBA(image.Rect(0, 0, 6, 1))
	v := Viewport{Bounds: whole.Area.Rectangle, Screen: dst.Rect.Max}
	Draw(dst, v, s, unit)
	expect(t, reds(dst), []uint8{Surround.R, 0, 255, 102, 51, Surround.R})
	expect(t, s.At(0, image.Pt(2, 0)), []float32{0.4})
	expect(t, s.At(0, image.Pt(4, 0)), nil)

	Draw(dst, v, Stack{whole}, unit.Difference(s, 0.5))
	expect(t, reds(dst)[1:5], []uint8{128, 0, 77, 128})
}

func TestWhatNoPictureCoversIsZero(t *testing.T) {
	dst := image.NewRGBA(image.Rect(0, 0, 1, 2))
	Draw(dst, Viewport{Bounds: dst.Rect, Screen: dst.Rect.Max}, Stack{New(line(1))}, unit)
	expect(t, reds(dst), []uint8{255, 0})
}

func TestALargePaneHasNoSeams(t *testing.T) {
	g := grid.New(1, 1, 501, 400)
	want := make([]uint8, len(g.Re))
	for i := range g.Re {
		g.Re[i], want[i] = float32(i%251), uint8(i%251)
	}
	if !slices.Equal(reds(fitted(New(g), Tone{White: 255}, image.Pt(400, 501))), want) {
		t.Error("at 100% the pane differs from the picture")
	}
}

func TestAThumbnailHasThePicturesProportions(t *testing.T) {
	p := NewAt(grid.New(1, 1, 300, 900), 2, image.Pt(5, 7))
	got := Thumbnail(Viewport{Bounds: p.Area.Rectangle, Frame: 2}, Stack{p}, Look{Tone: Tone{-1, 1}}, 6)
	expect(t, reds(got), slices.Repeat([]uint8{128}, 6*2))
}

func TestTurningAndFlipping(t *testing.T) {
	p := New(&grid.Grid{Frames: 1, Channels: 1, Rows: 2, Cols: 3, Re: []float32{1, 2, 3, 4, 5, 6}})
	var o Orientation
	for o, want := range map[Orientation][]uint8{
		o.Turned(): {4, 1, 5, 2, 6, 3}, o.Flipped(): {3, 2, 1, 6, 5, 4}, o.Flipped().Turned(): {6, 3, 5, 2, 4, 1}, o.Turned().Flipped(): {1, 4, 2, 5, 3, 6},
	} {
		expect(t, reds(Thumbnail(Viewport{Bounds: p.Area.Rectangle, Orientation: o}, Stack{p}, Look{Tone: Tone{White: 255}}, 3)), want)
	}
}

func TestThePixelUnderThePointerIsTheOneDrawnHoweverItIsTurned(t *testing.T) {
	g, random := grid.New(1, 1, 12, 20), rand.New(rand.NewPCG(1, 2))
	for i := range g.Re {
		g.Re[i] = float32(i)
	}
	s, dst := Stack{New(g)}, image.NewRGBA(image.Rect(0, 0, 36, 28))
	v := Viewport{Bounds: s[0].Area.Rectangle, Screen: dst.Rect.Max}
	v.ZoomTo(4, v.Middle())
	for range 100 {
		v.Orientation = []Orientation{v.Orientation.Turned(), v.Orientation.Flipped()}[random.IntN(2)]
		v.Pan(Point{float64(random.IntN(21) - 10), float64(random.IntN(21) - 10)})
		Draw(dst, v, s, Look{Tone: Tone{White: 255}})
		x, y := random.IntN(36), random.IntN(28)
		expect(t, s.At(0, v.At(Point{float64(x) + 0.5, float64(y) + 0.5}).Pixel()), []float32{float32(dst.RGBAAt(x, y).R)})
	}
}

func TestErrorsOfEitherSignGlowAlikeUpToTheEndOfTheScale(t *testing.T) {
	p, look := New(line(0.5, 0.45, 0.55, 0.6)), unit.Errors(New(line(0.5, 0.5, 0.5, 0.5)), 10)
	got := Thumbnail(Viewport{Bounds: p.Area.Rectangle}, Stack{p}, look, 4)
	if half := got.RGBAAt(1, 0); got.RGBAAt(0, 0).R != 0 || half != got.RGBAAt(2, 0) || half.R < 2*half.B || got.RGBAAt(3, 0).B < 250 {
		t.Errorf("got %v", got.Pix)
	}
}

func TestWidePixels(t *testing.T) {
	p, dst := New(line(0, 1)), image.NewRGBA(image.Rect(0, 0, 4, 1))
	Draw(dst, Viewport{Bounds: p.Area.Rectangle, Aspect: 0.5, Screen: dst.Rect.Max}, Stack{p}, unit)
	expect(t, reds(dst), []uint8{0, 0, 255, 255})
}

func TestViewsOfComplexChannels(t *testing.T) {
	g := grid.NewComplex(1, 3, 1, 2)
	copy(g.Re, []float32{6, 1, 0, 0, 0, 0})
	copy(g.Im, []float32{0, 0, 8, 0, 0, 0})
	expect(t, Montage(g).Re, []float32{6, 1, 8, 0, 0, 0, 0, 0})
	expect(t, Decibels(g, -90).Re, []float32{0, -20})
	expect(t, Phase(g).Re[:3], []float32{0, 0, math.Pi / 2})
}

func TestZoomKeepsThePointUnderThePointer(t *testing.T) {
	v, pointer := Viewport{Bounds: image.Rect(0, 0, 1000, 800), Screen: image.Pt(500, 400)}, Point{100, 300}
	v.ZoomTo(4, pointer)
	expect(t, []Point{v.At(pointer), v.OnScreen(Point{200, 600})}, []Point{{200, 600}, pointer})
	expect(t, []image.Rectangle{v.Visible().Rectangle}, []image.Rectangle{image.Rect(175, 525, 300, 625)})
}

func TestPanStopsAtTheEdgeAndComesStraightBack(t *testing.T) {
	v := Viewport{Bounds: image.Rect(0, 0, 1000, 800), Screen: image.Pt(500, 400)}
	v.ZoomTo(2, v.Middle())
	v.Pan(Point{1e6, 1e6})
	v.Pan(Point{-10, 0})
	expect(t, []Point{v.At(Point{})}, []Point{{5, 0}})
}
