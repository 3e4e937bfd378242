package document

import (
	"path/filepath"
	"reflect"
	"strings"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// Layout is how an input is stored, which the files of its settings and its reference follow. The zero value reads them as they are.
type Layout struct {
	kspace   *grid.Description // says what the dimensions of a BART file mean; nil for a picture
	bottomUp bool              // the order of an array's rows
	frames   int
}

// Layout returns the input's.
func (d *Document) Layout() Layout {
	l := Layout{bottomUp: d.source.BottomUp, frames: d.Input.Data.Frames}
	if d.Input.Data.Im != nil {
		l.kspace = new(d.Input.Description)
	}
	return l
}

// Equal reports whether both read every file alike.
func (l Layout) Equal(other Layout) bool { return reflect.DeepEqual(l, other) }

// Affects reports whether l may read a setting's file differently from the zero Layout.
func (l Layout) Affects(path string) bool {
	return l.bottomUp || l.kspace != nil && strings.EqualFold(filepath.Ext(imageio.Locate(path)), ".cfl")
}

func (l Layout) options() imageio.Options {
	return imageio.Options{Like: l.kspace, BottomUp: l.bottomUp}
}
