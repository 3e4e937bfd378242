package cli

import (
	"math"
	"slices"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// enterWithScan adds k.cfl: three slices of four coils, of which the middle one is empty.
func enterWithScan(t *testing.T, flags string) {
	enter(t)
	scene := load(t, "scene.png").Grid
	flipped := slices.Clone(scene.Re)
	slices.Reverse(flipped)
	scene.Frames, scene.Re = 3, slices.Concat(scene.Re, make([]float32, len(scene.Re)), flipped)
	save(t, "stack.tif", scene)
	call(t, exitDone, "simulate mri stack.tif --coils 4 --noise 0 -o k.cfl "+flags)
}

func TestTheMapsOfEverySliceAreSavedAndTakenBack(t *testing.T) {
	enterWithScan(t, "--fraction 0.5")
	call(t, exitDone, "mri k.cfl -o found.npy --maps-out maps.npy")
	if r := callJSON[printed](t, exitDone, "mri k.cfl -o given.npy --maps maps.npy --reference found.npy"); r.PSNR < 45 { // given maps are taken as they are, without whitening
		t.Errorf("the results agree to %.1f dB", r.PSNR)
	}
	if frames := load(t, "maps.npy").Grid.Frames; frames%3 != 0 {
		t.Errorf("three slices have %d frames of maps", frames)
	}
}

func TestAFullScanHasMapsToSave(t *testing.T) {
	enterWithScan(t, "--fraction 1")
	call(t, exitDone, "mri k.cfl --slice 0 -o a.png --maps-out maps.npy")
	if maps := load(t, "maps.npy").Grid; maps.Channels != 4 || maps.Im == nil {
		t.Errorf("got %d maps", maps.Channels)
	}
	o := call(t, exitFailed, "mri k.cfl -o b.png")
	if assertHas(t, o.stderr, "b.png: PNG holds one frame, not 3"); len(o.stderr) > 120 {
		t.Errorf("it ran before it refused: %s", o.stderr)
	}
}

func TestARecipeRepeatsTheSliceAndTheDepth(t *testing.T) {
	enterWithScan(t, "--fraction 0.5")
	put(t, "report.json", call(t, exitDone, "mri k.cfl --iters 2 --slice 2 --depth 16 -o a.tif --json").stdout)
	assertHas(t, call(t, exitDone, "mri k.cfl --recipe report.json -o b.tif").stderr, "scaled to 16 bits")
	if file := load(t, "b.tif"); text(t, "a.tif") != text(t, "b.tif") || file.Depth != 16 || file.Grid.Frames != 1 || slices.Max(file.Grid.Re) != 1 {
		t.Errorf("got %d frames of %d bits, or other bytes", file.Grid.Frames, file.Depth)
	}
	if call(t, exitDone, "mri k.cfl --recipe report.json --depth 32 -o c.tif"); load(t, "c.tif").Depth != 32 {
		t.Error("the flag did not override the recipe")
	}
	put(t, "other.json", `{"resolvent_recipe": 1, "task": "mri", "files": {"output": "elsewhere.npy"}}`)
	assertHas(t, call(t, exitFailed, "mri k.cfl --recipe other.json -o d.tif").stderr, `other.json: "output" in "files" is not one of`)
	assertHas(t, call(t, exitUsage, "mri k.cfl --depth 12 -o d.tif").stderr, "8, 16, 32")
}

func TestABARTPairInABatchCountsOnce(t *testing.T) {
	enterWithScan(t, "--fraction 1")
	if call(t, exitDone, "mri k.cfl k.hdr -o out --format nii.gz"); names(t, "out") != "k.nii.gz" {
		t.Errorf("got %s", names(t, "out"))
	}
}

func TestASettingNamesOneArrayOfAFile(t *testing.T) {
	enter(t)
	line := &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 3, Re: []float32{1, 2, 1}}
	_, err := imageio.Write("all.npz", &imageio.File{Grid: load(t, "scene.png").Grid, Arrays: map[string]*grid.Grid{"f": line}})
	must(t, err)
	const deblur = "deblur scene.png --iters 1 --psf-out psf.npy "
	assertHas(t, call(t, exitFailed, deblur+"--psf all.npz -o a.png").stderr, `"all.npz:data" or "all.npz:f"`)
	assertHas(t, call(t, exitUsage, deblur+"--psf all.npz:f -o all.npz").stderr, "never replaced")
	call(t, exitDone, deblur+"--psf all.npz:f -o a.png")
	if psf := load(t, "psf.npy").Grid.Re; len(psf) != 3 || math.Abs(float64(psf[1])-0.5) > 1e-6 {
		t.Errorf("the PSF is %v", psf)
	}
}

