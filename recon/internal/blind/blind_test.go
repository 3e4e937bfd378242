package blind

import (
	"context"
	"errors"
	"image"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/vec"
)

// photograph blurs directly, and keeps the pixels that the whole kernel has reached.
func photograph(sharp, k *grid.Grid, noise float32) Sample {
	shot := grid.New(1, 1, sharp.Rows-k.Rows+1, sharp.Cols-k.Cols+1)
	vec.Scale(shot.Re, noise, check.Random(len(shot.Re), 1))
	for row := range shot.Rows {
		for i, weight := range k.Re {
			vec.Add(vec.Part(shot.Re, row, shot.Cols), weight, sharp.Re[(row+k.Rows-1-i/k.Cols)*sharp.Cols+k.Cols-1-i%k.Cols:])
		}
	}
	return whole(shot)
}

func whole(picture *grid.Grid) Sample {
	usable := grid.New(1, 1, picture.Rows, picture.Cols)
	vec.Fill(usable.Re, 1)
	return Sample{picture, usable}
}

// hook is a shake that differs from its own half turn, which the spectrum alone could not tell from it.
func hook(size float64) *grid.Grid {
	k := grid.New(1, 1, 2*int(size)+3, 2*int(size)+3)
	for t := 0.0; t < 1; t += 0.002 {
		psf.Splat(k, size*0.5*math.Sin(4*t)*t, size*(t-0.5), 1)
	}
	return centred(psf.Tidy(k))
}

// match is the cosine between two kernels, at the shift that suits them best.
func match(a, b *grid.Grid) (best float64) {
	radius := max(a.Rows, a.Cols, b.Rows, b.Cols)
	fixed := reframe(a, radius, radius, 0, 0).Re
	for shift := range 25 {
		best = max(best, vec.Dot(fixed, reframe(b, radius, radius, shift/5-2, shift%5-2).Re))
	}
	return best / math.Sqrt(vec.Dot(a.Re, a.Re)*vec.Dot(b.Re, b.Re))
}

var harbour = sync.OnceValue(func() *grid.Grid { return scene.Grey(scene.Harbour(180, 220)) })

