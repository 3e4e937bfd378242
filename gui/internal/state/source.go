package state

import (
	"fmt"
	"slices"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// Source is an open document, as one task sees it.
type Source struct {
	*document.Document
	Task      recon.Entry
	Tasks     []recon.Entry // all that accept the document
	Simulator recon.Entry   // of Task
	Picture   *picture.Picture
	Measured  bool // it is no photograph, and so has no white of its own

	// Simulated holds the settings that made the source, if Simulator did.
	Simulated recon.Settings
	original  *Source         // what it was made from; nil for a sample or a file
	answers   imageio.Options // to the questions that its file raised
	white     float32
	extras    []View
}

// newSource takes the named task if that accepts the document, else the document's own.
func newSource(doc *document.Document, task string) (*Source, error) {
	own := *doc
	own.Input.Memo = &recon.Memo{}
	source := &Source{Document: &own}
	var view *grid.Grid
	for i, entry := range recon.Tasks() {
		g, err := recon.View(doc.Input, entry.Name)
		if err != nil && entry.Name == doc.Task {
			return nil, fmt.Errorf("%s: %w", doc.Name, err)
		}
		if err != nil {
			continue
		}
		source.Tasks = append(source.Tasks, entry)
		if entry.Name == task || entry.Name == doc.Task && view == nil {
			source.Task, source.Simulator, view = withPhase(entry), recon.Simulators()[i], g
		}
	}
	source.Picture, source.white = picture.New(view), doc.White(view)
	source.Measured = view != doc.Input.Data || source.white != 1
	if source.Complex() {
		const floor = -80
		power := picture.New(picture.Decibels(doc.Input.Data, floor))
		source.extras = []View{newExtra("k-space", "k-space, in dB", power, power.Area == source.Picture.Area)}
	}
	return source, nil
}

// Complex reports whether the measurements are complex, as k-space is.
func (s *Source) Complex() bool { return s.Input.Data.Im != nil }

// File returns the path that the source was read or made from, or "" for a sample.
func (s *Source) File() string {
	if s.original != nil {
		return s.original.Path
	}
	return s.Path
}

// Form returns the task's form, filled in from settings.
func (s *Source) Form(settings recon.Settings) *form.Form { return form.New(s.Task, settings) }

// lend returns the source's settings as another document takes them: a region means nothing in a picture of another size.
func (s *Source) lend(settings recon.Settings, to *document.Document) recon.Settings {
	f := s.Form(settings)
	if own, other := s.Input.Data, to.Input.Data; own.Rows != other.Rows || own.Cols != other.Cols {
		for _, field := range f.All() {
			if field.Kind == recon.KindRegion {
				field.Value = field.Default
			}
		}
	}
	return f.Settings()
}

func (s *Source) accepts(task string) bool {
	return slices.ContainsFunc(s.Tasks, func(entry recon.Entry) bool { return entry.Name == task })
}
