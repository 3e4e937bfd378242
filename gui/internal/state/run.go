package state

import (
	"context"
	"fmt"
	"image"
	"time"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

// Result is a finished run.
type Result struct {
	*recon.Result
	Source   *Source
	Settings recon.Settings
	Picture  *picture.Picture
}

// Progress is a run under way.
type Progress struct {
	Fraction float64
	Stage    string
	Draft    *picture.Picture // the input with the engine's patches painted over it; nil before the first
}

// Run reconstructs source in place of any run under way. It does nothing if source is no longer the open one.
func (s *State) Run(source *Source, settings recon.Settings) {
	s.update(func(now *Snapshot) {
		if source != now.Source {
			return
		}
		request, start := s.run.start(), time.Now()
		now.Progress, now.Problem = &Progress{Stage: "starting"}, ""
		s.workers.Go(func() {
			result, err := guard(func() (*Result, error) { return s.reconstruct(request, source, settings) })
			s.updateFor(request, func(now *Snapshot) {
				now.Progress = nil
				if err != nil {
					now.Status, now.Problem = "", fmt.Sprintf("Could not reconstruct %s: %v", source.Name, err)
					return
				}
				now.Result, now.Exported = result, false
				now.Status = fmt.Sprintf("Finished in %.1f s", time.Since(start).Seconds())
			})
		})
	})
}

func (s *State) reconstruct(request context.Context, source *Source, settings recon.Settings) (*Result, error) {
	var draft *picture.Picture
	result, err := s.engine(request, source.Input, settings, func(p recon.Progress) {
		if p.Patch != nil && request.Err() == nil {
			if draft == nil {
				draft = source.Picture.Clone()
			}
			patch := p.Patch()
			draft.Paint(patch.Image, patch.Frame, image.Pt(patch.Col, patch.Row))
		}
		s.updateFor(request, func(now *Snapshot) { now.Progress = &Progress{p.Fraction, p.Stage, draft} })
	})
	if err != nil {
		return nil, err
	}
	return &Result{Result: result, Source: source, Settings: settings, Picture: picture.New(result.Image, source.white)}, nil
}
