package recon

import (
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/deblur"
	"resolvent/recon/internal/fringe"
	"resolvent/recon/internal/mri"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/phase"
	"resolvent/recon/internal/task"
)

// tasks is the catalogue. Detect takes the first one that claims an input, else the first that accepts it.
var tasks = []*task.Task{deblur.Task, mri.Task, fringe.Task, phase.Task}

// Tasks describes the tasks and all their settings.
func Tasks() []Entry { return each(param.Entries(tasks), publicEntry) }

// Simulators describes the ways to make test input, one per task.
func Simulators() []Entry { return each(simulators(), publicEntry) }

func simulators() []param.Entry {
	return each(tasks, func(t *task.Task) param.Entry { return t.Simulator })
}

// Simulate makes test input from scene, or from a built-in scene if that is nil.
// The Task of s names one of Simulators. With no values, it gives that simulator's built-in sample.
func Simulate(scene *grid.Grid, s Settings) (*Simulation, error) {
	return SimulateFrom(Input{Data: scene}, s)
}

// SimulateFrom is Simulate for a scene with arrays beside it. Of k-space with a trajectory, it drops readouts.
func SimulateFrom(from Input, s Settings) (*Simulation, error) {
	scene := from.Data
	simulator, err := param.Find(simulators(), s.Task)
	if err != nil {
		return nil, &SettingError{Name: "simulator", Reason: err.Error()}
	}
	values, err := param.Resolve(simulator.Params, s.Values, s.Grids)
	if err == nil && scene != nil {
		err = scene.Check()
	}
	if err != nil {
		return nil, publicError(err)
	}
	t := tasks[slices.IndexFunc(tasks, func(t *task.Task) bool { return t.Simulator.Name == s.Task })]
	var made *task.Simulation
	if t.Thin != nil && scene != nil {
		made, err = t.Thin(from.internal(), values)
	}
	if made == nil && err == nil {
		made, err = t.Simulate(scene, values)
	}
	if err != nil {
		return nil, publicError(err)
	}
	in, settings := made.Input, made.Settings
	return &Simulation{
		Input: Input{Data: in.Data, Camera: in.Camera, Arrays: in.Arrays, Description: in.Description}, Truth: made.Truth,
		Settings: Settings{Task: settings.Task, Values: settings.Values, Grids: settings.Grids},
	}, nil
}

func findTask(name string) (*task.Task, error) {
	if _, err := param.Find(param.Entries(tasks), name); err != nil {
		return nil, &SettingError{Name: "task", Reason: err.Error()}
	}
	return param.Pick(tasks, name, nil), nil
}
