package state

import (
	"cmp"
	"fmt"
	"slices"

	"resolvent/gui/internal/form"
	"resolvent/gui/internal/picture"
	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// origin is what the user opened. Another task or a simulation makes another Source of it.
type origin struct {
	name    string
	file    *document.Document // nil for a sample
	answers imageio.Options    // to the questions that the file raised

	trajectories trajectories
	memo         recon.Memo // of the file, for its simulations
}

// Source is an open document, as one task sees it.
type Source struct {
	*document.Document
	Task      recon.Entry
	Tasks     []recon.Entry // all that accept the document
	Simulator recon.Entry   // of Task
	Picture   *picture.Picture
	Levels    []picture.Levels // of Picture
	Measured  bool             // it is no photograph, and so has no white of its own

	// Simulated holds the settings that made the source. It has no Task if the source is the file as it was read.
	Simulated recon.Settings
	given     recon.Settings   // those that it begins with: a simulation's own, or a microscope
	truth     *picture.Picture // of that simulation

	origin *origin
	white  float32
	extras []View
}

// newSource takes the named task if that accepts the document, else the document's own.
func (o *origin) newSource(doc *document.Document, task string) (*Source, error) {
	own := *doc
	own.Input.Memo = &recon.Memo{}
	source := &Source{Document: &own, origin: o}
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
	source.setPicture(view)
	source.presetOptics()
	if source.Complex() {
		const floor = -80
		source.fitSettings()
		power := picture.New(picture.Decibels(doc.Input.Data, floor))
		source.extras = append(source.trajectoryViews(), newExtra("k-space", "k-space, in dB", power, power.Area == source.Picture.Area))
	}
	return source, nil
}

// Like reports whether two sources are of one opened document and one task. They may differ in their simulation, and be nil.
func (s *Source) Like(other *Source) bool {
	return s != nil && other != nil && s.origin == other.origin && s.Task.Name == other.Task.Name
}

// Complex reports whether the measurements are complex, as k-space is.
func (s *Source) Complex() bool { return s.Input.Data.Im != nil }

// File returns the path that the source was read or made from, or "" for a sample.
func (s *Source) File() string {
	if s.origin.file == nil {
		return ""
	}
	return s.origin.file.Path
}

// Form returns the task's form, filled in from settings.
func (s *Source) Form(settings recon.Settings) *form.Form {
	f := form.New(s.Task, settings)
	f.FromFile = s.Optics()
	if s.Input.Data != nil && s.Input.Data.Frames == 1 {
		f.FromFile["step"] = cmp.Or(f.FromFile["step"], "0")
	}
	return f
}

// settingsFor returns the source's settings as they apply to a document: a region only holds for pictures of its size,
// and a mask only for its own.
func (s *Source) settingsFor(settings recon.Settings, to *document.Document) recon.Settings {
	f := s.Form(settings)
	if own, other := s.Input.Data, to.Input.Data; own.Rows != other.Rows || own.Cols != other.Cols {
		for _, field := range f.All() {
			if field.Kind == recon.KindRegion {
				field.Value = field.Default
			}
		}
	}
	if mask := f.Mask(); mask != nil && to.Path != s.Path {
		mask.Grid = nil
	}
	return f.Settings()
}

func (s *Source) accepts(task string) bool {
	return slices.ContainsFunc(s.Tasks, func(entry recon.Entry) bool { return entry.Name == task })
}

// bytes returns the memory that a run holds on to by referring to the source.
func (s *Source) bytes() int {
	if s.truth == nil {
		return 0
	}
	return 4*(len(s.Input.Data.Re)+len(s.Input.Data.Im)) + s.Picture.Bytes() + s.truth.Bytes()
}
