// Package param is the language in which tasks, regularizers and algorithms describe themselves.
// Flags, the window's controls and validation are all derived from these descriptions.
package param

// Kind says what a parameter's value looks like.
type Kind string

// The kinds of parameter.
const (
	Choice   Kind = "choice"   // the name of one of Choices, whose own Params then apply too
	Spec     Kind = "spec"     // "name:1,2": one of Choices with its Params in order; or a grid
	Number   Kind = "number"   // from Min to Max
	Integer  Kind = "integer"  // from Min to Max
	Switch   Kind = "switch"   // "true" or "false"
	Region   Kind = "region"   // "x,y,width,height" in pixels from the top left
	Interval Kind = "interval" // "low:high", both from Min to Max
	Grid     Kind = "grid"     // an optional array, which front ends read from a file
)

// Auto is the value that leaves a parameter to the engine. It is allowed where it is the default.
const Auto = "auto"

// Entry is one item of the catalogue: a task, or one choice of a parameter.
type Entry struct {
	Name   string
	Title  string
	Help   string
	Params []Param
	// Outputs describes the grids that a task may return beside its image.
	Outputs []Entry
}

// Param describes one setting.
type Param struct {
	Name     string
	Title    string
	Help     string
	Kind     Kind
	Default  string // empty: a Grid may be left out, any other kind must be given
	Min      float64
	Max      float64
	Choices  []Entry
	Advanced bool // most people never need it
	PerFrame bool // it may list a value for each frame or channel, parted by semicolons
}

// Error is a setting that cannot be used.
type Error struct {
	Name   string // the parameter
	Reason string
}

func (e *Error) Error() string { return e.Name + ": " + e.Reason }

// Described is any type that embeds an Entry.
type Described interface{ entry() Entry }

func (e Entry) entry() Entry { return e }

// Entries returns the descriptions of items.
func Entries[T Described](items []T) []Entry {
	entries := make([]Entry, len(items))
	for i, item := range items {
		entries[i] = item.entry()
	}
	return entries
}

// Pick returns the item of that name, or fallback.
func Pick[T Described](items []T, name string, fallback T) T {
	for _, item := range items {
		if item.entry().Name == name {
			return item
		}
	}
	return fallback
}
