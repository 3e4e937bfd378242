package deblur

import (
	"image"
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func TestASquareIsAWideGapWhereverItLies(t *testing.T) {
	const side = 40
	within := image.Rect(3, 2, 38, 39)
	for corner := range 8 * 8 {
		for _, size := range []image.Point{{gapSide, gapSide}, {gapSide - 1, 9}, {9, gapSide - 1}} {
			for _, missing := range []bool{false, true} {
				channels, weights := make([]float32, 2*side*side), make([]float32, side*side)
				vec.Fill(weights, 1)
				for i := range size.X * size.Y {
					if at := (2+corner/8+i/size.X)*side + 3 + corner%8 + i%size.X; missing {
						weights[at] = 0
					} else {
						channels[side*side+at] = 1
					}
				}
				if got := hasWideGaps(channels, weights, side, within, 1); got != (size.X == size.Y) {
					t.Fatalf("%v at %d, missing %t: %t", size, corner, missing, got)
				}
			}
		}
	}
}

func TestTheDefaultIterationsSufficeWhereLittleIsKnown(t *testing.T) {
	for name, c := range map[string]struct {
		exposure float32
		psfError string
		loss     float64
	}{"overexposed": {1.8, "0", 1}, "doubtful edges": {0.9, "0.1", 0.5}} {
		sharp := scene.Harbour(96, 128)
		vec.Scale(sharp.Re, c.exposure, sharp.Re)
		shot := photograph(sharp, 0.005, clamp)
		vec.AtMost(sharp.Re, sharp.Re, 1)
		vec.AtMost(shot.Re, shot.Re, 1)
		score := func(iterations string) float64 {
			result := deblur(t, shot, wholeSide, "noise", gaussian, "psf-error", c.psfError, "iters", iterations).Image
			vec.AtMost(result.Re, result.Re, 1)
			return check.PSNR(t, result, sharp)
		}
		if got, best := score("auto"), score("400"); got < best-c.loss {
			t.Errorf("%s: %.2f dB, and %.2f in the end", name, got, best)
		}
	}
}

func TestOnlyTheUsualIterationsAreCutShort(t *testing.T) {
	shot := photograph(scene.Harbour(48, 64), 0.02, clamp)
	for _, c := range []struct {
		iterations, tolerance string
		strength              string
		want                  int
	}{{"auto", "auto", "1", 8}, {"5", "auto", "1", 5}, {"20", "0", "1", 20}, {"21", "1e-9", "1", 21}, {"auto", "auto", "0.02", 20}} {
		values := check.Values(t, Task.Params, "psf", spec, "white", "0", "iters", c.iterations, "tol", c.tolerance, "strength", c.strength)
		result, err := run(t.Context(), task.Request{Input: task.Input{Data: shot}, Values: values, Trace: true, Reporter: task.NewReporter(nil)})
		if err != nil || len(result.Trace) != c.want {
			t.Errorf("%v: %d iterations, %v", c, len(result.Trace), err)
		}
	}
}
