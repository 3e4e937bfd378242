package imageio

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"resolvent/internal/remedy"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
)

// Write saves file in the format that path's extension names. The notes say what that format could not hold.
// The file appears whole or not at all: after an error, an earlier file of that name is as it was.
func Write(path string, file *File) (notes []string, err error) {
	f, err := formatFor(path)
	if err != nil {
		return nil, withPath(path, err)
	}
	p, err := f.fit(file)
	if err != nil {
		return nil, withPath(path, err)
	}
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	p.OME = strings.HasSuffix(strings.ToLower(stem), ".ome")
	parts := []part{{path, func(w io.Writer) error { return f.encode(w, p) }}}
	if f.sidecar != nil {
		parts = append(parts, part{stem + f.sidecarExt, func(w io.Writer) error { return f.sidecar(w, p) }})
	}
	if err := replace(parts); err != nil {
		return nil, err
	}
	return p.Notes, nil
}

// WithoutMetadata returns a copy that Write saves without the EXIF, XMP, IPTC and text of its source: no camera, date
// or place. The colour profile and the resolution stay, since the picture would look different without them.
func (f *File) WithoutMetadata() *File {
	bare := *f
	bare.metadata.Data = f.metadata.Bare()
	return &bare
}

// WithDepth returns a copy that Write saves with 8 or 16 bits, or with 32 as floating point even if its source has signed integers.
// A depth of 0 changes nothing.
func (f *File) WithDepth(depth int) *File {
	other := *f
	if depth == stored.Float && f.metadata.Stored.Kind == stored.Signed {
		other.metadata.Stored = stored.Number{}
	}
	other.Depth = cmp.Or(depth, f.Depth)
	return &other
}

// CheckName returns the error that Write would return for path's extension, or nil.
func CheckName(path string) error { return CheckFrames(path, 1) }

// CheckFrames is CheckName that also refuses a format that cannot hold so many frames.
func CheckFrames(path string, frames int) error {
	f, err := formatFor(path)
	if err == nil {
		err = f.checkFrames(frames)
	}
	if err != nil {
		return withPath(path, err)
	}
	return nil
}

func formatFor(path string) (format, error) {
	var known []string
	for _, f := range formats {
		if slices.ContainsFunc(f.Writes, func(ext string) bool { return strings.HasSuffix(strings.ToLower(path), ext) }) {
			return f, nil
		}
		known = append(known, f.Writes...)
	}
	return format{}, fmt.Errorf("the name must end in one of %s", strings.Join(known, " "))
}

// fit returns as much of file as the format holds, with a note for each loss.
func (f format) fit(file *File) (*raster.Picture, error) {
	if err := f.check(file); err != nil {
		return nil, err
	}
	p := &raster.Picture{Grid: file.Grid, Alpha: file.Alpha, Depth: file.Depth, White: file.White, Spacing: file.Spacing, Arrays: file.Arrays}
	p.Metadata, p.Axes = file.metadata, fitAxes(file.Description, file.Grid)
	if file.Arrays[TrajectoryArray] != nil {
		p.Axes = bartOffGrid(p.Axes, bartCoils)
	}
	if p.White == 0 {
		p.White = 1
	}
	if p.Depth != 8 && p.Depth != 16 {
		p.Depth = stored.Float
	}
	if deepest := slices.Max(f.holds.depths); !slices.Contains(f.holds.depths, p.Depth) {
		if deepest < p.Depth {
			p.Note("%s holds at most %d bits: values from 0 to %.4g were rounded to that.", f.Title, deepest, p.White)
		}
		p.Depth = deepest
	} else if p.Depth != stored.Float && p.White != 1 {
		p.Note("Values from 0 to %.4g were scaled to %d bits.", p.White, p.Depth)
	}
	f.fitValues(p, file)
	if p.Grid.Im != nil && !f.holds.arrays {
		p.Grid = magnitude(p.Grid)
		p.Note("%s holds no complex values: the magnitude was saved.", f.Title)
	}
	if p.Alpha != nil && !f.holds.alpha {
		p.Alpha = nil
		p.Note("%s holds no transparency: it was left out.", f.Title)
	}
	if lost := p.NotIn(f.holds.metadata); lost != nil {
		p.Note("%s cannot hold the source's %s: left out.", f.Title, strings.Join(lost, ", "))
	}
	if f.holds.metadata&meta.Common != 0 && !p.Resolution.Known() {
		p.Resolution = meta.ResolutionOfPixel(p.Spacing[1], p.Spacing[0])
	}
	if f.holds.metadata&meta.Common != 0 && p.Profile != nil && !p.ProfileFits(p.Grid.Channels) {
		p.Profile = nil
		p.Note("The colour profile was left out, as it is for other channels than the picture has.")
	}
	return p, nil
}

// check refuses a file that is inconsistent, or that the format could hold only a part of.
func (f format) check(file *File) error {
	if file == nil {
		return errors.New("there is nothing to write")
	}
	g, a := file.Grid, file.Alpha
	if err := g.Check(); err != nil {
		return err
	}
	switch {
	case a != nil && (a.Check() != nil || a.Frames != g.Frames || a.Channels != 1 || a.Rows != g.Rows || a.Cols != g.Cols):
		return errors.New("the alpha channel does not have the picture's shape")
	case g.Channels != 1 && g.Channels != 3 && !f.holds.arrays && (!f.holds.channels || g.Im != nil):
		return fmt.Errorf("%s holds grey or RGB, not %d channels or coils: save as .npy or .cfl", f.Title, g.Channels)
	}
	return f.checkFrames(g.Frames)
}

func (f format) checkFrames(frames int) error {
	if frames > 1 && !f.holds.frames {
		return &remedy.Error{
			Cause:   fmt.Sprintf("%s holds one frame, not %d", f.Title, frames),
			Command: "save as .tif or .npy, or choose one with --slice", Window: "save as .tif or .npy",
		}
	}
	return nil
}
