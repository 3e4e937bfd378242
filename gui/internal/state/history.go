package state

import (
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
	Settings  recon.Settings
	Caption   string // Settings in a few words
	Elapsed   time.Duration
	Whole     bool
	Exported  bool
	Picture   *picture.Picture
	Thumbnail image.Image

	tone   picture.Tone
	extras []View
	bytes  int
}

func newRun(source *Source, settings recon.Settings, result *recon.Result, elapsed time.Duration) *Run {
	at := image.Pt(result.Col, result.Row)
	r := &Run{Result: result, Settings: settings, Caption: source.Form(settings).Describe(false), Elapsed: elapsed}
	r.Picture = picture.NewAt(result.Image, result.Frame, at)
	r.Whole = r.Picture.Area.Covers(source.Picture.Area)
	r.tone = picture.Tone{White: max(source.white, source.White(result.Image))}
	r.Thumbnail = picture.Thumbnail(r.Picture, r.tone, thumbnailSide)
	for _, output := range source.Task.Outputs {
		if g := result.Grids[output.Name]; g != nil {
			extra := newExtra(outputKey(output.Name), output.Title, picture.NewAt(picture.Montage(g), result.Frame, at), r.alongside(output.Name))
			if output.Name == phase {
				extra.Tone = picture.Tone{Black: -math.Pi, White: math.Pi}
			}
			if r.has(output.Name) {
				extra.stride = g.Frames / result.Image.Frames
			}
			r.extras, r.bytes = append(r.extras, extra), r.bytes+8*len(g.Im)
		}
	}
	r.bytes += r.Picture.Bytes() + 8*len(result.Image.Im)
	for _, extra := range r.extras {
		r.bytes += extra.Stack[0].Bytes()
	}
	return r
}

// alongside reports whether an output has a value for each of the image's.
func (r *Run) alongside(output string) bool {
	g, m := r.Grids[output], r.Image
	return g != nil && g.Frames == m.Frames && g.Channels == m.Channels && g.Rows == m.Rows && g.Cols == m.Cols
}

// has reports whether the run holds all of an output that there is to its area. The engine may skimp on one that was not asked for.
func (r *Run) has(output string) bool {
	return slices.Contains(r.Settings.Wanted, output) || r.alongside(output) || r.Grids[output] != nil && r.Image.Frames == 1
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
		if form.Same(run.Settings, s.now.Settings) && run.Picture.Area.Covers(area) {
			return run
		}
	}
	return nil
}

// keep adds a run, or puts it in the place of one with its settings.
func (s *State) keep(run *Run) {
	runs := slices.Clone(s.now.Runs)
	if len(runs) == 0 {
		s.now.Tone = run.tone
	}
	switch i := slices.IndexFunc(runs, func(old *Run) bool { return form.Same(old.Settings, run.Settings) }); {
	case i < 0:
		s.counted++
		run.Number, runs = s.counted, append(runs, run)
	case runs[i].Whole && !run.Whole:
		return
	default:
		run.Number, run.Exported, runs[i] = runs[i].Number, runs[i].Exported, run
	}
	s.now.Runs = runs
	if form.Same(run.Settings, s.now.Settings) {
		s.now.Current, s.now.Status = run, run.Title()+" took "+run.Time()
		if !run.Whole {
			s.now.Status += ". Run does the whole image."
		}
	}
	s.evict()
	s.rate()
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
		i := slices.IndexFunc(runs, func(run *Run) bool { return run != s.now.Current && !slices.Contains(s.now.Panes[:], run.Key()) })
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
	if s.now.Current == s.now.Runs[i] {
		s.now.Current = &marked
	}
	s.now.Runs = slices.Clone(s.now.Runs)
	s.now.Runs[i] = &marked
}

// stale reports whether the settings of the moment have yet to give a run.
func (now Snapshot) stale() bool {
	return now.Current == nil || !form.Same(now.Current.Settings, now.Settings)
}

// Finished reports whether the whole input has been run with the settings of the moment.
func (now Snapshot) Finished() bool { return !now.stale() && now.Current.Whole }

// Unsaved reports whether closing would lose the result on the screen, or one that an export is waiting for.
func (now Snapshot) Unsaved() bool {
	return now.Current != nil && (now.Editing || !now.Current.Exported) || now.Exporting && now.Progress != nil
}
