// Package task is what a task must offer to join the catalogue, and what all tasks share.
package task

import (
	"context"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
)

// Task is one kind of reconstruction.
type Task struct {
	param.Entry

	// Accepts returns nil for data of this task's kind, else the reason.
	Accepts func(Input) error
	// Claims, if set, reports whether data are surely meant for this task, though an earlier one would accept them.
	Claims func(Input) bool
	// Check, if set, returns the error that Run would give for the settings on any input.
	Check func(param.Values) error
	// View returns the input as a picture with the result's shape.
	View func(Input) (*grid.Grid, error)
	// Illustrate, if set, returns a small picture of the named setting, or nil.
	Illustrate func(name string, values param.Values) (*grid.Grid, error)
	Run        func(context.Context, Request) (*Result, error)

	// Simulator describes how test input for this task is made.
	Simulator param.Entry
	// Simulate measures scene, or a built-in one if that is nil.
	Simulate func(scene *grid.Grid, values param.Values) (*Simulation, error)
	// Thin, if set, leaves out part of a measurement that needs its arrays. It returns nil for one that Simulate can take.
	Thin func(in Input, values param.Values) (*Simulation, error)
}

// Request is one run of a task, with its settings checked.
type Request struct {
	Input
	Values   param.Values
	Trace    bool
	Wanted   []string
	Focus    Focus // within the input's frames
	Reporter *Reporter
}

// Tracer returns solve.Loop's Trace for one of a run's solves. Only the first is traced, and only on request.
func (r Request) Tracer(first bool) func([]solve.TracePoint) {
	if !r.Trace || !first {
		return nil
	}
	return r.Reporter.shareTrace
}

// The types below mirror those of package recon, which documents them. They are declared twice so that go doc can show them there.

// Input is a measurement.
type Input struct {
	Data        *grid.Grid
	Camera      bool
	Arrays      map[string]*grid.Grid
	Memo        *Memo
	Description grid.Description
	Expendable  bool
}

// Settings choose a task and how it is solved.
type Settings struct {
	Task   string
	Values map[string]string
	Grids  map[string]*grid.Grid
}

// Focus is the part of the result that is wanted first.
type Focus struct {
	Frame int
	Area  image.Rectangle
	Only  bool
}

// Result is a finished reconstruction.
type Result struct {
	Image           *grid.Grid
	Frame, Row, Col int
	Grids           map[string]*grid.Grid
	Values          map[string]string
	Noise           float64
	Notes           []string
	Confidence      *Confidence
	solve.Outcome
}

// Confidence is how sure a run is of what it found.
type Confidence struct {
	Value           float64
	Summary, Advice string
}

// Simulation is test input with its answer.
type Simulation struct {
	Input    Input
	Truth    *grid.Grid
	Settings Settings
}
