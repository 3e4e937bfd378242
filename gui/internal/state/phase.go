package state

import (
	"maps"
	"slices"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// phase is an output that the window adds to a task that can keep it, so that looking at it changes no setting.
const phase = "phase"

func withPhase(task recon.Entry) recon.Entry {
	if slices.ContainsFunc(task.Params, func(p recon.Param) bool { return p.Name == form.Complex }) {
		task.Outputs = append(slices.Clip(task.Outputs), recon.Entry{Name: phase, Title: "Phase"})
	}
	return task
}

// askForPhase puts a wish for the phase in the engine's terms.
func askForPhase(s recon.Settings) recon.Settings {
	if slices.Contains(s.Wanted, phase) {
		s.Wanted = slices.DeleteFunc(slices.Clone(s.Wanted), func(name string) bool { return name == phase })
		s.Values = maps.Clone(s.Values)
		s.Values[form.Complex] = "true"
	}
	return s
}

// splitPhase makes an output of a complex image's phase, and leaves the image as the user's settings have it.
func splitPhase(result *recon.Result, s recon.Settings) {
	if result.Image.Im == nil {
		return
	}
	grids := map[string]*grid.Grid{phase: picture.Phase(result.Image)}
	maps.Copy(grids, result.Grids)
	result.Grids = grids
	if s.Values[form.Complex] == "false" {
		result.Image = picture.Magnitude(result.Image)
	}
}
