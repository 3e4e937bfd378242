package cli

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	"resolvent/internal/recipe"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

const (
	maxThreads   = 1024
	readingShare = 0.05 // of the progress bar
)

// solution is how a run went.
type solution struct {
	Noise      float64           `json:"noise"`
	Stop       string            `json:"stop"`
	Seconds    float64           `json:"seconds"` // without reading and writing
	Confidence *recon.Confidence `json:"confidence,omitempty"`
}

// score compares a result with the reference.
type score struct {
	PSNR float64 `json:"psnr"`
	SSIM float64 `json:"ssim"`
}

// taskRun is one call of a task's command.
type taskRun struct {
	flags         settingFlags
	out           outputFlags
	recipePath    string
	referencePath string
	threads       int

	// What all inputs share, once the flags are read.
	options  imageio.Options
	settings recon.Settings

	companions *companions // of the last input
}

// companions is what the files of the settings and the reference hold, for inputs of one layout.
type companions struct {
	layout    document.Layout
	settings  recon.Settings
	recipe    *recipe.Recipe // if it is to be printed or saved
	reference *grid.Grid
}

func taskCommand(task recon.Entry) *cobra.Command {
	t := &taskRun{}
	cmd := &cobra.Command{Use: task.Name + " IN... -o OUT", Short: task.Help, Args: needInputs, RunE: interruptible(t.run)}
	flags := cmd.Flags()
	flags.SortFlags = false
	t.out.addFileOrFolder(cmd)
	t.flags = addSettingFlags(cmd, task)
	flags.StringVar(&t.recipePath, "recipe", "", "Take the settings from `FILE`, a recipe or a --json report. Other flags override them.")
	flags.StringVar(&t.out.recipe, "recipe-out", "", "Save the settings, with the PSF or other arrays that they name, as `FILE.json`.")
	t.out.addExtras(cmd, task.Outputs)
	flags.StringVar(&t.out.trace, "trace", "", "Save the objective after each iteration as `FILE.csv`.\n"+
		"With several inputs, this and every further file gets the input's name in front of its own.")
	flags.StringVar(&t.referencePath, "reference", "", "Print the PSNR and SSIM of the result against `FILE`.")
	flags.IntVar(&t.threads, "threads", 0, "Use `N` threads, not one for each core. The result is the same.")
	flags.Bool("progress", false, "Print lines such as \"progress 40% tile 3 of 8\" on standard error, for another program to read.")
	addInputFlags(cmd, "auto")
	return cmd
}

func (t *taskRun) run(ctx context.Context, cmd *cobra.Command, inputs []string) (err error) {
	if t.threads < 0 || t.threads > maxThreads {
		return usagef("--threads: %d is not from 1 to %d, or 0 for all cores", t.threads, maxThreads)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(t.threads))
	if err := t.prepare(cmd); err != nil {
		return err
	}
	if inputs, t.out.batch, err = document.List(inputs); err != nil {
		return err
	}
	jobs, err := t.out.plan(inputs, append(slices.Collect(maps.Values(t.flags.files())), t.referencePath, t.recipePath, t.options.Trajectory))
	if err != nil {
		return err
	}
	return runJobs(ctx, cmd, jobs, t.out.isFolder(inputs), func(j job, r *report) error { return t.solve(ctx, cmd, j, r) })
}

func (t *taskRun) prepare(cmd *cobra.Command) (err error) {
	if t.settings, err = t.flags.read(); err != nil {
		return err
	}
	if t.recipePath != "" {
		if t.settings, err = t.flags.overRecipe(cmd, t.recipePath, t.settings); err != nil {
			return err
		}
	}
	if t.options, err = inputOptions(cmd); err != nil {
		return err
	}
	for _, e := range t.out.extras {
		if e.path != "" {
			t.settings.Wanted = append(t.settings.Wanted, e.name)
		}
	}
	t.settings.Trace = t.out.trace != ""
	return t.flags.explain(recon.Check(t.settings))
}

func (t *taskRun) solve(ctx context.Context, cmd *cobra.Command, j job, r *report) error {
	update, removeBar := showProgress(cmd, filepath.Base(j.input))
	defer removeBar()
	reading, running := splitProgress(update, readingShare)
	file, err := imageio.ReadContext(ctx, j.input, t.options, reading)
	if err != nil {
		return err
	}
	doc := document.FromFile(file)
	r.Task, r.Notes = t.settings.Task, doc.Notes
	if imageio.CheckFrames(j.output, file.Grid.Frames) != nil { // refuse now, and not after a long run
		if view, err := recon.View(doc.Input, r.Task); err == nil && view.Frames > 1 {
			return imageio.CheckFrames(j.output, view.Frames)
		}
	}
	if err := t.readCompanions(ctx, cmd, doc.Layout()); err != nil {
		return err
	}

	start := time.Now()
	doc.Input.Expendable = true // from here on only its shape counts
	result, err := recon.Run(ctx, doc.Input, t.companions.settings, running)
	if err != nil {
		return fmt.Errorf("%s: %w", j.input, t.flags.explain(err))
	}
	r.solution = &solution{Noise: result.Noise, Stop: result.Stop, Seconds: time.Since(start).Seconds(), Confidence: result.Confidence}
	r.Notes = append(r.Notes, result.Notes...)
	r.Values = map[string]string{}
	maps.Copy(r.Values, result.Values)
	maps.Copy(r.Values, t.flags.files())
	r.Recipe = t.companions.recipe
	return uninterrupted(func() error { return t.save(doc.After(result), result, j, r) })
}

// readCompanions reads nothing for an input with the layout of the one before.
func (t *taskRun) readCompanions(ctx context.Context, cmd *cobra.Command, layout document.Layout) (err error) {
	if t.companions != nil && t.companions.layout.Equal(layout) {
		return nil
	}
	c := &companions{layout: layout}
	if t.referencePath != "" {
		if c.reference, err = layout.ReadReference(ctx, t.referencePath, t.settings.Task, t.options); err != nil {
			return fmt.Errorf("--reference %w", err)
		}
	}
	if c.settings, err = t.flags.reread(t.settings, layout); err != nil {
		return err
	}
	if wantsJSON(cmd) || t.out.recipe != "" {
		c.recipe = recipeOf(cmd, c.settings)
	}
	t.companions = c
	return nil
}

// save writes the image first, so that a mistake about anything else does not cost the run.
func (t *taskRun) save(doc *document.Document, result *recon.Result, j job, r *report) error {
	if err := j.export(doc, result.Image, r); err != nil {
		return err
	}
	if j.trace != "" {
		if err := document.WriteTrace(j.trace, result.Trace); err != nil {
			return err
		}
		r.wrote("trace", j.trace, nil)
	}
	if j.recipe != "" {
		if err := t.companions.recipe.Save(j.recipe); err != nil {
			return err
		}
		r.wrote("recipe", j.recipe, nil)
	}
	if err := j.saveExtras(doc, result.Grids, r); err != nil || t.companions.reference == nil {
		return err
	}
	psnr, ssim, err := recon.Compare(result.Image, t.companions.reference)
	if err != nil {
		return fmt.Errorf("--reference %s: %w; %s was saved all the same", t.referencePath, err, j.output)
	}
	r.score = &score{psnr, ssim}
	r.say("%s: PSNR %.2f dB, SSIM %.4f", j.output, psnr, ssim)
	return nil
}
