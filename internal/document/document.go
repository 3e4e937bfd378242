// Package document joins files to the engine, in the same way for the window and the command line.
package document

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	imageio "resolvent/io"
	"resolvent/recon"
)

const deblurTask, mriTask = "deblur", "mri"

// Document is an input, with what is needed to save a result in the same manner.
type Document struct {
	Name  string
	Path  string // empty for a sample
	Input recon.Input
	Task  string   // the task that the input calls for
	Notes []string // what was assumed in reading it
	// Aspect is a pixel's height over its width: 1 unless the file says otherwise.
	Aspect float64

	source imageio.File
	// unit is whether the input is a picture on a scale of 0 to 1.
	unit bool
}

// Open reads a file that some task accepts. Its errors name the file, and may hold an *imageio.AmbiguousError,
// as they do for a stack that does not say what its pages are.
// Ctx and progress are as for imageio.ReadContext.
func Open(ctx context.Context, path string, options imageio.Options, progress func(float64, string)) (*Document, error) {
	options.Domain = cmp.Or(options.Domain, "auto")
	file, err := imageio.ReadContext(ctx, path, options, progress)
	if err != nil {
		return nil, err
	}
	d := FromFile(file)
	if d.Task, err = recon.Detect(d.Input); err != nil {
		return nil, fmt.Errorf("%s: %w", d.Path, err)
	}
	if err := file.AskAxes(options); err != nil && d.Task == deblurTask {
		return nil, err
	}
	return d, nil
}

// Ambiguity returns the question that an error of reading holds, or nil.
func Ambiguity(err error) *imageio.AmbiguousError {
	question, _ := errors.AsType[*imageio.AmbiguousError](err)
	return question
}

// FromFile returns a document with no Task, for a caller that has its own use for the file.
func FromFile(file *imageio.File) *Document {
	d := &Document{
		Name:   filepath.Base(file.Path),
		Path:   file.Path,
		Input:  recon.Input{Data: observed(file), Camera: file.Camera, Arrays: file.Arrays, Description: file.Description},
		Aspect: 1,
		Notes:  file.Notes,
		source: *file,
		unit:   onUnitScale(file),
	}
	if height, width := file.Spacing[0], file.Spacing[1]; height > 0 && width > 0 {
		d.Aspect = height / width
	}
	return d
}

// FromSimulation returns a sample.
func FromSimulation(name string, s *recon.Simulation) *Document {
	d := FromFile(&imageio.File{Grid: s.Input.Data, Camera: s.Input.Camera, Arrays: s.Input.Arrays, Description: s.Input.Description})
	d.Name, d.Task = name, s.Settings.Task
	return d
}

// OpenExtensions returns the usual extensions of the files that Open reads, with the dot.
func OpenExtensions() (extensions []string) {
	for _, f := range imageio.Formats() {
		extensions = append(extensions, f.Reads...)
	}
	return extensions
}
