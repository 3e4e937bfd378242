package state

import (
	"fmt"
	"slices"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/internal/document"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// OpenSample makes the built-in sample of one of recon.Simulators.
func (s *State) OpenSample(simulator recon.Entry) {
	s.load(simulator.Title, func(reader, Snapshot) (opened, error) {
		source, err := (&origin{name: simulator.Title}).derive(Choice{Simulation: form.New(simulator, recon.Settings{}).Settings()})
		if err != nil {
			return opened{}, err
		}
		return opened{source: source, settings: source.given, files: []File{}}, nil
	})
}

// Simulate measures the open file or the built-in scene anew, with settings for the source's Simulator, and makes it the reference.
// Settings with no Task go back to the file.
func (s *State) Simulate(source *Source, simulation recon.Settings) {
	s.updateFor(source, func() {
		if simulation.Task == "" {
			simulation = recon.Settings{}
		} else {
			simulation = form.New(source.Simulator, simulation).Settings()
		}
		// Undersampling leaves the settings alone. Any other simulation brings its own, such as its blur.
		if source.Complex() {
			s.decide(Choice{simulation, s.wanted().Settings}, byControls)
		} else {
			s.decide(Choice{simulation, recon.Settings{Task: source.Task.Name}}, byCommand)
		}
	})
}

// derive makes the source that a choice is about. It is slow, and must not be called within update.
func (o *origin) derive(c Choice) (*Source, error) {
	if c.Simulation.Task == "" {
		return o.newSource(o.file, c.Settings.Task)
	}
	var scene recon.Input
	name := o.name
	if o.file != nil {
		scene, name = o.file.Input, document.Stem(name)+"-simulated"
		scene.Memo = &o.memo
	}
	simulation, err := recon.SimulateFrom(scene, c.Simulation)
	if err != nil {
		return nil, fmt.Errorf("%s: %s", o.name, simulatorForm(c.Simulation).Explain(err))
	}
	source, err := o.newSource(document.FromSimulation(name, simulation), c.Settings.Task)
	if err != nil {
		return nil, err
	}
	source.Simulated, source.given, source.truth = c.Simulation, simulation.Settings, picture.New(simulation.Truth)
	if o.file != nil {
		source.Aspect = o.file.Aspect
		if trajectoryOf(o.file) != nil {
			source.Notes = append(source.Notes, "The reference is the reconstruction from all readouts, and no independent truth.")
		} else if share := sampledShare(scene.Data); share < 0.9 {
			source.Notes = append(source.Notes, fmt.Sprintf("The file itself holds only %.0f%% of k-space, so the reference has gaps too, and the scores may mislead.", 100*share))
		}
	}
	return source, nil
}

func simulatorForm(simulation recon.Settings) *form.Form {
	all := recon.Simulators()
	return form.New(all[slices.IndexFunc(all, func(e recon.Entry) bool { return e.Name == simulation.Task })], simulation)
}

// sampledShare returns the share of k-space that is not zero. A picture is all there.
func sampledShare(g *grid.Grid) float64 {
	missing := 0
	for i, im := range g.Im {
		if im == 0 && g.Re[i] == 0 {
			missing++
		}
	}
	return 1 - float64(missing)/float64(len(g.Re))
}
