package psf

import (
	"math"
	"math/cmplx"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Optics describe a fluorescence microscope. All lengths are in nanometres.
type Optics struct {
	Aperture          float64 // numerical
	Wavelength        float64 // of the emitted light, in vacuum
	Immersion, Sample float64 // refractive indices
	Depth             float64 // of the point below the cover glass
	Pixel, Step       float64 // between columns, and between planes, which lead into the sample
	// Excitation is a confocal microscope's wavelength, and else 0. Pinhole is the diameter of its pinhole in Airy units.
	Excitation, Pinhole float64
}

// How far a PSF of three dimensions may reach from its centre.
const (
	MaxPlanes = 32
	MaxPixels = 64
)

const (
	// A PSF reaches so many times λ/NA to the side, and so many depths of focus up and down. More takes away more haze,
	// as a widefield PSF has as much light in every plane, but costs time and shows more of the model's errors.
	widefieldReach, widefieldDepths = 14, 10
	confocalReach, confocalDepths   = 4, 3.5
	// subsamples along each side of a pixel are averaged.
	subsamples = 4
)

// aperture is that which the sample can fill.
func (o Optics) aperture() float64 { return min(o.Aperture, o.Sample, o.Immersion) }

// Resolution returns Abbe's limits, across and along the axis. Steps of half of those lose nothing.
func (o Optics) Resolution() (lateral, axial float64) {
	na := o.aperture()
	return o.Wavelength / (2 * na), o.Wavelength / (o.Immersion - math.Sqrt(o.Immersion*o.Immersion-na*na))
}

// PSF returns the image of a point, in up to so many planes on either side of its focus.
func (o Optics) PSF(planes int) *grid.Grid {
	lateral, axial := o.Resolution()
	reach, depths := 2*widefieldReach*lateral, widefieldDepths*axial
	if o.Excitation > 0 {
		reach, depths = 2*confocalReach*lateral, confocalDepths*axial
	}
	radius, step := int(min(math.Ceil(reach/o.Pixel)+1, MaxPixels)), o.Step
	if planes > 0 {
		planes = min(planes, int(min(math.Ceil(depths/step), MaxPlanes)))
	}
	const samples = 400
	spacing := (float64(radius) + 1) * o.Pixel / samples
	emission := o.pupil(o.Wavelength, samples, spacing, float64(planes)*step)
	focus := emission.focus(axial)
	var excitation *pupil
	if o.Excitation > 0 {
		excitation = o.pupil(o.Excitation, samples, spacing, float64(planes)*step)
	}
	k := grid.New(2*planes+1, 1, 2*radius+1, 2*radius+1)
	vec.Parallel(k.Frames, vec.Func(func(_, plane int) {
		z := focus + float64(plane-planes)*step
		profile := emission.intensity(z, samples)
		if excitation != nil {
			const airyRadius = 1.22 // in Abbe's lateral limits
			profile = throughPinhole(profile, o.Pinhole*airyRadius*lateral/spacing)
			for i, light := range excitation.intensity(z, samples) {
				profile[i] *= light
			}
		}
		sample(k.Frame(plane), func(y, x float64) (sum float64) {
			for i := range subsamples * subsamples {
				within := func(j int) float64 { return (float64(j)+0.5)/subsamples - 0.5 }
				sum += interpolate(profile, math.Hypot(y+within(i/subsamples), x+within(i%subsamples))*o.Pixel/spacing)
			}
			return sum * float64(fade(math.Hypot(y, x)/float64(radius+1))*fade(float64(plane-planes)/float64(planes+1)))
		})
	}))
	return normalised(k)
}

// pupil is the cone of rays that meet in the focus, by Richards and Wolf, "Electromagnetic diffraction in optical systems II".
// A sample of another index adds the path of Gibson and Lanni, "Experimental test of an analytical model of aberration in an
// oil-immersion objective lens used in three-dimensional light microscopy".
type pupil struct {
	axial, aberration []float64    // each ray's phase per nanometre of defocus, and that from the sample
	bessels           [][3]float64 // for each radius and ray, the terms of the three integrals
	paraxialFocus     float64
}

func (o Optics) pupil(wavelength float64, radii int, spacing, defocus float64) *pupil {
	wavenumber, angle := 2*math.Pi/wavelength, math.Asin(o.aperture()/o.Immersion)
	const leastRays, mostRays = 64, 1024
	turning := wavenumber * o.Immersion * angle * (float64(radii)*spacing + defocus + o.Depth*math.Abs(o.Immersion-o.Sample))
	rays := int(min(leastRays+turning, mostRays))
	p := &pupil{bessels: make([][3]float64, radii*rays), paraxialFocus: o.Depth * (o.Immersion/o.Sample - 1)}
	for ray := range rays {
		sin, cos := math.Sincos(angle * (float64(ray) + 0.5) / float64(rays))
		inSample := math.Sqrt(o.Sample*o.Sample - o.Immersion*o.Immersion*sin*sin)
		p.axial = append(p.axial, wavenumber*o.Immersion*cos)
		p.aberration = append(p.aberration, wavenumber*o.Depth*(inSample-o.Immersion*cos))
		for r := range radii {
			x, weight := wavenumber*o.Immersion*sin*float64(r)*spacing, math.Sqrt(cos)*sin
			p.bessels[r*rays+ray] = [3]float64{weight * (1 + cos) * math.J0(x), weight * math.Sqrt2 * sin * math.J1(x), weight * (1 - cos) * math.Jn(2, x)}
		}
	}
	return p
}

// intensity returns the unpolarised light at the first radii, when the objective has moved by z towards the sample.
func (p *pupil) intensity(z float64, radii int) []float64 {
	phases, profile := make([]complex128, len(p.axial)), make([]float64, radii)
	for ray := range phases {
		phases[ray] = cmplx.Rect(1, p.aberration[ray]-z*p.axial[ray])
	}
	for r := range profile {
		var re, im [3]float64
		for ray, phase := range phases {
			for i, term := range &p.bessels[r*len(phases)+ray] {
				re[i], im[i] = re[i]+term*real(phase), im[i]+term*imag(phase)
			}
		}
		for i := range re {
			profile[r] += re[i]*re[i] + im[i]*im[i]
		}
	}
	return profile
}

// focus returns the z at which the axis is brightest, given the depth of focus.
func (p *pupil) focus(depth float64) float64 {
	const steps = 400
	reach, light := math.Abs(p.paraxialFocus)+depth, make([]float64, 2*steps+1)
	at := func(i int) float64 { return 1.5*p.paraxialFocus + reach*float64(i-steps)/steps }
	for i := range light {
		light[i] = p.intensity(at(i), 1)[0]
	}
	return at(slices.Index(light, slices.Max(light)))
}

// throughPinhole returns the mean of a radial profile over a disc of that radius, in samples, about each of its points.
func throughPinhole(profile []float64, radius float64) []float64 {
	const points, goldenAngle = 256, 2.399963229728653
	passed := make([]float64, len(profile))
	for i := range points {
		sin, cos := math.Sincos(goldenAngle * float64(i))
		out := radius * math.Sqrt((float64(i)+0.5)/points)
		for r := range passed {
			passed[r] += interpolate(profile, math.Hypot(float64(r)+out*cos, out*sin)) / points
		}
	}
	return passed
}

// interpolate is linear, and 0 beyond the profile.
func interpolate(profile []float64, at float64) float64 {
	if at >= float64(len(profile)-1) {
		return 0
	}
	i := int(at)
	return profile[i] + (at-float64(i))*(profile[i+1]-profile[i])
}
