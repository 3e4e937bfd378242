package document

import (
	"fmt"
	"os"
	"slices"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// Export saves image in the format that path's extension names, with the input's depth and alpha where that format
// holds them. Integer formats run from 0 to White. The notes say what was lost. The input is never replaced.
func (d *Document) Export(path string, image *grid.Grid) (notes []string, err error) {
	if SameFile(path, d.Path) {
		return nil, fmt.Errorf("%s: that is the input, which is never replaced: choose another name", path)
	}
	if err := image.Check(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	file := d.source
	file.Grid, file.White = image, d.White(image)
	if image != d.Input.Data {
		file.Arrays = nil // they describe the measurement, and would make a result pass for one
	}
	if a := file.Alpha; a != nil && (a.Frames != image.Frames || a.Rows != image.Rows || a.Cols != image.Cols) {
		file.Alpha = nil
		notes = []string{"The transparency was left out, as the result has another size than the input."}
	}
	lost, err := imageio.Write(path, &file)
	if err != nil {
		return nil, err
	}
	return append(notes, lost...), nil
}

// WriteGrid saves a grid that a run used or found: as it is where the format holds floating point, else scaled to its peak.
// One that has the planes of k-space gets its axes, and further frames are sets of maps.
func (d *Document) WriteGrid(path string, g *grid.Grid) (notes []string, err error) {
	file := &imageio.File{Grid: g, White: peak(g), BottomUp: d.source.BottomUp}
	if k := d.Input.Data; k.Im != nil && g.Rows == k.Rows && g.Cols == k.Cols && g.Frames%k.Frames == 0 {
		file.Description = d.Input.Description
		file.Description.Frames = append(slices.Clone(file.Description.Frames), grid.Axis{Meaning: "maps", Length: g.Frames / k.Frames})
	} else if k.Im == nil {
		d.describePSF(file)
	}
	return imageio.Write(path, file)
}

// ExportExtensions returns the extensions that Export knows, with the dot.
func ExportExtensions() (extensions []string) {
	for _, f := range imageio.Formats() {
		extensions = append(extensions, f.Writes...)
	}
	return extensions
}

// SameFile reports whether two paths lead to one existing file.
func SameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
