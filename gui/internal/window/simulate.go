package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"resolvent/gui/internal/ask"
	"resolvent/gui/internal/controls"
	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
	"resolvent/recon"
)

// undersampling leaves out part of a scan, and answers while its controls move.
type undersampling struct {
	content fyne.CanvasObject
	check   *look.Check // nil for the sample, which has no file to go back to
	panel   *controls.Panel
}

func (w *window) newUndersampling(source *state.Source, previous *undersampling) *undersampling {
	u, f := &undersampling{}, form.New(source.Simulator, source.Simulated)
	if previous != nil {
		u.panel = previous.panel
	}
	if source.File() != "" {
		f.SetScanned()
	}
	if source.FileOffGrid() {
		f.Unused["pattern"], f.Unused["seed"] = "The scan has its own trajectory.", "Nothing is drawn at random."
	}
	u.panel = controls.New(f, controls.Host{Changed: func() { w.state.Simulate(source, f.Settings()) }, AskGrid: w.askGrid, Fold: "More of the sampling"}, u.panel)
	u.content = u.panel.Content
	if source.File() == "" {
		return u
	}
	u.check = look.NewCheck("Undersample, and score against the whole scan", source.Simulated.Task != "", func(on bool) {
		look.SetVisible(u.panel.Content, on)
		if on {
			w.state.Simulate(source, f.Settings())
		} else {
			w.state.Simulate(source, recon.Settings{})
		}
	})
	u.panel.Content.Hidden = !u.check.Checked
	u.content = look.Column(5, u.check, u.panel.Content)
	return u
}

func (w *window) simulationItem() *fyne.MenuItem {
	if source := w.now.Source; source.Complex() {
		return w.item("Undersample", fyne.KeyU, source.File() != "", func() {
			check := w.sidebar.undersampling.check
			check.SetChecked(!check.Checked)
		})
	}
	return w.item("Simulate…", fyne.KeyU, !w.now.Editing, w.askSimulation)
}

func (w *window) askSimulation() {
	source := w.now.Source
	f := form.New(source.Simulator, source.Simulated)
	panel := controls.New(f, controls.Host{Changed: func() {}, AskGrid: w.askGrid}, nil)
	help := look.Hint(source.Simulator.Help + " The result is judged against the picture as it was.")
	ask.Show(w.Canvas(), "Simulate", container.NewVBox(help, panel.Content),
		ask.Cancel, ask.Choice{Label: "Simulate", Do: func() { w.state.Simulate(source, f.Settings()) }})
}
