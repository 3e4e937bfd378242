// Package chooser shows the file dialogs of the user's desktop.
package chooser

// Kind is what a dialog asks for.
type Kind int

// The kinds. Save asks before it returns a file that exists, and does not touch it.
const (
	File Kind = iota
	Files
	Folder
	Save
)

// Request describes a dialog.
type Request struct {
	Kind         Kind
	Title, Verb  string
	Folder, Name string   // where it starts, and what Save proposes
	Extensions   []string // of the files that are listed, with the dot
	X11Window    uintptr  // that it belongs to, or 0
}

// Chooser shows a dialog, and waits for it. It returns no paths if the user cancelled.
type Chooser func(Request) (paths []string, err error)
