package cli

import (
	"strings"
	"testing"
)

func TestGeometryTravelsWithMeasurementsAndNotWithResults(t *testing.T) {
	enter(t)
	if o := call(t, exitUsage, "simulate phase --size 16 -o z.npy"); !strings.Contains(o.stderr, ".npz") {
		t.Errorf("got %q", o.stderr)
	}
	for _, geometry := range []string{"radon", "fourier", "coded --masks 3", "coded --masks 5"} {
		call(t, exitDone, "simulate phase --size 16 --noise 0.001 -o z.npz --geometry "+geometry)
		call(t, exitDone, "convert z.npz -o copy.npz")
		if o := call(t, exitDone, "phase copy.npz -o v.npz"); strings.Contains(o.stdout+o.stderr, "not the object") {
			t.Errorf("%s: %s", geometry, o.stderr)
		}
	}
	if o := call(t, exitFailed, "phase v.npz -o again.npz"); !strings.Contains(o.stderr, "no geometry") {
		t.Errorf("got %q", o.stderr)
	}
}
