package state

import (
	"fmt"
	"maps"
	"path/filepath"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// LoadReference scores the input and every run against a file. Of k-space, that is against its image.
func (s *State) LoadReference(source *Source, path string) {
	s.updateFor(source, func() {
		j := &job{kind: loading, failure: "Could not use the reference "}
		s.start(j, "Loading the reference", func() (func(), error) {
			truth, err := s.readerFor(j, filepath.Base(path)).read(path, source.answers, "")
			if err != nil {
				return nil, err
			}
			if _, err := score(source.Picture, truth.Picture.Crop(truth.Picture.Area)); err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			return func() {
				s.now.Reference, s.now.Scores, s.now.Status = truth.Picture, nil, "Scored against "+truth.Name
				s.rate()
			}, nil
		})
	})
}

// rate brings Scores into line with the pictures that there are.
func (s *State) rate() {
	source, reference := s.now.Source, s.now.Reference
	if reference == nil {
		return
	}
	pictures := []*picture.Picture{source.Picture}
	for _, run := range s.now.Runs {
		pictures = append(pictures, run.Picture)
	}
	if s.now.Comparison != nil {
		for _, cell := range s.now.Comparison.Cells {
			pictures = append(pictures, cell.Stack...)
		}
	}
	scores := map[*picture.Picture]string{}
	for _, p := range pictures {
		known, begun := s.now.Scores[p]
		if scores[p] = known; !begun {
			s.workers.Go(func() { s.rateOne(p, reference) })
		}
	}
	s.now.Scores = scores
}

// rateOne is for a worker.
func (s *State) rateOne(p, reference *picture.Picture) {
	text, err := guard(func() (string, error) { return score(p, reference.Crop(p.Area)) })
	if err != nil {
		text = "no score"
	}
	s.update(func() {
		if _, wanted := s.now.Scores[p]; wanted && s.now.Reference == reference {
			s.now.Scores = maps.Clone(s.now.Scores)
			s.now.Scores[p] = text
		}
	})
}

func score(p *picture.Picture, truth *grid.Grid) (string, error) {
	psnr, ssim, err := recon.Compare(p.Crop(p.Area), truth)
	return fmt.Sprintf("PSNR %.2f dB · SSIM %.3f", psnr, ssim), err
}
