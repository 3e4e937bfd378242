package imageio_test

import (
	"os"
	"path/filepath"
	"testing"

	imageio "resolvent/io"
)

// fuzz checks that any bytes give a sound grid or an error that names the file. The picture formats have targets of their own.
func fuzz(f *testing.F, name string, names []string, seeds ...[]byte) {
	for _, seed := range seeds {
		for i := range max(len(names), 1) {
			f.Add(seed, uint8(4*i))
		}
	}
	folder := f.TempDir()
	must(f, os.WriteFile(filepath.Join(folder, "scan.cfl"), pack(phantom(1, 2, 16, 16).along("yx", centredFFT).values), 0o600))
	f.Fuzz(func(t *testing.T, content []byte, choice uint8) {
		path, options := filepath.Join(folder, name), imageio.Options{Domain: []string{"auto", ""}[choice&1]}
		if choice&2 != 0 {
			options.Slice = new(1)
		}
		if names != nil {
			options.Var = names[int(choice/4)%len(names)]
		}
		must(t, os.WriteFile(path, content, 0o600))
		file, err := imageio.Read(path, options)
		if err != nil {
			assertError(t, err, imageio.Locate(path), "")
			return
		}
		must(t, file.Grid.Check())
		for _, g := range file.Arrays {
			must(t, g.Check())
		}
	})
}

func FuzzNumPy(f *testing.F) {
	k := phantom(4, 2, 16, 12).along("syx", centredFFT)
	fuzz(f, "a", nil, k.npy(), phantom(1, 2, 16, 16).npy(), npy("<f4", "True", "2, 16, 12, 4", k.values), npy(">u2", "True", "2, 3", make([]uint16, 6)))
}

func FuzzNumPyArchive(f *testing.F) {
	k := phantom(1, 2, 12, 12).along("yx", centredFFT).npy()
	lines := mask(1, 12, func(_, col int) bool { return col%2 == 0 })
	fuzz(f, "a", nil, npz(f, map[string][]byte{"kspace": k, "acs": k, "mask": lines}), npz(f, map[string][]byte{"re": lines, "im": lines}))
}

func FuzzBART(f *testing.F) {
	fuzz(f, "scan.hdr", nil, []byte("# Dimensions\n16 16 1 2 1\n# Creator\nBART\n"), []byte("#Dimensions\r\n16 16 2\r\n"))
}

func FuzzMATLAB(f *testing.F) {
	values := element(2, make([]byte, 12))
	beside := func(name string) []byte { return matrix(name, 0x806, []int32{2, 3, 2}, values, values) }
	fuzz(f, "a", []string{"", "list{1}"}, workspace(f), matFile(structure("s", "k", beside("")), beside("maps"), beside("mask"), beside("acs")))
}

func FuzzHDF5(f *testing.F) {
	names := []string{"", "types/shared", "layouts/filtered", "layouts/lzf", "layouts/roomy", "layouts/growing"}
	fuzz(f, "a", names, bytesOf(f, "testdata/earliest.h5"), bytesOf(f, "testdata/latest.h5"), bytesOf(f, "testdata/matlab.mat"))
}

func FuzzISMRMRD(f *testing.F) {
	fuzz(f, "a", []string{"", "reference/data", "correction/data"}, bytesOf(f, "testdata/ismrmrd.h5"), bytesOf(f, "testdata/fastmri.h5"), bytesOf(f, "testdata/habits.h5"))
}

func FuzzSiemens(f *testing.F) {
	readouts := acquire(phantom(2, 2, 4, 8), func(r *readout) bool { r.flags = []uint64{noiseScan, 0, referenceOnly, 0}[r.line]; return true })
	fuzz(f, "a", nil, siemens(false, protocol, readouts), siemens(true, protocol, readouts[:2], readouts))
}
