package state

import (
	"context"
	"errors"
	"image"
	"slices"
	"strings"
	"time"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

// smallFrame is the number of pixels up to which a preview does the whole frame, so that panning needs no other.
const smallFrame = 320_000

// smallVolume is the number of voxels up to which the slab for one plane would take about as long as all of them.
const smallVolume = 2_000_000

// SetVisibleArea tells the state what is on the screen, which it computes if no run has.
func (s *State) SetVisibleArea(source *Source, visible picture.Area) {
	s.updateFor(source, func() {
		if s.now.Source.Picture.Area.Covers(visible) && !visible.Empty() {
			s.visible = visible
			s.preview()
		}
	})
}

// Run reconstructs the whole input, the visible part first, unless that is done or under way.
func (s *State) Run(source *Source) {
	s.updateFor(source, func() {
		if s.now.Refusal != "" {
			return
		}
		s.endComparison()
		s.dropWanted()
		s.now.Panes[1], s.now.stopped, s.now.failed = Result, false, false
		if run, _ := s.whole(); run != nil {
			s.now.shown, s.now.Status = run.Number, run.Title()+" already has these settings"
		} else {
			s.abandon(is(previewing))
		}
	})
}

// whole returns the run of the whole input with the settings of the moment, or else the job that will give it.
func (s *State) whole() (*Run, *job) {
	if run := s.find(s.now.Source.Picture.Area); run != nil {
		return run, nil
	}
	if i := slices.IndexFunc(s.jobs, func(j *job) bool { return j.kind == running && s.isCurrent(j) }); i >= 0 {
		return nil, s.jobs[i]
	}
	s.abandon(is(previewing))
	return nil, s.launch(running, s.visible)
}

// preview sees to it that the visible area is, or will be, shown with the settings of the moment.
func (s *State) preview() {
	if s.now.Refusal != "" || s.now.Comparison != nil || s.first(deriving) != nil {
		return
	}
	if run := s.find(s.visible); run != nil {
		if run.Number != s.now.shown {
			s.now.shown, s.now.Status = run.Number, "Back to "+strings.ToLower(run.Title())
		}
		s.abandon(is(previewing))
		return
	}
	all, wanted := s.now.Source.Picture.Area, s.visible
	if all.Pixels() <= max(smallFrame, wanted.Pixels()*5/4) {
		wanted.Rectangle = all.Rectangle
	}
	if s.now.Source.Depth() > 0 && all.Pixels()*all.Frames <= smallVolume {
		wanted = all
	}
	served := slices.ContainsFunc(s.jobs, func(j *job) bool { return s.isCurrent(j) && j.serves(s.visible, wanted == all) })
	if served || s.now.failed || s.now.stopped && wanted == all {
		return
	}
	s.abandon(is(previewing))
	if wanted == all {
		s.launch(running, s.visible)
	} else {
		s.launch(previewing, wanted)
	}
}

// serves reports whether another job would not show an area sooner than j.
func (j *job) serves(visible picture.Area, needsAll bool) bool {
	if j.kind == previewing {
		return j.focus.Covers(visible)
	}
	drawn := 0
	for _, draft := range j.drafts {
		if shared := (picture.Area{Rectangle: draft.Area.Intersect(visible.Rectangle)}); draft.Area.Frame == visible.Frame {
			drawn += shared.Pixels()
		}
	}
	// Before its first draft it is estimating the blur and the noise, which a second job would have to repeat.
	return needsAll || j.focus == visible || len(j.drafts) == 0 || drawn >= visible.Pixels()
}

func (s *State) launch(k kind, focus picture.Area, outputs ...string) *job {
	source := s.now.Source
	j := &job{kind: k, failure: "Could not reconstruct " + source.Name + ". ", source: source, settings: s.now.Settings, focus: focus}
	j.settings.Wanted = slices.Concat(outputs, s.now.shownOutputs())
	// The objective would take a third of the time in which a preview has to answer.
	j.settings.Trace = k == running || focus.Rectangle == source.Picture.Area.Rectangle
	s.start(j, "Starting", func() (func(), error) {
		select { // a slider sends many edits, and a run cannot stop at once
		case <-time.After(s.settle):
		case <-j.ctx.Done():
			return nil, j.ctx.Err()
		}
		run, err := s.reconstruct(j.ctx, source, j.settings, focus, k == previewing, func(p recon.Progress) { s.draft(j, p) })
		return func() {
			j.result = run
			if source.origin == s.now.Source.origin {
				s.keep(run)
			}
		}, err
	})
	return j
}

func (s *State) draft(j *job, p recon.Progress) {
	var draft *picture.Picture
	if p.Patch != nil && j.ctx.Err() == nil {
		patch := p.Patch()
		draft = picture.NewAt(patch.Image, patch.Frame, image.Pt(patch.Col, patch.Row))
	}
	s.during(j, func() {
		j.advance(p.Fraction, p.Stage)
		j.trace = p.Trace
		if draft == nil {
			return
		}
		first := len(j.drafts) == 0
		j.drafts = append(slices.DeleteFunc(j.drafts, func(old *picture.Picture) bool { return draft.Area.Covers(old.Area) }), draft)
		if first && s.isCurrent(j) {
			s.preview() // the user may have looked elsewhere meanwhile
		}
	})
}

// reconstruct runs the engine, and so must not be called within update.
func (s *State) reconstruct(ctx context.Context, source *Source, settings recon.Settings, focus picture.Area, only bool, progress func(recon.Progress)) (*Run, error) {
	asked, start := askForPhase(settings), time.Now()
	asked.Focus = recon.Focus{Frame: focus.Frame, Area: focus.Rectangle, Only: only}
	result, err := s.engine(ctx, source.Input, asked, progress)
	if err != nil {
		return nil, errors.New(source.Form(settings).Explain(err))
	}
	splitPhase(result, settings)
	return newRun(source, settings, result, time.Since(start)), nil
}
