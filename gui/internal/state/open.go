package state

import (
	"fmt"
	"path/filepath"

	"resolvent/gui/internal/picture"
	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
)

// Source is an open document, ready to be shown.
type Source struct {
	*document.Document
	Picture *picture.Picture
	Preset  *recon.Settings // those of a sample; nil for a file

	white float32 // shared with its results, so that the panes can be compared
}

// Open reads the first of paths. Until that succeeds the current document, its result and its run stay.
func (s *State) Open(paths ...string) {
	if len(paths) == 0 {
		return
	}
	name := filepath.Base(paths[0])
	status := "Opened " + name
	if len(paths) > 1 {
		status += fmt.Sprintf(", the first of %d files", len(paths))
	}
	s.load(name, status, func() (*Source, error) {
		doc, err := document.Open(paths[0], imageio.Options{})
		if err != nil {
			return nil, err
		}
		return newSource(doc, nil)
	})
}

// OpenSample makes the built-in sample of one of recon.Simulators.
func (s *State) OpenSample(simulator recon.Entry) {
	s.load(simulator.Title, "Opened a sample, with the settings that suit it", func() (*Source, error) {
		sample, err := recon.Simulate(nil, recon.Settings{Task: simulator.Name})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", simulator.Title, err)
		}
		return newSource(document.FromSimulation(simulator.Title, sample), &sample.Settings)
	})
}

func (s *State) load(name, status string, read func() (*Source, error)) {
	s.update(func(now *Snapshot) {
		request := s.opening.start()
		now.Opening, now.Problem = name, ""
		s.workers.Go(func() {
			source, err := guard(read)
			s.updateFor(request, func(now *Snapshot) {
				if err != nil {
					now.Opening, now.Problem = "", "Could not open "+err.Error()
					return
				}
				s.run.stop()
				*now = Snapshot{Source: source, Status: status, Exporting: now.Exporting}
			})
		})
	})
}

func newSource(doc *document.Document, preset *recon.Settings) (*Source, error) {
	view, err := recon.View(doc.Input, doc.Task)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", doc.Name, err)
	}
	white := doc.White(view)
	return &Source{Document: doc, Picture: picture.New(view, white), Preset: preset, white: white}, nil
}
