package meta

import (
	"encoding/binary"
	"math"
	"testing"
)

func TestCodePointsBecomeAProfile(t *testing.T) {
	profile, _ := CICP{Primaries: 12, Curve: sRGBCurve}.Profile(3)
	for name, want := range map[string][3]float64{ // the published colourants of Display P3
		"rXYZ": {0.5151, 0.2412, -0.0011}, "gXYZ": {0.2920, 0.6922, 0.0419}, "bXYZ": {0.1571, 0.0666, 0.7841},
	} {
		for i, v := range want {
			if got := float64(int32(binary.BigEndian.Uint32(iccTag(profile, name)[8+4*i:]))) / (1 << 16); math.Abs(got-v) > 4e-4 {
				t.Errorf("%s[%d] is %.4f, not %.4f", name, i, got, v)
			}
		}
	}
	for curve, want := range map[int][2]float64{sRGBCurve: {0.5, 0.2140}, pq: {0.7518, 0.1}, hlg: {0.75, 0.2650}, 8: {0.3, 0.3}} {
		var d Data
		d.Profile, _ = CICP{Primaries: 9, Curve: curve}.Profile(1)
		if got := d.Transfer(1)[0][int(math.Round(want[0]*(curveSamples-1)))]; math.Abs(float64(got)-want[1]) > 5e-4 {
			t.Errorf("curve %d makes %g of %g, not %g", curve, got, want[0], want[1])
		}
	}
	for c, want := range map[CICP]bool{{Primaries: 2, Curve: 2}: true, {Primaries: 1, Curve: 6}: true, {Primaries: 22, Curve: 13}: false, {Primaries: 1, Curve: 17}: false} {
		if profile, known := c.Profile(3); profile != nil || known != want {
			t.Errorf("%v has a profile, or known is %v", c, known)
		}
	}
}
