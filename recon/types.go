package recon

import (
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/task"
)

// Input is a measurement. It is never modified, unless it is Expendable.
type Input struct {
	// Data is a picture on a scale of 0 to 1 or in its own units, or centred k-space with one channel per coil.
	Data *grid.Grid
	// Camera marks pixels from a camera, whose blur happened in linear light.
	// They are encoded as sRGB, unless Description gives another curve.
	Camera bool
	// Arrays are those stored beside Data, by name; a number is a grid of one value. A task takes the ones it knows,
	// unless the settings hold a grid of that name.
	Arrays map[string]*grid.Grid
	// Memo, if set, keeps what is slow to find out about Data, such as its PSF, from one run to the next.
	Memo *Memo
	// Description says what Data stands for, as far as that is known.
	Description grid.Description
	// Expendable lets Run keep its result in the memory of Data, whose values are then lost, even if the run fails.
	Expendable bool
}

// Memo keeps estimates between runs on one Input. The zero value is ready, and it is safe for concurrent use.
type Memo struct{ memo task.Memo }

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
	// Values holds the settings as they were used, with nothing left automatic. Where frames differ, semicolons part
	// their values. As the Values of Settings, with the same Grids, they give the same Image.
	Values map[string]string
	// Noise is the estimated standard deviation of the input's noise, in the input's units.
	Noise float64
	// Notes are sentences for the user: what was assumed or found.
	Notes []string
	// Trace follows the objective of the first frame's first tile.
	Trace []TracePoint
	// Stop says why that solve ended: "converged" or "iterations".
	Stop string
	// Confidence is nil unless the run found a blur by itself. Notes repeats its words.
	Confidence *Confidence
}

// Confidence is how sure a run is of the blur that it found.
type Confidence struct {
	Value   float64 `json:"value"`            // from 0 to 1
	Summary string  `json:"summary"`          // that in plain words, with the reason
	Advice  string  `json:"advice,omitempty"` // what to try next
}

// TracePoint is the objective after one iteration.
type TracePoint struct {
	Iteration int     `json:"iteration"`
	Seconds   float64 `json:"seconds"`
	Objective float64 `json:"objective"`
}

// Progress is the state of a run.
type Progress struct {
	Fraction float64 // from 0 to 1, never falling
	Stage    string  // a few words, such as "tile 3 of 20"
	// Patch, when not nil, copies out a part of the result that has changed.
	// It may be called only before the callback returns.
	Patch func() Patch
	// Trace is the result's trace so far, if the settings ask for one. It may be kept, but not modified.
	Trace []TracePoint
}

// Patch is a part of one frame of the result, as it stands.
type Patch struct {
	Image           *grid.Grid
	Frame, Row, Col int // where its top left pixel belongs
}

// Simulation is test input with its answer.
type Simulation struct {
	Input    Input
	Truth    *grid.Grid // has the shape of a result
	Settings Settings   // reconstructs Input
}
