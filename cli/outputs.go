package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// job is one input and the files to be made from it.
type job struct {
	input, output string
	extras        []extra
	trace, recipe string
	options       document.ExportOptions
	done          bool // its files are there already
}

func (j job) paths() []string {
	paths := []string{j.output, j.trace, j.recipe}
	for _, e := range j.extras {
		paths = append(paths, e.path)
	}
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

// extra is a grid to be saved beside the result.
type extra struct{ name, path string }

// outputFlags say where results go.
type outputFlags struct {
	output, format, trace, recipe string
	extras                        []extra
	options                       document.ExportOptions
	skipExisting                  bool
	batch                         bool // the inputs came from a folder, however few
}

func (f *outputFlags) addFileOrFolder(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "Save as `OUT`, whose extension chooses the format. With several inputs it is a folder.")
	cmd.Flags().StringVar(&f.format, "format", "", "The extension `EXT` of the results in a folder. Left out, each has its input's.")
	cmd.Flags().IntVar(&f.options.Depth, "depth", 0, "Save so many `BITS`, not those of the input, where the format has the choice.\n8 | 16 | 32 (floating point)")
	cmd.Flags().BoolVar(&f.skipExisting, "skip-existing", false, "Skip an input whose results are there already, to resume a batch.")
	cmd.Flags().BoolVar(&f.options.Bare, "no-metadata", false, "Leave out the camera's data, the date and the place. The colour profile and the resolution stay.")
}

func (f *outputFlags) addExtras(cmd *cobra.Command, outputs []recon.Entry) {
	f.extras = make([]extra, len(outputs))
	for i, o := range outputs {
		f.extras[i].name = o.Name
		cmd.Flags().StringVar(&f.extras[i].path, o.Name+"-out", "", strings.TrimSpace(o.Title+", saved as `FILE`.\n"+o.Help))
	}
}

// isFolder reports whether the results are named after their inputs.
func (f *outputFlags) isFolder(inputs []string) bool {
	info, err := os.Stat(f.output)
	return f.batch || len(inputs) > 1 || err == nil && info.IsDir() || strings.HasSuffix(filepath.ToSlash(f.output), "/")
}

// plan names every file to be written, and refuses now what would fail or do harm after a long run.
// Others are the files that are read besides the inputs.
func (f *outputFlags) plan(inputs, others []string) ([]job, error) {
	folder := ""
	switch {
	case f.output == "":
		return nil, usagef("say where the result goes, with -o")
	case !slices.Contains(document.Depths, f.options.Depth):
		return nil, usagef("--depth: %d is not one of 8, 16, 32", f.options.Depth)
	case f.isFolder(inputs):
		folder = f.output
		if info, err := os.Stat(folder); err == nil && !info.IsDir() || err != nil && imageio.CheckName(folder) == nil {
			return nil, usagef("-o %s: with several inputs it must be a folder; --format chooses the results' extension", folder)
		}
	case f.format != "":
		return nil, usagef("--format applies only when -o is a folder: the extension of %s chooses its format", f.output)
	}
	inputs = document.WithoutHeaders(inputs)
	jobs := make([]job, len(inputs))
	for i, input := range inputs {
		jobs[i] = f.job(input, folder, f.batch || len(inputs) > 1)
	}
	if err := checkTargets(jobs, slices.Concat(inputs, others), folder); err != nil {
		return nil, err
	}
	if folder != "" {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return nil, fmt.Errorf("-o %s: %w", folder, err)
		}
	}
	return jobs, uninterrupted(func() error { return checkWritable(jobs[0].paths()) })
}

func (f *outputFlags) job(input, folder string, several bool) job {
	own := func(path string) string {
		if path == "" || !several {
			return path
		}
		return filepath.Join(filepath.Dir(path), document.Stem(input)+"-"+filepath.Base(path))
	}
	j := job{input: input, output: f.output, trace: own(f.trace), recipe: own(f.recipe), options: f.options}
	for _, e := range f.extras {
		if e.path != "" {
			j.extras = append(j.extras, extra{e.name, own(e.path)})
		}
	}
	if folder != "" {
		j.output = document.Batch{Folder: folder, Extension: f.format}.Output(input)
	}
	j.done = f.skipExisting && document.Written(j.paths()...)
	return j
}

// export saves the result.
func (j job) export(doc *document.Document, image *grid.Grid, r *report) error {
	notes, err := doc.With(j.options).Export(j.output, image)
	if err == nil {
		r.Output, r.Notes = j.output, append(r.Notes, notes...)
	}
	return err
}

// saveExtras writes those of grids that were asked for.
func (j job) saveExtras(doc *document.Document, grids map[string]*grid.Grid, r *report) error {
	for _, e := range j.extras {
		if grids[e.name] == nil {
			return fmt.Errorf("--%s-out %s: this run has no %[1]s to save", e.name, e.path)
		}
		notes, err := doc.WriteGrid(e.path, grids[e.name])
		if err != nil {
			return err
		}
		r.wrote(e.name, e.path, notes)
	}
	return nil
}
