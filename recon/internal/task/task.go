// Package task is what a task must offer to join the catalogue, and what all tasks share.
package task

import (
	"context"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
)

// Task is one kind of reconstruction.
type Task struct {
	param.Entry

	// Accepts returns nil for data of this task's kind, else the reason.
	Accepts func(Input) error
	// Claims, if set, reports whether data are surely meant for this task, though an earlier one would accept them.
	Claims func(Input) bool
	// View returns the input as a picture with the result's shape.
	View func(Input) (*grid.Grid, error)
	// Illustrate, if set, returns a small picture of the named setting, or nil.
	Illustrate func(name string, values param.Values) (*grid.Grid, error)
	Run        func(context.Context, Request) (*Result, error)

	// Simulator describes how test input for this task is made.
	Simulator param.Entry
	// Simulate measures scene, or a built-in one if that is nil.
	Simulate func(scene *grid.Grid, values param.Values) (*Simulation, error)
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

// Input is a measurement. It is never modified.
type Input struct {
	// Data is a picture on a scale of 0 to 1 or in its own units, or centred k-space with one channel per coil.
	Data *grid.Grid
	// Camera marks sRGB-encoded pixels from a camera, whose blur happened in linear light.
	Camera bool
	// Arrays are those stored beside Data, by name; a number is a grid of one value. A task takes the ones it knows,
	// unless the settings hold a grid of that name.
	Arrays map[string]*grid.Grid
	// Memo, if set, keeps what is slow to find out about Data, such as its PSF, from one run to the next.
	Memo *Memo
}

// Settings choose a task and how it is solved.
type Settings struct {
	Task   string
	Values map[string]string     // by parameter name; one left out takes its default
	Grids  map[string]*grid.Grid // by parameter name; a grid overrides a value of the same name
	Trace  bool                  // evaluate the objective after each iteration, which costs time
	Wanted []string              // the task's Outputs that will be saved; one that is costly may otherwise be partial or missing
	Focus  Focus
}

// Focus is the part of the result that is wanted first. The zero value has no preference.
type Focus struct {
	Frame int
	Area  image.Rectangle // x counts columns
	// Only asks for a quick preview of that part: a task may then leave out the rest. Result.Frame, Row and Col say what it did.
	Only bool
}

// Result is a finished reconstruction.
type Result struct {
	Image *grid.Grid
	// Frame, Row and Col are where Image belongs in the whole result. They are zero unless it is a preview.
	Frame, Row, Col int
	// Grids holds what else the run used or found, by name: "psf", "mask", "maps".
	Grids map[string]*grid.Grid
	// Values holds the settings as they were used, with automatic ones decided where one value served the whole input.
	Values map[string]string
	// Noise is the estimated standard deviation of the input's noise, in the input's units.
	Noise float64
	// Notes are sentences for the user: what was assumed or found.
	Notes []string
	// Trace follows the objective of the first frame's first tile.
	Trace []TracePoint
	// Stop says why that solve ended: "converged" or "iterations".
	Stop string
}

// TracePoint is the objective after one iteration.
type TracePoint struct {
	Iteration int     `json:"iteration"`
	Seconds   float64 `json:"seconds"`
	Objective float64 `json:"objective"`
}

// Simulation is test input with its answer.
type Simulation struct {
	Input    Input
	Truth    *grid.Grid // has the shape of a result
	Settings Settings   // reconstructs Input
}
