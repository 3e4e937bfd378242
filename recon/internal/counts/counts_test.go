package counts

import (
	"context"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// lopsided is a PSF that no mirror leaves as it is.
func lopsided(planes int) *grid.Grid {
	k := grid.New(planes, 1, 7, 7)
	for i := range k.Re {
		z, y, x := float64(i/49-planes/2), float64(i/7%7-3), float64(i%7-3)
		k.Re[i] = float32(math.Exp(-z*z/3 - (y-z/2)*(y-z/2)/3 - x*x/(3+math.Tanh(x))))
	}
	var sum float32
	for _, value := range k.Re {
		sum += value
	}
	vec.Scale(k.Re, 1/sum, k.Re)
	return k
}

// expose blurs a scene directly, going on past its edges, and counts the photons.
func expose(scene, k *grid.Grid) *grid.Grid {
	shot, source := grid.New(scene.Frames, 1, scene.Rows, scene.Cols), rand.NewPCG(3, 4)
	within := func(i, n int) int { return min(max(i, 0), n-1) }
	for i := range shot.Re {
		z, y, x, light := i/scene.Cols/scene.Rows, i/scene.Cols%scene.Rows, i%scene.Cols, 0.0
		for j, weight := range k.Re {
			at := sizeOf(scene).index(within(z-j/k.Cols/k.Rows+k.Frames/2, scene.Frames), within(y-j/k.Cols%k.Rows+k.Rows/2, scene.Rows))
			light += float64(weight * scene.Re[at+within(x-j%k.Cols+k.Cols/2, scene.Cols)])
		}
		shot.Re[i] = float32(distuv.Poisson{Lambda: light, Src: source}.Rand())
	}
	return shot
}

// cells is blocks of some brightness on a faint ground.
func cells(planes, rows, cols int) *grid.Grid {
	g := grid.New(planes, 1, rows, cols)
	for i := range g.Re {
		z, y, x := i/cols/rows, i/cols%rows, i%cols
		if g.Re[i] = 20; (z+2)%7 < 4 && y%19 < 11 && x%23 < 13 {
			g.Re[i] = float32(200 + 150*((y/19+x/23)%4))
		}
	}
	return g
}

func jobFor(shot, k *grid.Grid) Job {
	detector, depth := Detector{Gain: 1}, 1
	if k.Frames > 1 {
		depth = shot.Frames
	}
	return Job{
		Stack: Stack{shot, depth, 1}, PSF: k, Detector: detector, Floor: MeasureLevels(shot).Floor(detector), White: math.MaxFloat32,
		Penalty: penalty.TV.New(param.Values{}, 1), Differences: Differences{First: 0.65, Second: 1}, Axial: 1, Weight: float32(UsualWeight(k)),
		Adaptive: true, Iterations: 40, Amount: 1,
	}
}

func solved(t *testing.T, j Job, focus task.Focus) *task.Result {
	t.Helper()
	result, _, err := j.Run(t.Context(), task.Request{Focus: focus, Trace: true, Reporter: task.NewReporter(nil)})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// snr is in dB.
func snr(got, want []float32) float64 {
	difference := slices.Clone(got)
	vec.Add(difference, -1, want)
	return 10 * math.Log10(vec.Dot(want, want)/vec.Dot(difference, difference))
}

func TestAVolumeIsRestoredAlikeWholeInTilesAndInAPreview(t *testing.T) {
	k := lopsided(5)
	truth := cells(12, 72, 80)
	shot := expose(truth, k)
	job := jobFor(shot, k)
	whole := solved(t, job, task.Focus{}).Image
	if before, after := snr(shot.Re, truth.Re), snr(whole.Re, truth.Re); after < before+2.5 {
		t.Errorf("%.1f dB became %.1f", before, after)
	}
	preview := solved(t, job, task.Focus{Frame: 6, Area: image.Rect(0, 30, 80, 50), Only: true})
	if agreement := snr(preview.Image.Re, whole.Plane(6, 0)[30*80:50*80]); preview.Frame != 6 || preview.Row != 30 || agreement < 35 {
		t.Errorf("the preview of frame %d, row %d agrees to %.1f dB", preview.Frame, preview.Row, agreement)
	}
	job.TileVoxels = 24 * 64 * 64
	tiled := solved(t, job, task.Focus{}).Image
	if agreement := snr(tiled.Re, whole.Re); agreement < 35 || math.IsInf(agreement, 1) {
		t.Errorf("the tiles agree with the whole to %.1f dB", agreement)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !slices.Equal(tiled.Re, solved(t, job, task.Focus{}).Image.Re) {
		t.Error("one thread gives other bytes")
	}
}

func TestPlanesMayLieBetweenThoseOfOtherVolumes(t *testing.T) {
	k := lopsided(3)
	one, woven := expose(cells(4, 16, 16), k), grid.New(8, 1, 16, 16)
	for z := range 4 {
		copy(woven.Plane(2*z+1, 0), one.Plane(z, 0))
		vec.Fill(woven.Plane(2*z, 0), 500)
	}
	job := jobFor(one, k)
	want := solved(t, job, task.Focus{}).Image
	job.Stack = Stack{woven, 4, 2}
	if got := (Stack{solved(t, job, task.Focus{}).Image, 4, 2}).Volume(1); !slices.Equal(got.Re, want.Re) {
		t.Errorf("it agrees with the volume alone to %.1f dB", snr(got.Re, want.Re))
	}
}

func TestStarsKeepTheirFluxOnASkyThatSlopes(t *testing.T) {
	const side = 192
	truth, k := grid.New(1, 1, side, side), psf.Gaussian.New(1.6)
	sky := func(i int) float32 { return 400 + float32(i%side) }
	for i := range truth.Re {
		truth.Re[i] = sky(i)
	}
	stars := map[int]float32{40*side + 30: 2e4, 100*side + 160: 1e6, 150*side + 90: 1e5}
	for at, flux := range stars {
		truth.Re[at] += flux
	}
	shot := expose(truth, k)
	shot.Re[60*side+60], shot.Re[20*side+20] = 5e4, float32(math.NaN())
	job := jobFor(shot, k)
	job.White = 4e4
	vec.AtMost(shot.Re[90*side:], shot.Re[90*side:], job.White)
	got := solved(t, job, task.Focus{}).Image.Re
	for at, want := range stars {
		var flux float32
		for j := range 11 * 11 {
			i := at + (j/11-5)*side + j%11 - 5
			flux, got[i] = flux+got[i]-sky(i), sky(i)
		}
		if math.Abs(float64(flux/want)-1) > 0.04 {
			t.Errorf("a star of %g has %g", want, flux)
		}
	}
	for i, value := range got {
		if !(math.Abs(float64(value/sky(i))-1) < 0.25) {
			t.Fatalf("the sky of %g has become %g at row %d, column %d", sky(i), value, i/side, i%side)
		}
	}
}

func TestTheStepFollowsTheObjectivesGradient(t *testing.T) {
	for _, planes := range []int{1, 3} {
		k := lopsided(planes)
		shot := expose(cells(2*planes-1, 14, 15), k)
		r := &run{Job: jobFor(shot, k), zero: -1, sharpness: 1}
		r.Axial, r.White = 0.5, 150
		tiles := r.plan()
		r.blur = fft.NewFilter(fft.NewVolume(r.tile[0], r.tile[1], r.tile[2]), wrapped(k, r.tile))
		p, random := r.pose(tiles[0], &vec.Arena{}), rand.New(rand.NewPCG(5, 6))
		direction := make([]float32, len(p.x))
		for i := range p.x {
			p.x[i], direction[i] = p.x[i]+random.Float32(), random.Float32()-0.5
		}
		copy(p.u.inner(), p.x)
		p.u.wrap()
		p.eachRedBlack(func(worker, at, end int) { p.prior.addGradient(p.gradient, p.work[at:end], p.u, worker, at) })()
		p.gradient.fold()
		p.backProjector()()
		want := vec.Dot(p.gradient.inner(), direction)
		for i, d := range direction {
			want += float64(d * p.x[i] * (p.sensitivity[i] - p.work[i]))
		}
		const h = 0.03
		vec.Add(p.x, h, direction)
		above := p.objective()
		vec.Add(p.x, -2*h, direction)
		if got := (above - p.objective()) / (2 * h); math.Abs(got/want-1) > 0.02 {
			t.Errorf("%d planes: the objective's slope is %g, and the gradient says %g", planes, got, want)
		}
	}
}

func TestTheObjectiveFallsAndARunCanBeCancelled(t *testing.T) {
	k := lopsided(1)
	job := jobFor(expose(cells(1, 40, 40), k), k)
	job.Adaptive = false
	trace := solved(t, job, task.Focus{}).Trace
	if first, last := trace[0].Objective, trace[len(trace)-1].Objective; last > first/2 || last > 1.02*trace[len(trace)/2].Objective {
		t.Errorf("the trace is %v", trace)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, _, err := job.Run(ctx, task.Request{Reporter: task.NewReporter(func(task.Progress) { cancel() })}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTheSharesOfSpansAddUpToOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 1500).Draw(t, "n")
		first := rapid.IntRange(0, n-1).Draw(t, "first")
		a := axis{first, rapid.IntRange(first+1, n).Draw(t, "end"), n, rapid.IntRange(0, 60).Draw(t, "radius"), rapid.IntRange(0, 60).Draw(t, "rim"), fft.Good}
		spans, length := a.cut(rapid.IntRange(1, a.mostSpans()).Draw(t, "count"))
		for i := range n {
			var sum float32
			for _, s := range spans {
				if share := s.share(i); share < 0 || share > 0 && (i < s.start || i >= s.end || i < s.in[0] || i >= s.out[1]) || s.end-s.start > length {
					t.Fatalf("%+v has the share %g at %d", s, share, i)
				}
				sum += s.share(i)
			}
			if inside := i >= a.first && i < a.end; inside && math.Abs(float64(sum)-1) > 1e-6 || !inside && sum != 0 {
				t.Fatalf("the shares at %d add up to %g", i, sum)
			}
		}
	})
}

func TestTheTransferCurveIsFound(t *testing.T) {
	photons, random := expose(cells(1, 200, 200), psf.Gaussian.New(1.5)), rand.New(rand.NewPCG(7, 8))
	for _, want := range []Detector{{Gain: 1}, {Gain: 2.2, Offset: 100, ReadNoise: 4}, {Gain: 1e-4, ReadNoise: 8e-4}} {
		shot := grid.New(1, 1, 200, 200)
		for i, count := range photons.Re {
			shot.Re[i] = float32(want.Gain*float64(count) + want.Offset + want.ReadNoise*random.NormFloat64())
		}
		if got := MeasureTransfer(shot, math.MaxFloat32); !got.Counted || math.Abs(got.Gain/want.Gain-1) > 0.1 || math.Abs(got.Zero-want.zero()) > 15*want.Gain {
			t.Errorf("%+v was measured as %+v", want, got)
		}
	}
	for i := range photons.Re {
		photons.Re[i] = float32(i/200) + float32(3*random.NormFloat64())
	}
	if got := MeasureTransfer(photons, math.MaxFloat32); got.Counted || math.Abs(got.Gain*(100-got.Zero)/9-1) > 0.1 {
		t.Errorf("even noise with a variance of 9 was measured as %+v", got)
	}
}

func TestAHotPixelIsAnOutlierAndTheNeighboursOfAMissingOneAreNot(t *testing.T) {
	k := lopsided(1)
	for _, missing := range []float32{float32(math.NaN()), -1e30} {
		shot := expose(cells(1, 40, 40), k)
		shot.Re[15*40+18], shot.Re[25*40+6] = 5000, missing
		if _, outliers, err := jobFor(shot, k).Run(t.Context(), task.Request{Reporter: task.NewReporter(nil)}); err != nil || outliers != 1 {
			t.Errorf("with %g for a missing value: %d outliers, %v", missing, outliers, err)
		}
	}
}