func TestInfoGivesTheVoxelSize(t *testing.T) {
	assertHas(t, call(t, exitDone, "info ../io/testdata/fastmri.h5").stdout, "25 × 15 × 5 mm")
}

func TestKSpaceAsAReferenceIsScoredByItsPicture(t *testing.T) {
	enterWithScan(t, "--fraction 0.5")
	call(t, exitDone, "simulate mri stack.tif --coils 4 --noise 0 --fraction 1 -o full.cfl")
	call(t, exitDone, "mri full.cfl -o picture.npy")
	call(t, exitDone, "mri full.cfl -o complex.npy --complex")
	call(t, exitDone, "mri full.cfl -o picture.cfl")
	for _, run := range []string{"mri k.cfl --iters 3 -o a.npy --reference ", "mri k.cfl --iters 3 --slice 2 -o a.npy --reference "} {
		for reference, picture := range map[string]string{"full.cfl": "picture.npy", "complex.npy": "picture.cfl"} {
			want := callJSON[printed](t, exitDone, run+picture).PSNR
			if got := callJSON[printed](t, exitDone, run+reference).PSNR; got < want-0.01 || got > want+0.01 || want < 30 {
				t.Errorf("%s%s: %.2f dB, and against the picture %.2f", run, reference, got, want)
			}
		}
	}
}

// A FITS file stores its lowest row first, and so do the arrays that go with it.
func TestEachInputOfABatchReadsThePSFInItsOwnOrder(t *testing.T) {
	enter(t)
	call(t, exitDone, "convert scene.png -o first.fits")
	save(t, "psf.npy", &grid.Grid{Frames: 1, Channels: 1, Rows: 3, Cols: 3, Re: []float32{0, 2, 0, 0, 5, 0, 0, 0, 0}})
	const flags = " --psf psf.npy --iters 2 --format npy -o "
	call(t, exitDone, "deblur scene.png"+flags+"alone/")
	call(t, exitDone, "deblur first.fits scene.png"+flags+"batch/")
	if text(t, "alone/scene.npy") != text(t, "batch/scene.npy") {
		t.Error("the file before it changed the result")
	}
	if r := callJSON[[]printed](t, exitDone, "deblur scene.png first.fits --reference batch/first.npy"+flags+"again/"); r[0].PSNR > 30 || r[1].PSNR < 100 {
		t.Errorf("against the second's own result, they have %.1f and %.1f dB", r[0].PSNR, r[1].PSNR)
	}
}

func TestARecipeRepeatsTheMatrix(t *testing.T) {
	enter(t)
	call(t, exitDone, "simulate mri scene.png --pattern golden --coils 2 -o k.npz")
	call(t, exitDone, "mri k.npz --matrix 80x96 --iters 1 -o a.npy --recipe-out recipe.json")
	if call(t, exitDone, "mri k.npz --recipe recipe.json -o b.npy"); text(t, "a.npy") != text(t, "b.npy") {
		t.Errorf("the result has %d columns, and had %d", load(t, "b.npy").Grid.Cols, load(t, "a.npy").Grid.Cols)
	}
}
