package window

import (
	"fyne.io/fyne/v2/container"

	"resolvent/gui/internal/ask"
	"resolvent/gui/internal/controls"
	"resolvent/gui/internal/form"
	"resolvent/gui/internal/look"
)

// simulation names what the task's simulator does to the open document.
func (w *window) simulation() string {
	if w.now.Source.Complex() {
		return "Undersample"
	}
	return "Simulate"
}

func (w *window) askSimulation() {
	source := w.now.Source
	f := form.New(source.Simulator, source.Simulated)
	panel := controls.New(f, controls.Host{Changed: func() {}, AskGrid: w.askGrid}, nil)
	help := look.Hint(source.Simulator.Help + " The result is judged against the picture as it was.")
	if source.Complex() {
		help.Text = "Leave out part of a full scan. The result is judged against the image of the whole."
	}
	ask.Show(w.Canvas(), w.simulation(), container.NewVBox(help, panel.Content),
		ask.Cancel, ask.Choice{Label: w.simulation(), Do: func() { w.state.Simulate(source, f.Settings()) }})
}
