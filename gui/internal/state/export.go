package state

import (
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"resolvent/gui/internal/picture"
	"resolvent/internal/document"
	"resolvent/internal/recipe"
	imageio "resolvent/io"
	"resolvent/recon"
)

// Export is something that can be written to a file.
type Export struct {
	Title      string
	Name       string   // the usual name of the file
	Extensions []string // the first is that of Name
	Main       bool     // it is the result
	Output     string   // the name of the task's output, if it is one

	// needs returns the run to export from, or else the job that will give it.
	needs func(*State) (*Run, *job)
	write func(exportInput) (notes []string, err error)
}

// Options are the user's choices for an export.
type Options struct {
	Path string
	document.ExportOptions
	Display
}

// exportInput is an export with all that it needs.
type exportInput struct {
	Options
	run     *Run     // nil if the export needs none
	now     Snapshot // as it was when the user asked, but showing that run
	visible picture.Area
}

// Exports lists the result, the figure, the task's further outputs, the trace and the recipe.
func (s *Source) Exports() (exports []Export) {
	add := func(e Export, suffix string, extensions ...string) {
		e.Name, e.Extensions = document.Stem(s.Name)+"-"+suffix+extensions[0], extensions
		exports = append(exports, e)
	}
	add(Export{Title: "Result", Main: true, needs: (*State).whole, write: writeResult}, "result", formats(s.extension())...)
	add(Export{Title: "Figure", needs: (*State).onScreen, write: writeFigure}, "figure", ".png")
	for _, output := range s.Task.Outputs {
		extensions := formats(".npy")
		if output.Name == phase { // a picture would lose the negative angles
			extensions = extensions[:1]
		}
		add(outputExport(output), output.Name, extensions...)
	}
	add(Export{Title: "Trace", needs: (*State).traced, write: writeTrace}, "trace", ".csv")
	add(Export{Title: "Recipe", needs: func(*State) (*Run, *job) { return nil, nil }, write: writeRecipe}, "recipe", recipe.Extension)
	return exports
}

func outputExport(output recon.Entry) Export {
	return Export{
		Title: output.Title, Output: output.Name,
		needs: func(s *State) (*Run, *job) { return s.complete(output.Name) },
		write: func(o exportInput) ([]string, error) {
			if g := o.run.Grids[output.Name]; g != nil {
				return o.run.Source.After(o.run.Result).WriteGrid(o.Path, g)
			}
			return nil, fmt.Errorf("%s: this run has no %s", o.Path, strings.ToLower(output.Title))
		},
	}
}

// extension is the input's own where that can be written, else one that holds the result.
func (s *Source) extension() string {
	switch {
	case s.Picture.Area.Frames > 1 && s.Complex():
		return ".npy"
	case s.Path == "" || s.Complex():
		return ".png"
	}
	return strings.ToLower(filepath.Ext(document.Batch{}.Output(s.Name)))
}

// formats returns the extensions of pictures and arrays, with one first.
func formats(first string) []string {
	all := []string{first}
	for _, extension := range document.ExportExtensions() {
		if extension != first {
			all = append(all, extension)
		}
	}
	return all
}

func writeResult(o exportInput) ([]string, error) {
	return o.run.Source.After(o.run.Result).With(o.ExportOptions).Export(o.Path, o.run.Image)
}

func writeTrace(o exportInput) ([]string, error) {
	if len(o.run.Trace) == 0 {
		return nil, fmt.Errorf("%s: this run took no iterations", o.Path)
	}
	return nil, document.WriteTrace(o.Path, o.run.Trace)
}

func writeRecipe(o exportInput) ([]string, error) { return nil, recipe.Save(o.Path, o.now.Settings) }

func writeFigure(o exportInput) ([]string, error) {
	return nil, imageio.Replace(o.Path, func(w io.Writer) error { return png.Encode(w, o.now.figure(o.visible, o.Display)) })
}
