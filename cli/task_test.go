package cli

import (
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"resolvent/recon"
)

func TestSimulateThenDeblur(t *testing.T) {
	enter(t)
	made := callJSON[printed](t, exitDone, "simulate blur scene.png --psf disc:2 -o shot.png --truth-out truth.npy")
	if made.Task != "deblur" || made.Settings["psf"] != "disc:2" || made.Extras["truth"] != "truth.npy" {
		t.Fatalf("got %+v", made)
	}
	before, _, err := recon.Compare(load(t, "shot.png").Grid, load(t, "truth.npy").Grid)
	must(t, err)

	const deblur = "deblur shot.png --reference truth.npy "
	r := callJSON[printed](t, exitDone, deblur+"--psf disc:2 --psf-out psf.npy -o a.npy")
	psnr, ssim, err := recon.Compare(load(t, "a.npy").Grid, load(t, "truth.npy").Grid)
	must(t, err)
	if r.PSNR != psnr || r.SSIM != ssim || psnr < before+3 || r.Output != "a.npy" {
		t.Errorf("got %+v; the file has %g dB, and the input %g", r, psnr, before)
	}
	assertHas(t, call(t, exitDone, deblur+"--psf psf.npy -o b.npy").stdout, fmt.Sprintf("b.npy: PSNR %.2f dB, SSIM 0.", psnr))
}

func TestSimulateThenMRI(t *testing.T) {
	enter(t)
	call(t, exitDone, "simulate mri scene.png -o k.cfl --truth-out truth.npy")
	kspace := load(t, "k.cfl").Grid
	zeroFilled, err := recon.View(recon.Input{Data: kspace}, "mri")
	must(t, err)
	before, _, err := recon.Compare(zeroFilled, load(t, "truth.npy").Grid)
	must(t, err)

	const mri = "mri k.hdr --reference truth.npy -o a.npy "
	found := callJSON[printed](t, exitDone, mri+"--maps-out maps.cfl --mask-out mask.png")
	given := callJSON[printed](t, exitDone, mri+"--maps maps.cfl --mask mask.png")
	if found.PSNR < before+1 || given.PSNR < before+1 || given.Settings["maps"] != "maps.cfl" {
		t.Errorf("from %g dB, got %+v and %+v", before, found, given)
	}
	if maps := load(t, "maps.cfl").Grid; maps.Channels != kspace.Channels {
		t.Errorf("got %d maps for %d coils", maps.Channels, kspace.Channels)
	}
}

func TestBuiltInScenes(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, simulator := range recon.Simulators() {
		made := callJSON[printed](t, exitDone, "simulate "+simulator.Name+" -o a.npz --truth-out truth.png")
		if r := callJSON[printed](t, exitDone, "info a.npz"); r.Task != made.Task || r.Cols != load(t, "truth.png").Grid.Cols {
			t.Errorf("%s made %+v", simulator.Name, r)
		}
	}
}

func TestTraceAndThreadsLeaveTheResultAlone(t *testing.T) {
	enter(t)
	const deblur = "deblur scene.png --psf gaussian:1 --reg lp --p 0.7 --algo cpalm --weight 0.001 --iters 7 --tol 0 "
	if r := callJSON[printed](t, exitDone, deblur+"--threads 1 -o a.npy"); r.Settings["p"] != "0.7" {
		t.Errorf("got %+v", r)
	}
	call(t, exitDone, deblur+"--threads 3 --trace trace.csv -o b.npy")
	if text(t, "a.npy") != text(t, "b.npy") {
		t.Error("the results differ")
	}
	rows, err := csv.NewReader(strings.NewReader(text(t, "trace.csv"))).ReadAll()
	must(t, err)
	last := rows[len(rows)-1]
	if objective, err := strconv.ParseFloat(last[2], 64); err != nil || last[0] != "7" || objective <= 0 {
		t.Errorf("got %q", rows)
	}
}

func TestBatchGoesOnAfterABadFile(t *testing.T) {
	enter(t)
	put(t, "bad.png", "not a picture")
	call(t, exitDone, "convert scene.png -o last.tif")
	const batch = "deblur scene.png bad.png last.tif --psf disc:1 --iters 2 -o out --psf-out out/psf.npy"
	assertHas(t, call(t, exitFailed, batch).stderr, "resolvent: bad.png: its content", "1 of 3 files failed")
	if got := names(t, "out"); got != "last-psf.npy last.tif scene-psf.npy scene.png" || load(t, "out/last.tif").Depth != 8 {
		t.Errorf("got %s", got)
	}
	r := callJSON[[]printed](t, exitFailed, batch)
	if len(r) != 3 || r[0].Error != "" || r[1].Error == "" || r[1].Output != "" || r[2].Output == "" {
		t.Errorf("got %+v", r)
	}
}

func TestWrongReferenceDoesNotCostTheResult(t *testing.T) {
	enter(t)
	put(t, "small.txt", "1 2\n")
	o := call(t, exitFailed, "deblur scene.png --psf disc:1 --iters 2 --reference small.txt -o a.png")
	assertHas(t, o.stderr, "--reference small.txt", "a.png was saved")
	if got := load(t, "a.png").Grid; got.Cols != 72 {
		t.Errorf("got %d columns", got.Cols)
	}
}
