package psf

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"resolvent/recon/grid"
)

// spot adds a Gaussian with a sum of flux.
func spot(g *grid.Grid, centre, sigma [3]float64, flux float64) *grid.Grid {
	one := make([]float32, len(g.Re))
	for i := range one {
		var square float64
		for axis, at := range voxelAt(g, i) {
			square += math.Pow((float64(at)-centre[axis])/sigma[axis], 2)
		}
		if square < 50 {
			one[i] = float32(math.Exp(-square / 2))
		}
	}
	sum := total(one)
	for i, value := range one {
		g.Re[i] += float32(flux/sum) * value
	}
	return g
}

// momentsAlong returns the centre of mass, from the middle, and the standard deviation along an axis.
func momentsAlong(k *grid.Grid, axis int) (centre, deviation float64) {
	for i, value := range k.Re {
		at := float64(voxelAt(k, i)[axis] - centreOf(k)[axis])
		centre, deviation = centre+at*float64(value), deviation+at*at*float64(value)
	}
	return centre, math.Sqrt(deviation - centre*centre)
}

func TestASmallApertureGivesAirysPattern(t *testing.T) {
	o := Optics{Aperture: 0.1, Wavelength: 500, Immersion: 1, Sample: 1, Pixel: 250, Step: 20e3}
	k := o.PSF(32)
	at := func(z, x int) float64 {
		return float64(valueAt(k, voxel{k.Frames/2 + z, k.Rows / 2, k.Cols/2 + x}) / k.Re[len(k.Re)/2])
	}
	for i := 1; i < 16; i++ {
		v := 2 * math.Pi * o.Aperture / o.Wavelength * o.Pixel * float64(i)
		u := math.Pi * o.Aperture * o.Aperture / (2 * o.Wavelength) * o.Step * float64(i)
		across, along := math.Pow(2*math.J1(v)/v, 2), math.Pow(math.Sin(u)/u, 2)
		if math.Abs(at(0, i)-across) > 0.01 || math.Abs(at(i, 0)-along) > 0.01 {
			t.Errorf("%d steps out: %.3f across and %.3f along, want %.3f and %.3f", i, at(0, i), at(i, 0), across, along)
		}
	}
}

func TestAPinholeSectionsAndAMismatchStretches(t *testing.T) {
	o := Optics{Aperture: 1.3, Wavelength: 520, Immersion: 1.515, Sample: 1.515, Pixel: 100, Step: 200}
	defocused := func(k *grid.Grid) float64 { return total(k.Plane(k.Frames/2+5, 0)) / total(k.Plane(k.Frames/2, 0)) }
	wide := o.PSF(10)
	if share := defocused(wide); math.Abs(share-1) > 0.05 {
		t.Errorf("a widefield plane 1 µm out of focus has %.2f of the light", share)
	}
	confocal := o
	confocal.Excitation, confocal.Pinhole = 488, 1
	if share := defocused(confocal.PSF(10)); share > 0.15 {
		t.Errorf("a confocal plane 1 µm out of focus has %.2f of the light", share)
	}
	o.Sample, o.Depth = 1.33, 10e3
	deep := o.PSF(10)
	if peak := slices.Max(deep.Re); deep.Re[len(deep.Re)/2] != peak || peak > 0.7*slices.Max(wide.Re) {
		t.Errorf("10 µm into water the peak is %g, the centre %g, and without water %g", peak, deep.Re[len(deep.Re)/2], slices.Max(wide.Re))
	}
}

func TestResamplingKeepsTheWidthInSpace(t *testing.T) {
	k := spot(grid.New(21, 1, 33, 33), [3]float64{10, 16, 16}, [3]float64{2, 4, 4}, 1)
	scales := [3]float64{1.7, 0.5, 1}
	got, err := Resampled(k, scales)
	if err != nil {
		t.Fatal(err)
	}
	for axis, sigma := range []float64{2, 4, 4} {
		if centre, deviation := momentsAlong(got, axis); math.Abs(centre) > 1e-3 || math.Abs(deviation/(sigma*scales[axis])-1) > 0.02 {
			t.Errorf("axis %d: centred at %g with the deviation %g", axis, centre, deviation)
		}
	}
	if _, err := Resampled(k, [3]float64{1, 1e9, 1e9}); err == nil {
		t.Error("an absurd scale was accepted")
	}
}

func TestAMeasuredVolumeIsCleanedAndCentred(t *testing.T) {
	bead, random := spot(grid.New(20, 1, 40, 40), [3]float64{7, 25, 18}, [3]float64{2, 1.5, 1.5}, 1e5), rand.New(rand.NewPCG(1, 2))
	for i := range bead.Re {
		bead.Re[i] += 100 + float32(2*random.NormFloat64())
	}
	k, notes, err := VolumeFromGrid(bead)
	if err != nil || len(notes) != 2 {
		t.Fatal(notes, err)
	}
	for axis, sigma := range []float64{2, 1.5, 1.5} {
		if centre, deviation := momentsAlong(k, axis); math.Abs(centre) > 0.05 || math.Abs(deviation/sigma-1) > 0.05 {
			t.Errorf("axis %d: centred at %g with the deviation %g", axis, centre, deviation)
		}
	}
}

func TestACentreBetweenPixelsIsNoted(t *testing.T) {
	for centre, want := range map[float64]bool{7.5: true, 8: false} {
		sigma := [3]float64{2, 2, 2}
		_, notes, _ := VolumeFromGrid(spot(grid.New(16, 1, 17, 17), [3]float64{centre, 8, 8}, sigma, 1))
		notes = append(notes, Corrections(spot(grid.New(1, 1, 16, 16), [3]float64{0, centre, centre}, sigma, 1))...)
		if got := strings.Count(strings.Join(notes, ""), "half a pixel"); got != map[bool]int{true: 2}[want] {
			t.Errorf("a centre at %g gives %q", centre, notes)
		}
	}
}

func TestPointsGiveTheirPSF(t *testing.T) {
	for _, planes := range []int{1, 36} {
		g, sigma, random := grid.New(planes, 1, 96, 96), [3]float64{2, 1.3, 1.8}, rand.New(rand.NewPCG(3, 4))
		noise := func(value float64) float64 { return math.Sqrt(max(value, 1)) }
		middle := float64(planes-1) / 2
		for _, at := range [][2]float64{{20.3, 19.6}, {21.5, 70.1}, {47.8, 45.4}, {74.2, 20.9}} {
			spot(g, [3]float64{middle, at[0], at[1]}, sigma, 1e6)
		}
		spot(g, [3]float64{middle, 75, 75}, [3]float64{4, 4, 4}, 5e6) // no point
		for i, light := range g.Re {
			g.Re[i] = light + 200 + float32(noise(float64(light+200))*random.NormFloat64())
		}
		found, err := FromPoints(g, math.MaxFloat32, noise)
		if err != nil || found.Count != 4 {
			t.Fatalf("%d planes: %d points, %v", planes, found.Count, err)
		}
		for axis := max(0, 2-planes); axis < 3; axis++ {
			if centre, deviation := momentsAlong(found.PSF, axis); math.Abs(centre) > 0.05 || math.Abs(deviation/sigma[axis]-1) > 0.04 {
				t.Errorf("%d planes, axis %d: centred at %g with the deviation %g", planes, axis, centre, deviation)
			}
		}
		if _, err := FromPoints(g, 1000, noise); err == nil {
			t.Error("clipped points were used")
		}
	}
}
