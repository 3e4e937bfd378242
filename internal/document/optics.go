package document

import (
	"slices"
	"strconv"
	"strings"

	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const (
	psfSetting = "psf"
	nanometres = 1e6 // in a millimetre
)

func isSpace(a grid.Axis) bool { return a.Meaning == grid.Space }

func format(x float64) string { return strconv.FormatFloat(x, 'g', 6, 32) }

// Optics returns the numbers of a microscope's PSF that the file says, by the names of their parameters.
// Semicolons separate those of several channels.
func (d *Document) Optics() map[string]string {
	optics := map[string]string{}
	for _, name := range []string{"aperture", "immersion", "wavelength", "excitation"} {
		if g := d.Input.Arrays[name]; g != nil && (len(g.Re) == 1 || len(g.Re) == d.Input.Data.Channels) {
			var each []string
			for _, x := range g.Re {
				text := format(float64(x))
				if x == 0 {
					text = recon.Auto
				}
				each = append(each, text)
			}
			optics[name] = strings.Join(each, ";")
		}
	}
	for name, spacing := range map[string]float64{"pixel": d.source.Spacing[1], "step": d.source.Spacing[2]} {
		if spacing > 0 && d.Input.Data.Im == nil {
			optics[name] = format(spacing * nanometres)
		}
	}
	return optics
}

// After returns a copy that saves a result with what its run has settled: that the frames are a volume, and the voxel size of the optics.
func (d *Document) After(result *recon.Result) *Document {
	after, blur := *d, result.Grids[psfSetting]
	if blur == nil || d.Input.Data.Im != nil {
		return d
	}
	axes := slices.Clone(d.source.Description.Frames)
	mayBeDepth := func(a grid.Axis) bool { return a.Length > 1 && (a.Meaning == "" || a.Meaning == grid.Slice) }
	if i := slices.IndexFunc(axes, mayBeDepth); blur.Frames > 1 && i >= 0 && !slices.ContainsFunc(axes, isSpace) {
		axes[i].Meaning, after.source.Description.Frames = grid.Space, axes
	}
	numbers, spacing := blurNumbers(result.Values[psfSetting]), &after.source.Spacing
	for axis, name := range []string{"pixel", "pixel", "step"} {
		if given := numbers[name] / nanometres; given > 0 && format(given) != format(spacing[axis]) {
			spacing[axis] = given
		}
	}
	return &after
}

// blurNumbers names the numbers of a blur as the deblur task spells it.
func blurNumbers(spec string) map[string]float64 {
	name, list, _ := strings.Cut(spec, ":")
	tasks, numbers := recon.Tasks(), map[string]float64{}
	params := tasks[slices.IndexFunc(tasks, func(e recon.Entry) bool { return e.Name == deblurTask })].Params
	for _, choice := range params[slices.IndexFunc(params, func(p recon.Param) bool { return p.Name == psfSetting })].Choices {
		for i, text := range strings.Split(list, ",") {
			if choice.Name == name && i < len(choice.Params) {
				numbers[choice.Params[i].Name], _ = strconv.ParseFloat(strings.TrimSpace(text), 64)
			}
		}
	}
	return numbers
}

// voxelSettings returns the size of a PSF's voxels as settings, as far as its file says that.
func voxelSettings(p recon.Param, file *imageio.File) map[string]string {
	values := map[string]string{}
	if pixel := file.Spacing[1]; p.Name == psfSetting && pixel > 0 {
		values["psf-pixel"] = format(pixel * nanometres)
	}
	if step := file.Spacing[2]; p.Name == psfSetting && step > 0 && file.Grid.Frames > 1 {
		values["psf-step"] = format(step * nanometres)
	}
	return values
}

// describePSF gives the file of a PSF with several planes or channels its axes, and the input's voxel size.
func (d *Document) describePSF(file *imageio.File) {
	if g := file.Grid; g.Frames > 1 || g.Channels > 1 {
		file.Spacing, file.Description.Frames = d.source.Spacing, []grid.Axis{{Meaning: grid.Space, Length: g.Frames}}
		file.Description.Channels = grid.Axis{Meaning: grid.Channel, Labels: d.source.Description.Channels.Labels}
	}
}
