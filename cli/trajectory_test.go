package cli

import (
	"testing"

	"resolvent/recon/grid"
)

func TestASimulatedRadialScanComesBack(t *testing.T) {
	enter(t)
	object := grid.New(1, 1, 40, 32)
	for i := range object.Re {
		y, x := float32(i/32-16), float32(i%32-18)
		object.Re[i] = max(0, 1-(y*y+x*x)/120)
	}
	save(t, "object.npy", object)
	const simulate = "simulate mri object.npy --pattern golden --coils 3 --noise 0.001 "
	assertHas(t, call(t, 2, simulate+"-o k.cfl").stderr, "--traj-out")
	call(t, 0, simulate+"-o k.cfl --traj-out t.cfl")
	call(t, 0, simulate+"-o k.npz")
	assertHas(t, text(t, "k.hdr")+text(t, "t.hdr"), "1 80 13 3", "3 80 13 1")
	for _, input := range []string{"k.npz", "k.cfl --traj t.cfl --matrix 40x32", "k.cfl --traj k.npz:traj --matrix 40x32"} {
		if r := callJSON[printed](t, 0, "mri "+input+" -o out.cfl --reference object.npy"); r.PSNR < 35 {
			t.Errorf("%s: %.1f dB", input, r.PSNR)
		}
		assertHas(t, text(t, "out.hdr"), "40 32 1")
	}
	call(t, 2, "mri k.cfl --traj t.cfl -o t.cfl")
	assertHas(t, call(t, 2, "mri k.cfl --traj t.cfl --matrix 40by32 -o out.npy").stderr, "ROWSxCOLUMNS")
}
