package document

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// CheckReplace says why a result could not take the place of the input in its own format, or returns nil.
func (d *Document) CheckReplace() error {
	if d.Input.Data.Im != nil {
		return fmt.Errorf("%s: it holds measurements, which a picture must not replace: open it without --edit", d.Path)
	}
	for _, f := range imageio.Formats() {
		if f.Name == d.source.Format && slices.Contains(f.Writes, strings.ToLower(filepath.Ext(d.Path))) {
			return nil
		}
	}
	return fmt.Errorf("%s: a %s file cannot be saved under this name: hand over a TIFF, PNG or JPEG with its usual extension", d.Path, d.source.Format)
}

// Replace saves image over the input, whole or not at all, as an external editor must. It is otherwise like Export.
func (d *Document) Replace(image *grid.Grid) (notes []string, err error) {
	if err := d.CheckReplace(); err != nil {
		return nil, err
	}
	unguarded := *d
	unguarded.Path = ""
	return unguarded.Export(d.Path, image)
}
