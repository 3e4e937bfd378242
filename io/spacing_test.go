package imageio_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"testing"

	imageio "resolvent/io"
)

// The offsets are those of nifti1.h.
func TestNIfTI(t *testing.T) {
	file := &imageio.File{Grid: complexRamp(2, 1, 3, 4), Spacing: [3]float64{0.5, 2, 5}}
	content := bytesOf(t, save(t, "a.nii", file))
	for at, want := range map[int]any{
		0: int32(348), 40: []int16{3, 4, 3, 2}, 70: []int16{32, 64}, 80: []float32{2, 0.5, 5}, 108: float32(352), 123: uint8(2),
		344: []byte("n+1\x00"), len(content) - 8: complex(file.Grid.Re[23], file.Grid.Im[23]), 352 + 8: complex(file.Grid.Re[1], file.Grid.Im[1]),
	} {
		if !bytes.HasPrefix(content[at:], pack(want)) {
			t.Errorf("byte %d does not begin %v", at, want)
		}
	}
	packed, err := gzip.NewReader(bytes.NewReader(bytesOf(t, save(t, "a.NII.gz", file))))
	must(t, err)
	if unpacked, err := io.ReadAll(packed); err != nil || !bytes.Equal(unpacked, content) {
		t.Errorf("the compressed file differs: %v", err)
	}
}

func TestSpacingBecomesAPicturesResolution(t *testing.T) {
	content := bytesOf(t, save(t, "a.png", &imageio.File{Grid: ramp(1, 1, 3, 4), Spacing: [3]float64{0.5, 2, 5}}))
	perMetre, _ := binary.Append([]byte("pHYs"), binary.BigEndian, []uint32{500, 2000})
	if !bytes.Contains(content, append(perMetre, 1)) {
		t.Errorf("%q is not in %q", perMetre, content)
	}
}
