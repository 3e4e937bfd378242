package state

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"time"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

const (
	maxRuns       = 40
	thumbnailSide = 128
)

// Run is a finished reconstruction of the input, or of a part of it.
type Run struct {
	*recon.Result
	Number    int
	Source    *Source
	Settings  recon.Settings
	Caption   string // Settings in a few words
	Elapsed   time.Duration
	Whole     bool
	Unchanged bool // it is the input
	Exported  bool
	Picture   *picture.Picture
	Thumbnail image.Image

	tone   picture.Tone
	extras []View
	bytes  int
}

func newRun(source *Source, settings recon.Settings, result *recon.Result, elapsed time.Duration) *Run {
	at := image.Pt(result.Col, result.Row)
	r := &Run{Result: result, Source: source, Settings: settings, Caption: source.describe(settings), Elapsed: elapsed}
	r.Picture = picture.NewAt(result.Image, result.Frame, at)
	r.Picture.Project(source.Depth())
	r.Whole = r.Picture.Area.Covers(source.Picture.Area)
	r.tone = picture.Tone{White: max(source.white, source.whiteOf(r.Picture))}
	r.Unchanged = r.Picture.Repeats(source.Picture)
	area := r.Picture.Area
	all := picture.Viewport{Bounds: area.Rectangle, Frame: min(max(source.Middle(), area.Frame), area.Frame+area.Frames-1), Aspect: source.Aspect}
	r.Thumbnail = picture.Thumbnail(all, picture.Stack{r.Picture}, picture.Look{Tone: r.tone}, thumbnailSide)
	for _, output := range source.Task.Outputs {
		if g := result.Grids[output.Name]; g != nil {
			if r.isSpec(output.Name) {
				g = g.Frame(g.Frames / 2) // of a volume's PSF, the plane in focus
			}
			extra := newExtra(outputKey(output.Name), output.Title, picture.NewAt(picture.Montage(g), result.Frame, at), r.matchesImage(output.Name))
			if output.Name == phase {
				extra.Tone = picture.Tone{Black: -math.Pi, White: math.Pi}
			}
			if r.has(output.Name) {
				extra.stride = g.Frames / result.Image.Frames
			}
			r.extras, r.bytes = append(r.extras, extra), r.bytes+8*len(g.Im)
		}
	}
	r.bytes += source.bytes() + r.Picture.Bytes() + 8*len(result.Image.Im)
	for _, extra := range r.extras {
		r.bytes += extra.Stack[0].Bytes()
	}
	return r
}

// describe puts a run's choice into a few words.
func (s *Source) describe(settings recon.Settings) string {
	words := s.Form(settings).Changes(false)
	if s.Task.Name != s.Document.Task {
		words = join(s.Task.Title, words)
	}
	if s.Simulated.Task != "" {
		words = join(form.New(s.Simulator, s.Simulated).Changes(s.File() != ""), words)
	}
	return cmp.Or(words, form.Untouched)
}

// Solved reports whether the regularizer and the algorithm had a part in the run. They have none in a scan without gaps.
func (r *Run) Solved() bool {
	return !r.Unchanged && (!r.Source.Complex() || !r.Settings.Trace || len(r.Trace) > 0)
}

// Choice returns the one that gave the run.
func (r *Run) Choice() Choice {
	settings := r.Settings
	settings.Wanted, settings.Trace = nil, false
	return Choice{r.Source.Simulated, settings}
}

// matchesImage reports whether an output has a value for each of the image's.
func (r *Run) matchesImage(output string) bool {
	g, m := r.Grids[output], r.Image
	return g != nil && g.Frames == m.Frames && g.Channels == m.Channels && g.Rows == m.Rows && g.Cols == m.Cols
}

// has reports whether the run holds all of an output that there is to its area. Of one that was not asked for, the engine may keep only a part.
func (r *Run) has(output string) bool {
	return slices.Contains(r.Settings.Wanted, output) || r.matchesImage(output) || r.Grids[output] != nil && (r.Image.Frames == 1 || r.isSpec(output))
}

