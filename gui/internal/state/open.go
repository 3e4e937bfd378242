package state

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"resolvent/gui/internal/picture"
	"resolvent/internal/document"
	"resolvent/internal/recipe"
	imageio "resolvent/io"
	"resolvent/recon"
)

// opened is what takes the place of the open document.
type opened struct {
	path     string // empty if it was not read from a file
	source   *Source
	settings recon.Settings // used if they are for the source's task
	files    []File         // nil keeps the list
	problem  error          // of a file that was passed over

	trajectories trajectories
}

// Open lists paths, and the files in those that are folders, and starts on the first that can be read.
// Until then the current document, its runs and its work stay. A recipe is applied to the current document.
func (s *State) Open(paths ...string) {
	if len(paths) == 0 {
		return
	}
	if len(paths) == 1 && strings.EqualFold(filepath.Ext(paths[0]), recipe.Extension) {
		s.LoadRecipe(paths[0])
		return
	}
	s.load(filepath.Base(paths[0]), func(r reader, _ Snapshot) (o opened, err error) {
		if o.files, err = list(paths); err != nil {
			return o, err
		}
		if o.files, o.trajectories, err = splitTrajectories(o.files); err != nil {
			return o, err
		}
		r.trajectories = o.trajectories
		for i, file := range o.files {
			o.path = file.Path
			if o.source, err = r.read(file.Path, imageio.Options{}, ""); err == nil || document.Ambiguity(err) != nil {
				return o, err
			}
			o.files[i].Problem = message(err)
			if o.problem == nil {
				o.problem = err
			}
		}
		return o, o.problem
	})
}

// Select opens a file of the list, with the settings of the moment.
func (s *State) Select(path string) {
	s.load(filepath.Base(path), func(r reader, before Snapshot) (opened, error) {
		r.trajectories = before.Source.origin.trajectories
		source, err := r.read(path, before.Source.origin.answers, before.Settings.Task)
		if err != nil && document.Ambiguity(err) == nil && r.ctx.Err() == nil {
			s.update(func() { s.record(File{Path: path, Problem: message(err)}, Choice{}) })
		}
		o := opened{path: path, source: source, settings: before.Settings, trajectories: r.trajectories}
		if err == nil {
			o.settings = before.Source.settingsFor(o.settings, source.Document)
		}
		return o, err
	})
}

// OpenToEdit opens a file that Save can replace. It returns once that is known.
func (s *State) OpenToEdit(path string) error {
	source, err := reader{ctx: context.Background()}.read(path, imageio.Options{}, "")
	if err == nil {
		err = source.CheckReplace()
	}
	if err == nil {
		s.update(func() {
			s.now.Editing = true
			s.show(opened{source: source})
		})
	}
	return err
}

func (s *State) load(name string, work func(r reader, before Snapshot) (opened, error)) {
	s.update(func() {
		s.abandon(is(opening))
		before, j := s.now, &job{kind: opening, failure: "Could not open "}
		s.start(j, "Opening "+name, func() (func(), error) {
			o, err := work(s.readerFor(j, name), before)
			if before.Editing {
				return nil, fmt.Errorf("%s: this window is editing %s for another program", name, before.Source.Name)
			}
			finish := func() { s.showOrAsk(o) }
			if asked := document.Ambiguity(err); asked != nil {
				finish, err = func() { s.now.Question = &Question{asked, filepath.Base(o.path), o} }, nil
			}
			return finish, err
		})
	})
}

// show replaces the document and all that belongs to it, and starts on the new one.
func (s *State) show(o opened) {
	s.abandon(is(loading, deriving, previewing, running, comparing))
	if o.files == nil {
		o.files = s.now.Files
	}
	if o.settings.Task != o.source.Task.Name {
		o.settings = recon.Settings{}
	}
	s.now = Snapshot{Files: o.files, Revision: s.now.Revision, Summary: s.now.Summary, Editing: s.now.Editing, Status: "Opened " + o.source.Name}
	s.perDocument = perDocument{tones: map[string]picture.Tone{}}
	s.setCurrent(o.source, o.settings, byCommand)
	s.now.initial = s.now.choice()
	if s.now.Refusal == "" {
		s.launch(running, s.visible)
	}
	if o.problem != nil {
		s.now.Problem = "Could not open " + message(o.problem)
	}
}

// reader opens files for a job, which it keeps informed and which can cancel it.
type reader struct {
	ctx      context.Context
	progress func(fraction float64, stage string)
	// answering is set where the answers were given for this very file.
	answering    bool
	trajectories trajectories
}

func (s *State) readerFor(j *job, name string) reader {
	return reader{ctx: j.ctx, progress: func(fraction float64, stage string) {
		s.during(j, func() { j.advance(fraction, "Opening "+name+": "+stage) })
	}}
}

func (r reader) read(path string, answers imageio.Options, task string) (*Source, error) {
	doc, err := r.openLike(path, answers)
	if err != nil {
		return nil, err
	}
	return (&origin{name: doc.Name, file: doc, answers: answers, trajectories: r.trajectories}).newSource(doc, task)
}

// openLike uses the answers only if the file raises a question, as they may have been given for another of its list.
func (r reader) openLike(path string, answers imageio.Options) (*document.Document, error) {
	doc, err := r.open(path, imageio.Options{})
	if document.Ambiguity(err) == nil || answers == (imageio.Options{}) {
		return doc, err
	}
	doc, answered := r.open(path, answers)
	if answered != nil && document.Ambiguity(answered) == nil && !r.answering {
		return nil, err // the answers do not suit this file, whose question stands
	}
	return doc, answered
}
