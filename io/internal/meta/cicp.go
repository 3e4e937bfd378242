package meta

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// CICP describes colours by the code points of ITU-T H.273, as HEIC and AVIF do in place of a profile.
type CICP struct {
	Primaries, Curve, Matrix int
	FullRange                bool
}

// Code points that need a name.
const (
	bt709       = 1
	unspecified = 2
	sRGBCurve   = 13
	pq          = 16
	hlg         = 18
)

// gamut holds the chromaticities x and y of red, green and blue. The white of all is D65.
type gamut struct {
	name string
	x, y [3]float64
}

var gamuts = map[int]gamut{
	bt709: {"BT.709", [3]float64{0.64, 0.30, 0.15}, [3]float64{0.33, 0.60, 0.06}},
	5:     {"BT.601 PAL", [3]float64{0.64, 0.29, 0.15}, [3]float64{0.33, 0.60, 0.06}},
	6:     {"BT.601 NTSC", [3]float64{0.63, 0.31, 0.155}, [3]float64{0.34, 0.595, 0.07}},
	9:     {"BT.2020", [3]float64{0.708, 0.170, 0.131}, [3]float64{0.292, 0.797, 0.046}},
	12:    {"Display P3", [3]float64{0.68, 0.265, 0.15}, [3]float64{0.32, 0.69, 0.06}},
}

// HDR reports whether the curve is one of BT.2100's.
func (c CICP) HDR() bool { return c.Curve == pq || c.Curve == hlg }

// Profile returns an ICC profile that says the same, for grey or RGB. It is nil for sRGB, and for code points that are not known.
func (c CICP) Profile(channels int) (profile []byte, known bool) {
	if c.Primaries == unspecified {
		c.Primaries = bt709
	}
	if slices.Contains([]int{bt709, unspecified, 6, 14, 15}, c.Curve) { // viewers show the curves of video as sRGB
		c.Curve = sRGBCurve
	}
	g, known := gamuts[c.Primaries]
	name, curve := c.curveTag()
	if known = known && curve != nil; !known || c.Primaries == bt709 && c.Curve == sRGBCurve {
		return nil, known
	}
	tags := []iccEntry{{"desc", iccText(fmt.Sprintf("%s, %s", g.name, name))}, {"cprt", iccText("No copyright")}, {"wtpt", iccNumbers("XYZ ", d50...)}}
	if channels == 1 {
		return iccProfile("GRAY", append(tags, iccEntry{"kTRC", curve})), true
	}
	adaptation, colourants := g.toD50()
	for i, colour := range []string{"r", "g", "b"} {
		tags = append(tags, iccEntry{colour + "XYZ", iccNumbers("XYZ ", mat.Col(nil, i, colourants)...)}, iccEntry{colour + "TRC", curve})
	}
	return iccProfile("RGB ", append(tags,
		iccEntry{"chad", iccNumbers("sf32", adaptation.RawMatrix().Data...)},
		iccEntry{"cicp", append(iccNumbers("cicp"), byte(c.Primaries), byte(c.Curve), 0, 1)},
	)), true
}

// curveTag returns the curve from stored values to light, or nil.
func (c CICP) curveTag() (name string, tag []byte) {
	parametric := func(kind byte, p ...float64) []byte {
		return slices.Insert(iccNumbers("para", p...), 8, 0, kind, 0, 0)
	}
	table := func(light func(float64) float64) []byte {
		const samples = 1024
		tag := binary.BigEndian.AppendUint32(iccNumbers("curv"), samples)
		for i := range samples {
			tag = binary.BigEndian.AppendUint16(tag, uint16(math.Round(math.MaxUint16*min(light(float64(i)/(samples-1)), 1))))
		}
		return tag
	}
	switch c.Curve {
	case 4:
		return "gamma 2.2", parametric(0, 2.2)
	case 5:
		return "gamma 2.8", parametric(0, 2.8)
	case 8:
		return "linear", parametric(0, 1)
	case sRGBCurve:
		return "sRGB curve", parametric(3, 2.4, 1/1.055, 0.055/1.055, 1/12.92, 0.04045)
	case pq:
		return "PQ", table(func(v float64) float64 {
			const m1, m2, c1, c2, c3 = 2610. / 16384, 2523. / 32, 107. / 128, 2413. / 128, 2392. / 128
			root := math.Pow(v, 1/m2)
			return math.Pow(max(root-c1, 0)/(c2-c3*root), 1/m1)
		})
	case hlg:
		return "HLG", table(func(v float64) float64 {
			const a, b, c = 0.17883277, 0.28466892, 0.55991073
			if v <= 0.5 {
				return v * v / 3
			}
			return (math.Exp((v-c)/a) + b) / 12
		})
	}
	return "", nil
}

// The whites of ICC's connection space and of the gamuts, as XYZ.
var (
	d50 = []float64{0.9642, 1, 0.8249}
	d65 = []float64{0.3127 / 0.3290, 1, (1 - 0.3127 - 0.3290) / 0.3290}
)

// toD50 returns Bradford's adaptation from D65, and the matrix from linear RGB to the adapted XYZ (ICC.1, annex E).
func (g gamut) toD50() (adaptation, colourants *mat.Dense) {
	primaries := mat.NewDense(3, 3, nil)
	for i := range 3 {
		primaries.SetCol(i, []float64{g.x[i], g.y[i], 1 - g.x[i] - g.y[i]})
	}
	cones := mat.NewDense(3, 3, []float64{0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296})
	var amounts, from, to mat.VecDense
	_ = amounts.SolveVec(primaries, mat.NewVecDense(3, d65)) // both matrices are regular
	from.MulVec(cones, mat.NewVecDense(3, d65))
	to.MulVec(cones, mat.NewVecDense(3, d50))
	to.DivElemVec(&to, &from)
	var scaled mat.Dense
	scaled.Mul(mat.NewDiagDense(3, to.RawVector().Data), cones)
	adaptation, colourants = &mat.Dense{}, &mat.Dense{}
	_ = adaptation.Solve(cones, &scaled)
	colourants.Product(adaptation, primaries, mat.NewDiagDense(3, amounts.RawVector().Data))
	return adaptation, colourants
}
