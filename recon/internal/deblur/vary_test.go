package deblur

import (
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// leaves returns discs of all sizes that hide each other, which have the spectrum and the edges of a photograph everywhere.
func leaves(rows, cols int) *grid.Grid {
	const fine = 2 // times as many pixels a side are drawn
	large, random := grid.New(1, 1, fine*rows, fine*cols), rand.New(rand.NewPCG(5, 6))
	for range rows * cols / 8 {
		radius, tone := min(3/math.Sqrt(random.Float64()), 50), 0.1+0.7*random.Float32()
		centre, reach := image.Pt(random.IntN(large.Cols), random.IntN(large.Rows)), int(radius)
		for y := max(centre.Y-reach, 0); y <= min(centre.Y+reach, large.Rows-1); y++ {
			half := int(math.Sqrt(radius*radius - float64((y-centre.Y)*(y-centre.Y))))
			vec.Fill(large.Re[y*large.Cols:][max(centre.X-half, 0):min(centre.X+half+1, large.Cols)], tone)
		}
	}
	g := grid.New(1, 1, rows, cols)
	for i, value := range large.Re {
		g.Re[i/large.Cols/fine*cols+i%large.Cols/fine] += value / (fine * fine)
	}
	return g
}

// blurredBy blurs each pixel directly by its own kernel, and adds noise.
func blurredBy(sharp *grid.Grid, kernelAt func(image.Point) *grid.Grid) *grid.Grid {
	shot := grid.New(1, sharp.Channels, sharp.Rows, sharp.Cols)
	vec.Scale(shot.Re, 0.003, check.Random(len(shot.Re), 1))
	for i := range sharp.Rows * sharp.Cols {
		row, col := i/sharp.Cols, i%sharp.Cols
		k := kernelAt(image.Pt(col, row))
		for j, weight := range k.Re {
			for c := 0; c < sharp.Channels && weight != 0; c++ {
				shot.Plane(0, c)[i] += weight * sharp.Plane(0, c)[clamp(row-j/k.Cols+k.Rows/2, sharp.Rows)*sharp.Cols+clamp(col-j%k.Cols+k.Cols/2, sharp.Cols)]
			}
		}
	}
	return shot
}

// trail returns the kernel of a hooked path, whose turn moves this pixel by so much.
func trail(turnX, turnY float64) *grid.Grid {
	k := grid.New(1, 1, 25, 25)
	for t := -1.0; t <= 1; t += 0.04 {
		turn := math.Sin(2 * t)
		psf.Splat(k, 3*t*t*(t+1)-1+turn*turnY, 5*t+turn*turnX, 1)
	}
	return psf.Tidy(k)
}

func with(r task.Request, name string, g *grid.Grid) task.Request {
	r.Values.Grids[name], r.Values.Text[name] = g, ""
	return r
}

func lens(size image.Point) *field.Field {
	return field.Lattice(size, image.Pt(3, 2), []*grid.Grid{
		psf.Motion.New(7, 135), psf.Disc.New(1.5), psf.Motion.New(7, 45), psf.Motion.New(7, 45), psf.Disc.New(2), psf.Motion.New(7, 135),
	})
}

func gain(t *testing.T, result *task.Result, shot, sharp *grid.Grid) float64 {
	t.Helper()
	return check.PSNR(t, result.Image, sharp) - check.PSNR(t, shot, sharp)
}

func TestEveryChoiceUndoesAGivenField(t *testing.T) {
	sharp, f := scene.Grey(scene.Harbour(48, 72)), lens(image.Pt(72, 48))
	shot := blurredBy(sharp, f.At)
	choices := [][]string{{"noise", photons}}
	for _, kind := range menu.Penalties {
		choices = append(choices, []string{"reg", kind.Name})
	}
	for _, a := range menu.Algorithms {
		choices = append(choices, []string{"algo", a.Name})
	}
	for _, settings := range choices {
		if gain := gain(t, mustRun(t, with(request(t, task.Input{Data: shot}, settings...), "psf", f.Sheet())), shot, sharp); gain < 2 {
			t.Errorf("%v gains %.1f dB", settings, gain)
		}
	}
}

func TestAGridOfMeasuredPSFsLeavesNoSeamsAndPreviews(t *testing.T) {
	sharp, f := scene.Grey(scene.Harbour(60, 900)), lens(image.Pt(900, 60))
	shot, measured := blurredBy(sharp, f.At), grid.New(1, 1, 2*15, 3*15)
	for i, k := range f.Kernels {
		for j, value := range k.Re {
			measured.Re[(i/3*15+7+j/k.Cols-k.Rows/2)*measured.Cols+i%3*15+7+j%k.Cols-k.Cols/2] = 100 * value
		}
	}
	r := with(request(t, task.Input{Data: shot}, "psf-rows", "2", "psf-columns", "3"), "psf", measured)
	tiled := mustRun(t, r)
	whole, err := runTiled(t.Context(), r, 2000)
	if psnr := check.PSNR(t, tiled.Image, whole.Image); err != nil || psnr < 46 || psnr == 200 || gain(t, tiled, shot, sharp) < 4 {
		t.Errorf("tiles are within %.1f dB of the whole, and gain %.1f: %v", psnr, gain(t, tiled, shot, sharp), err)
	}
	r.Focus = task.Focus{Area: image.Rect(700, 10, 780, 50), Only: true}
	crop, part := mustRun(t, r), grid.New(1, 1, 40, 80)
	for row := range part.Rows {
		copy(vec.Part(part.Re, row, 80), whole.Image.Re[(10+row)*900+700:])
	}
	if psnr := check.PSNR(t, crop.Image, part); psnr < 40 {
		t.Errorf("a preview is within %.1f dB of the whole", psnr)
	}
}

func TestATurningCameraIsFoundUnasked(t *testing.T) {
	slow(t)
	const side = 384
	sharp, kernels := leaves(side, side), map[image.Point]*grid.Grid{}
	shot := blurredBy(sharp, func(p image.Point) *grid.Grid {
		if p = p.Div(4); kernels[p] == nil {
			kernels[p] = trail(-0.025*float64(4*p.Y-side/2), 0.025*float64(4*p.X-side/2))
		}
		return kernels[p]
	})
	in := task.Input{Data: shot, Memo: &task.Memo{}}
	result, one := mustRun(t, request(t, in)), mustRun(t, request(t, in, "vary", oneKernel))
	if got := gain(t, result, shot, sharp); got < 2.5 || got < gain(t, one, shot, sharp)+2 || result.Values["vary"] != camera ||
		!strings.HasPrefix(result.Notes[0], "Found camera shake with a turn") {
		t.Errorf("gains %.1f dB, and one kernel %.1f: %q", got, gain(t, one, shot, sharp), result.Notes)
	}
	if k := result.Grids["kernels"]; k == nil || k.Frames != 5 || k.Channels != 5 || one.Grids["kernels"] != nil {
		t.Error("the kernels are to be shown only where they vary")
	}
	if again := mustRun(t, with(request(t, in), "psf", result.Grids["psf"])); gain(t, again, shot, sharp) < 2 {
		t.Errorf("the stored blur gains %.1f dB", gain(t, again, shot, sharp))
	}
}

// changed returns the share of an area's pixels that differ at all.
func changed(a, b *grid.Grid, area image.Rectangle) (share float64) {
	for i := range a.Re {
		if image.Pt(i%a.Cols, i/a.Cols).In(area) && a.Re[i] != b.Re[i] {
			share += 1 / float64(area.Dx()*area.Dy())
		}
	}
	return share
}

func TestAPartIsSharpenedOnRequestAndTheRestUntouched(t *testing.T) {
	slow(t)
	sharp, part, rest := leaves(288, 384), image.Rect(0, 40, 200, 288), image.Rect(232, 0, 384, 288)
	for words, kernel := range map[string]*grid.Grid{"Found defocus": psf.Disc.New(3), "Found a subject": trail(0, 0)} {
		shot := blurredBy(sharp, func(p image.Point) *grid.Grid {
			if p.In(part) {
				return kernel
			}
			return field.Sharp()
		})
		in := task.Input{Data: shot, Memo: &task.Memo{}}
		if unasked := mustRun(t, request(t, in)); !slices.Equal(unasked.Image.Re, shot.Re) {
			t.Errorf("%s unasked: %q", words, unasked.Notes)
		}
		painted := &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 12, Re: []float32{1, 1, 1, 1, 1, 1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5}}
		for _, r := range []task.Request{request(t, in, "vary", local), with(request(t, in), "mask", painted)} {
			result := mustRun(t, r)
			if got := gain(t, result, shot, sharp); got < 2 || changed(result.Image, shot, rest) > 0 || !strings.HasPrefix(result.Notes[0], words) {
				t.Errorf("%s: gains %.1f dB, and changes %.2f of the rest: %q", words, got, changed(result.Image, shot, rest), result.Notes)
			}
		}
	}
}

