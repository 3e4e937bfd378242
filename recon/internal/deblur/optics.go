package deblur

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
)

// The blurs of instruments.
const (
	widefield = "widefield"
	confocal  = "confocal"
	points    = "points"
)

func opticsParam(name, title, help string, least, most float64) param.Param {
	return param.Param{Name: name, Title: title, Help: help, Kind: param.Number, Default: param.Auto, Min: least, Max: most}
}

func advanced(p param.Param) param.Param {
	p.Advanced = true
	return p
}

func perChannel(p param.Param) param.Param {
	p.Help, p.PerFrame = p.Help+" Semicolons part those of several channels.", true
	return p
}

// widefieldParams are automatic where the file says them. An input's Arrays hold those under the same names.
var widefieldParams = []param.Param{
	opticsParam("aperture", "Numerical aperture", "As it is engraved on the objective.", 0.01, 1.7),
	perChannel(opticsParam("wavelength", "Wavelength (nm)", "Of the emitted light.", 200, 2000)),
	opticsParam("immersion", "Immersion index", "1 for air, 1.33 for water, 1.515 for oil.", 1, 2),
	opticsParam("pixel", "Pixel size (nm)", "In the sample.", 5, 1e5),
	opticsParam("step", "Step (nm)", "From one plane to the next. With 0 each frame is a picture of its own.", 0, 1e6),
	advanced(opticsParam("sample", "Sample's index", "That of the mounting medium. Automatic is the immersion's.", 1, 2)),
	advanced(opticsParam("depth", "Depth (µm)", "Of the sample below the cover glass. Automatic is half the stack's.", 0, 1000)),
}

var instrumentBlurs = []param.Entry{
	{Name: widefield, Title: "Widefield microscope", Help: "Work the blur out from the optics. What is left automatic comes from the file.", Params: widefieldParams},
	{Name: confocal, Title: "Confocal microscope", Help: "The same for a scanning or spinning-disc microscope.", Params: append(slices.Clone(widefieldParams),
		advanced(opticsParam("pinhole", "Pinhole", "Its diameter in Airy units. Automatic is 1.", 0.1, 10)),
		advanced(perChannel(opticsParam("excitation", "Excitation (nm)", "The laser's wavelength. Automatic is a little below the emission's.", 200, 2000))),
	)},
	{Name: points, Title: "Beads or stars", Help: "Measure the blur on the picture's own points of light."},
}

const (
	nanometres = 1e6 // in a millimetre
	// stokesRatio is an ordinary dye's excitation wavelength over that of its emission.
	stokesRatio = 0.93
)

// known returns the numbers of the optics by name: those that are given, and else those that the file says.
func known(r task.Request, kind string) map[string]float64 {
	numbers := map[string]float64{}
	name, given := r.Values.Spec(psfParam.Name)
	for i, p := range param.Pick(instrumentBlurs, kind, param.Entry{}).Params {
		said := math.NaN()
		switch g := r.Arrays[p.Name]; {
		case name == kind && i < len(given) && !math.IsNaN(given[i]):
			numbers[p.Name] = given[i]
		case p.Name == "pixel":
			said = r.Description.Cols.Spacing * nanometres
		case p.Name == "step":
			said = planesOf(r.Description).Spacing * nanometres
		case g != nil && len(g.Re) == 1:
			said = float64(g.Re[0])
		}
		if said > 0 && said >= p.Min && said <= p.Max {
			numbers[p.Name] = param.Round(said)
		}
	}
	return numbers
}

// lacking lists what the optics need besides these numbers.
func lacking(numbers map[string]float64, stacked bool) (names []string) {
	for _, p := range widefieldParams {
		if _, has := numbers[p.Name]; !has && !p.Advanced && (stacked || p.Name != "step") {
			names = append(names, strings.ToLower(strings.TrimSuffix(p.Title, " (nm)")))
		}
	}
	return names
}

// microscope returns the kind of microscope that the settings name, or that the file describes in full if they leave it open.
func microscope(r task.Request) string {
	name, _ := r.Values.Spec(psfParam.Name)
	if name == widefield || name == confocal {
		return name
	}
	for _, kind := range []string{widefield, confocal} {
		if name == param.Auto && r.Arrays[kind] != nil && lacking(known(r, kind), planesOf(r.Description).Length > 1) == nil {
			return kind
		}
	}
	return ""
}

// opticsOf completes the optics of a stack of so many planes, and records them.
func opticsOf(r task.Request, kind string, planes int) (o psf.Optics, notes []string, err error) {
	numbers := known(r, kind)
	if names := lacking(numbers, planes > 1); names != nil {
		return o, nil, &param.Error{Name: psfParam.Name, Reason: fmt.Sprintf(
			"the file does not say the %s: give the optics with lengths in nm, as in %s:1.4,520,1.515,65,200 for the aperture, wavelength, immersion index, pixel size and step",
			strings.Join(names, ", "), kind)}
	}
	if numbers["aperture"] >= numbers["immersion"] {
		reason := fmt.Sprintf("an aperture of %g needs an immersion index above that, not %g", numbers["aperture"], numbers["immersion"])
		return o, nil, &param.Error{Name: psfParam.Name, Reason: reason}
	}
	const micrometre = 1000
	for name, usual := range map[string]float64{
		"sample": numbers["immersion"], "depth": float64(planes-1) * numbers["step"] / 2 / micrometre, "pinhole": 1, "excitation": stokesRatio * numbers["wavelength"],
	} {
		if _, has := numbers[name]; !has {
			numbers[name] = param.Round(usual)
		}
	}
	var texts []string
	for _, p := range param.Pick(instrumentBlurs, kind, param.Entry{}).Params {
		numbers[p.Name] = min(max(numbers[p.Name], p.Min), p.Max)
		texts = append(texts, param.Format(numbers[p.Name]))
	}
	r.Values.Record(psfParam.Name, kind+":"+strings.Join(texts, ","))
	o = psf.Optics{
		Aperture: numbers["aperture"], Wavelength: numbers["wavelength"], Immersion: numbers["immersion"], Sample: numbers["sample"],
		Depth: numbers["depth"] * micrometre, Pixel: numbers["pixel"], Step: numbers["step"],
	}
	if kind == confocal {
		o.Excitation, o.Pinhole = numbers["excitation"], numbers["pinhole"]
	}
	note := fmt.Sprintf("The PSF is that of a %s microscope: aperture %g, %g nm, immersion index %g, pixels of %g nm", kind, o.Aperture, o.Wavelength, o.Immersion, o.Pixel)
	if planes > 1 {
		note += fmt.Sprintf(", steps of %g nm", o.Step)
	}
	notes = []string{note + "."}
	const coarse = 2 // times Abbe's limit: a point then falls within one voxel
	if lateral, axial := o.Resolution(); o.Pixel > coarse*lateral || planes > 1 && o.Step > coarse*axial {
		notes = append(notes, fmt.Sprintf("The optics resolve %.0f nm across and %.0f nm in depth. The voxels are much larger, so there is little to gain.", lateral, axial))
	}
	return o, notes, nil
}
