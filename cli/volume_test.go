package cli

import (
	"math"
	"testing"

	"resolvent/recon/grid"
)

func TestPlainPagesBecomeACalibratedVolume(t *testing.T) {
	enter(t)
	stack := grid.New(4, 1, 20, 20)
	for i := range stack.Re {
		stack.Re[i] = float32(100 + i%7)
	}
	save(t, "pages.tif", stack)
	call(t, exitDone, "deblur pages.tif --psf confocal:1.2,500,1.33,100,300 --iters 2 -o volume.tif --psf-out psf.tif")
	d := load(t, "volume.tif").Description
	if z := d.Frames[0]; z.Meaning != grid.Space || math.Abs(z.Spacing/300e-6-1) > 1e-6 || math.Abs(d.Cols.Spacing/100e-6-1) > 1e-6 {
		t.Errorf("the result is described as %+v", d)
	}
	call(t, exitDone, "deblur pages.tif --psf confocal:1.2,500,1.33,50,300 --iters 2 -o fine.tif")
	report := callJSON[struct{ Notes []string }](t, exitDone, "deblur fine.tif --psf psf.tif --iters 2 -o again.tif --json")
	assertHas(t, report.Notes[0], "resampled from pixels of 100 nm to the picture's 50 nm")
}