func TestBlackInAMaskIsLeftAndGreyIsAutomatic(t *testing.T) {
	shot := photograph(scene.Grey(scene.Harbour(40, 80)), 0.003, clamp)
	drawn := &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 4, Re: []float32{0, 0, 128.0 / 255, 127.0 / 255}}
	masked := mustRun(t, with(request(t, task.Input{Data: shot}, "psf", spec), "mask", drawn)).Image
	if left, other := changed(masked, shot, image.Rect(0, 0, 30, 40)), changed(masked, deblur(t, shot, wholeSide).Image, image.Rect(50, 0, 80, 40)); left+other > 0 {
		t.Errorf("%.2f of the black and %.2f of the grey differ", left, other)
	}
}

func TestWhatCannotVaryIsRefused(t *testing.T) {
	in, sheet := task.Input{Data: leaves(40, 60)}, lens(image.Pt(60, 40)).Sheet()
	bright := &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 1, Re: []float32{255}}
	for hint, r := range map[string]task.Request{
		"mask: a mask runs from 0":         with(request(t, in), "mask", bright),
		"mask: a mask must be one":         with(request(t, in), "mask", grid.New(2, 1, 4, 4)),
		"boundary: a blur that varies":     request(t, in, "vary", local, "boundary", periodic),
		"needs unknown borders":            with(request(t, in, "boundary", reflect), "psf", sheet),
		"of 61 × 40 pixels, and this one":  with(request(t, in), "psf", lens(image.Pt(61, 40)).Sheet()),
		"do not divide":                    with(request(t, in, "psf-rows", "2"), "psf", psf.Disc.New(2)),
		"in row 1, column 1: the PSF's va": with(request(t, in, "psf-rows", "2"), "psf", grid.New(1, 1, 4, 4)),
	} {
		_, err := run(t.Context(), r)
		if _, is := errors.AsType[*param.Error](err); !is || !strings.Contains(err.Error(), hint) {
			t.Errorf("%s: %v", hint, err)
		}
	}
}

func TestOddPicturesSurviveEveryModel(t *testing.T) {
	slow(t)
	holed := leaves(70, 33)
	vec.Fill(holed.Re[:500], float32(math.NaN()))
	for i, picture := range []*grid.Grid{grid.New(1, 1, 64, 64), leaves(32, 32), leaves(33, 130), holed, leaves(8, 8)} {
		for _, model := range []string{camera, local} {
			result := mustRun(t, request(t, task.Input{Data: picture}, "vary", model))
			if !vec.Finite(result.Image.Re) || picture != holed && check.Distance(result.Image.Re, picture.Re) > 0 {
				t.Errorf("sharp picture %d, %s: %q", i, model, result.Notes)
			}
		}
	}
}
