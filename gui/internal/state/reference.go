package state

import (
	"fmt"
	"maps"
	"path/filepath"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

// LoadReference scores the input and every run against a file. Of k-space, that is against its image.
func (s *State) LoadReference(source *Source, path string) {
	s.updateFor(source, func() {
		j := &job{kind: loading, failure: "Could not use the reference "}
		s.start(j, "Loading the reference", func() (func(), error) {
			g, err := source.Layout().ReadReference(j.ctx, path, source.Task.Name, source.origin.answers)
			if err != nil {
				return nil, err
			}
			if _, _, err := recon.Compare(source.Picture.Crop(source.Picture.Area), g); err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			truth := picture.New(g)
			return func() {
				s.reference = truth
				s.now.Reference, s.now.Scores, s.now.Status = s.referenceOf(s.now.Source), nil, "Scored against "+filepath.Base(path)
				s.updateScores()
			}, nil
		})
	})
}

// referenceOf returns the reference that the user loaded, if it has the source's size, else a simulation's, else nil.
func (s *State) referenceOf(source *Source) *picture.Picture {
	if s.reference != nil && s.reference.Area == source.Picture.Area {
		return s.reference
	}
	return source.truth
}

// updateScores brings Scores into line with the pictures that there are.
func (s *State) updateScores() {
	scores, loaded := map[*picture.Picture]string{}, s.reference
	add := func(p *picture.Picture, of *Source) {
		known, begun := s.now.Scores[p]
		if reference := s.referenceOf(of); reference != nil {
			scores[p] = known
			if !begun {
				s.workers.Go(func() { s.publishScore(p, score(p, reference, p.Area), loaded) })
			}
		}
	}
	add(s.now.Source.Picture, s.now.Source)
	for _, run := range s.now.Runs {
		add(run.Picture, run.Source)
	}
	if s.now.Comparison != nil {
		for _, cell := range s.now.Comparison.Cells {
			for _, p := range cell.Stack {
				add(p, s.now.Source)
			}
		}
	}
	s.now.Scores = scores
}

// publishScore drops the score if another reference was loaded meanwhile.
func (s *State) publishScore(p *picture.Picture, text string, loaded *picture.Picture) {
	s.update(func() {
		if _, wanted := s.now.Scores[p]; wanted && s.reference == loaded {
			s.now.Scores = maps.Clone(s.now.Scores)
			s.now.Scores[p] = text
		}
	})
}

// score compares an area that both pictures cover.
func score(p, reference *picture.Picture, area picture.Area) string {
	text, err := catchPanic(func() (string, error) {
		psnr, ssim, err := recon.Compare(p.Crop(area), reference.Crop(area))
		return fmt.Sprintf("PSNR %.2f dB · SSIM %.3f", psnr, ssim), err
	})
	if err != nil {
		return "no score"
	}
	return text
}