// isSpec reports whether an output is what a setting describes, such as the PSF. All frames share that.
func (r *Run) isSpec(output string) bool {
	return slices.ContainsFunc(r.Source.Task.Params, func(p recon.Param) bool { return p.Kind == recon.KindSpec && p.Name == output })
}

// Title names the run.
func (r *Run) Title() string {
	if r.Whole {
		return fmt.Sprintf("Run %d", r.Number)
	}
	return fmt.Sprintf("Preview %d", r.Number)
}

// Time says how long the run took.
func (r *Run) Time() string {
	if r.Elapsed < time.Second {
		return fmt.Sprintf("%.2f s", r.Elapsed.Seconds())
	}
	return fmt.Sprintf("%.1f s", r.Elapsed.Seconds())
}

// Key is the run's name among the views.
func (r *Run) Key() string { return fmt.Sprint("run ", r.Number) }

// find returns the run that covers an area with the settings of the moment, or nil.
func (s *State) find(area picture.Area) *Run {
	for _, run := range s.now.Runs {
		if s.now.fits(run) && run.Picture.Area.Covers(area) {
			return run
		}
	}
	return nil
}

// keep adds a run, or puts it in the place of one with its settings.
func (s *State) keep(run *Run) {
	runs := slices.Clone(s.now.Runs)
	if task := run.Source.Task.Name; s.tones[task] == (picture.Tone{}) {
		s.tones[task] = run.tone
		s.now.Tone = cmp.Or(s.tones[s.now.Settings.Task], s.now.Tone)
	}
	switch i := slices.IndexFunc(runs, func(old *Run) bool { return old.Choice().same(run.Choice()) }); {
	case i < 0:
		s.counted++
		run.Number, runs = s.counted, append(runs, run)
	case runs[i].Whole && !run.Whole:
		return
	default:
		run.Number, run.Exported, runs[i] = runs[i].Number, runs[i].Exported, run
	}
	s.now.Runs = runs
	if s.now.fits(run) {
		s.now.shown, s.now.Status = run.Number, run.Title()+" took "+run.Time()
		if !run.Whole {
			s.now.Status += ". Run does the whole image."
		}
	}
	s.evict()
	s.updateScores()
	if run.Whole {
		s.preview()
	}
}

// evict drops the oldest runs that are in no pane, until the rest are within bounds.
func (s *State) evict() {
	runs, bytes := s.now.Runs, 0
	for _, run := range runs {
		bytes += run.bytes
	}
	for bytes > s.memory || len(runs) > maxRuns {
		i := slices.IndexFunc(runs, func(run *Run) bool { return run.Number != s.now.shown && !slices.Contains(s.now.Panes[:], run.Key()) })
		if i < 0 {
			break
		}
		bytes -= runs[i].bytes
		runs = slices.Delete(runs, i, i+1)
	}
	s.now.Runs = runs
}

// markExported replaces a run with a copy, as earlier snapshots still refer to it.
func (s *State) markExported(run *Run) {
	i := slices.IndexFunc(s.now.Runs, func(kept *Run) bool { return kept.Result == run.Result })
	if i < 0 {
		return
	}
	marked := *s.now.Runs[i]
	marked.Exported = true
	s.now.Runs = slices.Clone(s.now.Runs)
	s.now.Runs[i] = &marked
}

// Current returns the run that is shown, which is the last that had the choice of the moment, or nil.
func (now Snapshot) Current() *Run {
	if i := slices.IndexFunc(now.Runs, func(run *Run) bool { return run.Number == now.shown }); i >= 0 {
		return now.Runs[i]
	}
	return nil
}

// fits reports whether a run, which may be nil, has the choice of the moment.
func (now Snapshot) fits(run *Run) bool { return run != nil && run.Choice().same(now.choice()) }

// stale reports whether the choice of the moment has yet to give a run.
func (now Snapshot) stale() bool { return now.deriving || !now.fits(now.Current()) }

// Fresh returns the run that is shown, unless it is out of date.
func (now Snapshot) Fresh() *Run {
	if now.stale() {
		return nil
	}
	return now.Current()
}

// Finished reports whether the whole input has been run with the choice of the moment.
func (now Snapshot) Finished() bool { return !now.stale() && now.Current().Whole }
