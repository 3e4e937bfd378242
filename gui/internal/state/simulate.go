package state

import (
	"fmt"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/internal/document"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// OpenSample makes the built-in sample of one of recon.Simulators.
func (s *State) OpenSample(simulator recon.Entry) {
	s.load(simulator.Title, func(reader, Snapshot) (opened, error) {
		o, err := simulate(simulator.Title, nil, recon.Settings{Task: simulator.Name})
		o.files = []File{}
		return o, err
	})
}

// Simulate measures the open file anew with settings for its Simulator, and makes it the reference.
// It always starts from the file or the built-in scene, not from an earlier simulation.
func (s *State) Simulate(source *Source, settings recon.Settings) {
	s.load(source.Name, func(_ reader, before Snapshot) (o opened, err error) {
		switch {
		case source.original != nil:
			o, err = simulate(source.Name, source.original, settings)
		case source.Path == "":
			o, err = simulate(source.Name, nil, settings)
		default:
			o, err = simulate(document.Stem(source.Name)+"-simulated", source, settings)
		}
		if len(o.settings.Values)+len(o.settings.Grids) == 0 {
			o.settings = before.Settings
		}
		return o, err
	})
}

func simulate(name string, original *Source, settings recon.Settings) (opened, error) {
	var scene *grid.Grid
	if original != nil {
		scene = original.Input.Data
	}
	simulation, err := recon.Simulate(scene, settings)
	if err != nil {
		return opened{}, fmt.Errorf("%s: %w", name, err)
	}
	source, err := newSource(document.FromSimulation(name, simulation), "")
	if err != nil {
		return opened{}, err
	}
	source.original, source.Simulated = original, form.New(source.Simulator, settings).Settings()
	if original != nil {
		source.Aspect = original.Aspect
		if share := measured(scene); share < 0.9 {
			source.Notes = append(source.Notes, fmt.Sprintf("The file itself holds only %.0f%% of k-space, so the reference has gaps too, and the scores may mislead.", 100*share))
		}
	}
	return opened{source: source, settings: simulation.Settings, reference: picture.New(simulation.Truth)}, nil
}

// measured returns the share of k-space that is not zero. A picture is all there.
func measured(g *grid.Grid) float64 {
	missing := 0
	for i, im := range g.Im {
		if im == 0 && g.Re[i] == 0 {
			missing++
		}
	}
	return 1 - float64(missing)/float64(len(g.Re))
}
