package state

import (
	"math"
	"path/filepath"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func TestLookingAtThePhaseChangesNoExport(t *testing.T) {
	k := grid.NewComplex(1, 1, side, side) // of a flat image, 0.3 + 0.4i
	middle := side*side/2 + side/2
	k.Re[middle], k.Im[middle] = 0.3*side, 0.4*side
	f := &fixture{State: New(recon.Run), t: t}
	f.Open(write(t, filepath.Join(t.TempDir(), "scan.cfl"), &imageio.File{Grid: k}))
	first := f.settled().Settings
	f.setStrength("2")
	f.settled()

	expectPhase := func() {
		t.Helper()
		now := f.settled()
		if got := levelAt(now, 0, 5, 5); math.Abs(float64(got)-math.Atan2(4, 3)) > 1e-3 || len(now.Runs) != 2 {
			t.Errorf("the phase is %g, with %d runs", got, len(now.Runs))
		}
	}
	f.Show(f.source(), 0, outputKey(phase))
	expectPhase()
	f.Restore(f.source(), Choice{Settings: first}) // which ran before the phase was wanted
	expectPhase()

	exported := func(re float32) *grid.Grid {
		path := filepath.Join(t.TempDir(), "result.npy")
		f.Export(f.source(), f.source().Exports()[0], Options{Path: path})
		f.settled()
		return expectFile(t, path, side, re).Grid
	}
	if exported(0.5).Im != nil {
		t.Error("the result became complex unasked")
	}
	f.Edit(f.source(), recon.Settings{Values: map[string]string{"complex": "true"}})
	if exported(0.3).Im == nil {
		t.Error("the phase was asked for, and not kept")
	}
}
