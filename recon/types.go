package recon

import (
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

type (
	// Input is a measurement: Data, and whether it came from a Camera.
	Input = task.Input
	// Settings name a Task, and hold Values and Grids by the names of its parameters.
	Settings = task.Settings
	// Focus is the Frame and Area that are wanted first, or Only those.
	Focus = task.Focus
	// Memo keeps estimates between runs on one Input. The zero value is ready.
	Memo = task.Memo
	// Result is the reconstructed Image, with what the run found on the way.
	Result = task.Result
	// TracePoint is the objective after one iteration.
	TracePoint = task.TracePoint
	// Progress is the state of a run.
	Progress = task.Progress
	// Patch is a part of an unfinished result.
	Patch = task.Patch
	// Simulation is a test Input, its Truth, and Settings that reconstruct it.
	Simulation = task.Simulation

	// Entry is one item of the catalogue: a task, or one choice of a parameter.
	Entry = param.Entry
	// Param describes one setting.
	Param = param.Param
	// Kind says what a parameter's value looks like.
	Kind = param.Kind
	// SettingError is a setting that cannot be used. It is returned as a pointer.
	SettingError = param.Error
)

// The kinds of parameter.
const (
	KindChoice   = param.Choice   // the name of one of Choices, whose own Params then apply too
	KindSpec     = param.Spec     // "name:1,2": one of Choices with its Params in order; or a grid
	KindNumber   = param.Number   // from Min to Max
	KindInteger  = param.Integer  // from Min to Max
	KindSwitch   = param.Switch   // "true" or "false"
	KindRegion   = param.Region   // "x,y,width,height" in pixels from the top left
	KindInterval = param.Interval // "low:high", both from Min to Max
	KindGrid     = param.Grid     // an optional array
)

// Auto is the value that leaves a parameter to the engine. It is allowed where it is the default.
const Auto = param.Auto
