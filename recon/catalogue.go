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
func Tasks() []Entry {
	return describe(func(t *task.Task) Entry { return t.Entry })
}

// Simulators describes the ways to make test input, one per task.
func Simulators() []Entry {
	return describe(func(t *task.Task) Entry { return t.Simulator })
}

// Simulate makes test input from scene, or from a built-in scene if that is nil.
// The Task of s names one of Simulators. With no values, it gives that simulator's built-in sample.
func Simulate(scene *grid.Grid, s Settings) (*Simulation, error) {
	simulator, err := param.Find(Simulators(), s.Task)
	if err != nil {
		return nil, &SettingError{Name: "simulator", Reason: err.Error()}
	}
	values, err := param.Resolve(simulator.Params, s.Values, s.Grids)
	if err != nil {
		return nil, err
	}
	if scene != nil {
		if err := scene.Check(); err != nil {
			return nil, err
		}
	}
	i := slices.IndexFunc(tasks, func(t *task.Task) bool { return t.Simulator.Name == s.Task })
	return tasks[i].Simulate(scene, values)
}

func findTask(name string) (*task.Task, error) {
	if _, err := param.Find(Tasks(), name); err != nil {
		return nil, &SettingError{Name: "task", Reason: err.Error()}
	}
	return tasks[slices.IndexFunc(tasks, func(t *task.Task) bool { return t.Name == name })], nil
}

func describe(entry func(*task.Task) Entry) []Entry {
	entries := make([]Entry, len(tasks))
	for i, t := range tasks {
		entries[i] = entry(t)
	}
	return clone(entries)
}

// clone keeps callers from changing the catalogue.
func clone(entries []Entry) []Entry {
	entries = slices.Clone(entries)
	for i := range entries {
		params := slices.Clone(entries[i].Params)
		for j := range params {
			params[j].Choices = clone(params[j].Choices)
		}
		entries[i].Params, entries[i].Outputs = params, clone(entries[i].Outputs)
	}
	return entries
}