func estimate(t testing.TB, s Sample) Blur {
	t.Helper()
	if testing.Short() && len(s.Picture.Re) > 48*48 {
		t.Skip("too slow for the race detector")
	}
	b, err := Estimate(t.Context(), s, false, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestFamiliesAreRecognisedAndRefined(t *testing.T) {
	for _, c := range []struct {
		family       *psf.Family
		truth, guess []float64
	}{{psf.Disc, []float64{3.6}, []float64{2.6}}, {psf.Gaussian, []float64{2}, []float64{2.7}}, {psf.Motion, []float64{12, 125}, []float64{15, 115}}} {
		s := photograph(harbour(), c.family.New(c.truth...), 0.003)
		found := estimate(t, s)
		refined, err := Refine(t.Context(), s, c.family, c.guess)
		if err != nil {
			t.Fatal(err)
		}
		for _, b := range []Blur{found, refined} {
			if b.Family != c.family || math.Abs(b.Numbers[0]/c.truth[0]-1) > 0.15 || match(b.PSF, c.family.New(c.truth...)) < 0.97 {
				t.Errorf("%s %v: found %v", c.family.Name, c.truth, b)
			}
		}
	}
}

func TestShakeIsFoundWhateverItsSize(t *testing.T) {
	for _, size := range []float64{9, 22} {
		truth := hook(size)
		b, turned := estimate(t, photograph(harbour(), truth, 0.004)), psf.Tidy(truth)
		slices.Reverse(turned.Re)
		if b.PSF == nil || b.Family != nil {
			t.Fatalf("%g px: found %+v", size, b)
		}
		if right, wrong := match(b.PSF, truth), match(b.PSF, turned); right < 0.8 || right < wrong+0.1 {
			t.Errorf("%g px: likeness %.2f to the truth, %.2f to its half turn", size, right, wrong)
		}
	}
}

func TestShakeIsFoundInPrintOfEitherSign(t *testing.T) {
	page, strokes, truth := grid.New(1, 1, 170, 200), check.Random(2000, 5), hook(13)
	for i := range 7 * 15 * 3 { // three strokes to a letter
		y, x := float64(i/45*20-60), float64(i/3%15*11-77)
		for along := -1.0; along < 1; along += 0.1 {
			psf.Splat(page, y+2*float64(strokes[4*i]+float32(along)*strokes[4*i+1]), x+1.5*float64(strokes[4*i+2]+float32(along)*strokes[4*i+3]), 1)
		}
	}
	vec.AtMost(page.Re, page.Re, 1.5)
	for range 2 {
		b := estimate(t, photograph(page, truth, 0.005))
		if b.PSF == nil {
			t.Fatalf("on a ground of %g: no blur", page.Re[0])
		}
		if got := match(b.PSF, truth); got < 0.8 { // edges alone reach 0.47
			t.Errorf("on a ground of %g: %v, of likeness %.2f", page.Re[0], b, got)
		}
		vec.Affine(page.Re, -1, page.Re, 1)
	}
}

func TestClippingDoesNotHideADefocus(t *testing.T) {
	lit := grid.New(1, 1, harbour().Rows, harbour().Cols)
	copy(lit.Re, harbour().Re)
	for at := 4321; at < len(lit.Re); at += 5077 {
		lit.Re[at] = 300
	}
	s := photograph(lit, psf.Disc.New(4), 0.003)
	for i, value := range s.Picture.Re {
		if value > 1 {
			s.Picture.Re[i], s.Usable.Re[i] = 1, 0
		}
	}
	if b := estimate(t, s); b.Family != psf.Disc || math.Abs(b.Numbers[0]-4) > 0.2 {
		t.Errorf("found %+v", b)
	}
}

func TestSharpPicturesHaveNoBlur(t *testing.T) {
	board, noise := grid.New(1, 1, 125, 125), grid.New(1, 1, 64, 64)
	for i := range board.Re {
		board.Re[i] = float32((i/board.Cols/25 + i%board.Cols/25) % 2) // its spectrum has the zeros of a straight motion
	}
	vec.Scale(noise.Re, 0.2, check.Random(len(noise.Re), 3))
	for name, picture := range map[string]*grid.Grid{"harbour": harbour(), "chessboard": board, "noise": noise, "blank": grid.New(1, 1, MinSide, 50)} {
		if b := estimate(t, whole(picture)); b.PSF != nil {
			t.Errorf("%s: found %v", name, b)
		}
	}
}

func TestAnySampleGivesAPSFOrNone(t *testing.T) {
	for seed := range 6 {
		s := rapid.Custom(func(t *rapid.T) Sample {
			s := whole(grid.New(1, 1, rapid.IntRange(MinSide, 70).Draw(t, "rows"), rapid.IntRange(MinSide, 70).Draw(t, "cols")))
			period, unusable := rapid.Float64Range(1, 300).Draw(t, "period"), rapid.IntRange(0, len(s.Usable.Re)).Draw(t, "unusable")
			for i := range s.Picture.Re {
				s.Picture.Re[i] = float32(math.Sin(float64(i%s.Picture.Cols+seed%2*i/s.Picture.Cols) / period))
			}
			clear(s.Usable.Re[:unusable])
			return s
		}).Example(seed)
		if k := estimate(t, s).PSF; k != nil && (!(math.Abs(float64(total(k.Re))-1) < 1e-4) || slices.Min(k.Re) < 0 || k.Rows*k.Cols%2 == 0) {
			t.Errorf("seed %d: %+v is no PSF", seed, k)
		}
	}
}

func TestThreadsDoNotChangeTheKernel(t *testing.T) {
	s := photograph(scene.Grey(scene.Harbour(110, 120)), hook(9), 0.002)
	many := estimate(t, s)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !slices.Equal(many.PSF.Re, estimate(t, s).PSF.Re) {
		t.Error("one thread gives another kernel")
	}
}

func TestEstimateStopsSoonAfterItIsCancelled(t *testing.T) {
	s := photograph(scene.Grey(scene.Harbour(64, 64)), hook(9), 0.002)
	for _, when := range []float64{0, 0.6} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := Estimate(ctx, s, false, func(done float64) {
			if done > when+0.3 {
				t.Errorf("at %.2f after a stop at %g", done, when)
			} else if done > when {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("a stop at %g gives %v", when, err)
		}
	}
}

func TestRowsOfWindowsAreNotTakenForShake(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for the race detector")
	}
	town := scene.Grey(scene.Harbour(480, 640))
	for _, corner := range []int{146*640 + 296, 196*640 + 96} {
		part := grid.New(1, 1, 168, 208)
		for row := range part.Rows {
			copy(vec.Part(part.Re, row, part.Cols), town.Re[corner+row*town.Cols:])
		}
		if b := estimate(t, photograph(part, psf.Disc.New(4), 0.003)); b.Family != psf.Disc {
			t.Errorf("found %v", b)
		}
	}
}

func TestLampsOnABlankGroundGiveTheirStreak(t *testing.T) {
	night, truth := grid.New(1, 1, 170, 200), hook(18)
	vec.Fill(night.Re, 0.02)
	for i, at := range []int{40*200 + 50, 60*200 + 140, 120*200 + 60, 130*200 + 150} {
		night.Re[at] = float32(int(6) << (2 * i)) // the two brightest clip
	}
	s := photograph(night, truth, 0.001)
	for i, light := range s.Picture.Re {
		if s.Picture.Re[i] = float32(math.Sqrt(float64(min(light, 1)))); light > 1 {
			s.Usable.Re[i] = 0
		}
	}
	if b := estimate(t, s); b.PSF == nil || match(b.PSF, truth) < 0.9 {
		t.Errorf("found %+v", b)
	}
}

func TestConfidenceFallsForAWrongBlurAndForSharpParts(t *testing.T) {
	truth := hook(14)
	blurred, sharp := photograph(harbour(), truth, 0.003), photograph(harbour(), field.Sharp(), 0.003)
	left, right := image.Rect(0, 30, 110, 160), image.Rect(90, 30, 200, 160)
	for name, c := range map[string]struct {
		blur      *grid.Grid
		regions   []Sample
		low, high float64
	}{
		"right":      {truth, []Sample{blurred.crop(left), blurred.crop(right)}, 0.75, 1},
		"wrong":      {psf.Motion.New(20, 80), []Sample{blurred.crop(left), blurred.crop(right)}, 0, 0.35},
		"half sharp": {truth, []Sample{blurred.crop(left), sharp.crop(right)}, 0, 0.35},
		"blank":      {truth, []Sample{whole(grid.New(1, 1, 64, 64))}, 0, 0},
	} {
		p := Picture{Sample: func(area image.Rectangle) Sample { return c.regions[area.Min.X] }}
		areas := []image.Rectangle{image.Rect(0, 0, 1, 1), image.Rect(1, 0, 2, 1)}[:len(c.regions)]
		if got, err := Assess(t.Context(), Blur{PSF: c.blur}, p, areas); err != nil || !(got.Value() >= c.low && got.Value() <= c.high) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestASubjectThatFillsThePictureHasAllOfIt(t *testing.T) {
	for _, side := range []int{48, 56} {
		s := photograph(scene.Grey(scene.Harbour(side+12, side+12)), psf.Motion.New(9, 30), 0.002)
		m, err := NewMap(t.Context(), Picture{Size: image.Pt(s.Picture.Cols, s.Picture.Rows), Sample: s.crop}, func(image.Point) float32 { return 1 })
		if err != nil {
			t.Fatal(err)
		}
		b, err := m.WithSubject(member(psf.Motion, []float64{9, 30})).Blur(t.Context())
		if want := "a subject with straight motion, 9.0 px at 30°, in 100% of the picture"; err != nil || b.String() != want {
			t.Errorf("side %d: %q, %v", side, b, err)
		}
	}
}
