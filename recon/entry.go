package recon

import "resolvent/recon/internal/param"

// Entry is one item of the catalogue: a task, or one choice of a parameter.
type Entry struct {
	Name   string  `json:"name"`
	Title  string  `json:"title"`
	Help   string  `json:"help"`
	Params []Param `json:"params,omitempty"`
	// Outputs describes the grids that a task may return beside its image.
	Outputs []Entry `json:"outputs,omitempty"`
}

// Param describes one setting.
type Param struct {
	Name     string  `json:"name"`
	Title    string  `json:"title"`
	Help     string  `json:"help"`
	Kind     Kind    `json:"kind"`
	Default  string  `json:"default"` // empty: a grid may be left out, any other kind must be given
	Min      float64 `json:"min"`
	Max      float64 `json:"max"`
	Choices  []Entry `json:"choices,omitempty"`
	Advanced bool    `json:"advanced"` // most people never need it
}

// Kind says what a parameter's value looks like.
type Kind string

// The kinds of parameter.
const (
	KindChoice   = Kind(param.Choice)   // the name of one of Choices, whose own Params then apply too
	KindSpec     = Kind(param.Spec)     // "name:1,2": one of Choices with its Params in order; or a grid
	KindNumber   = Kind(param.Number)   // from Min to Max
	KindInteger  = Kind(param.Integer)  // from Min to Max
	KindSwitch   = Kind(param.Switch)   // "true" or "false"
	KindRegion   = Kind(param.Region)   // "x,y,width,height" in pixels from the top left
	KindInterval = Kind(param.Interval) // "low:high", both from Min to Max
	KindGrid     = Kind(param.Grid)     // an optional array
)

// Auto is the value that leaves a parameter to the engine. It is allowed where it is the default.
const Auto = param.Auto

// SettingError is a setting that cannot be used. It is returned as a pointer.
type SettingError struct {
	Name   string // the parameter
	Reason string
}

// Error names the setting and gives the reason.
func (e *SettingError) Error() string { return e.Name + ": " + e.Reason }
