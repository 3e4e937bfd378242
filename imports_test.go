package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers holds every package. One may import only those on later lines. A name that ends in a slash goes before the rest of its line.
const layers = `
	.
	cli gui
	gui/internal/ window
	gui/internal/ ask controls viewer
	gui/internal/ stage look chooser english prefs xtest
	gui/internal/ state
	gui/internal/ figure form
	gui/internal/ picture
	internal/figure internal/recipe internal/notices/generate internal/kernelgen plugins/gimp plugins/imagej icons
	internal/document internal/notices
	internal/folder io recon
	io/internal/ datasets kspace cfl mat npy twix
	io/internal/ ismrmrd bmp fits foreign gif heif jpeg nifti png pnm table tiff webp sample
	io/internal/ hdf5
	io/internal/ array
	io/internal/ scan
	io/internal/ raster
	io/internal/ meta reading stored
	io/internal/ ifd
	recon/internal/ paper check
	recon/internal/ deblur mri fringe phase
	recon/internal/ blind counts espirit menu scene score
	recon/internal/ field periodogram task
	recon/internal/ psf solve
	recon/internal/ linop dataterm penalty
	recon/internal/ nufft param
	recon/internal/ fft dct
	recon/internal/ vec
	recon/grid
	internal/pages internal/remedy`

// bars are what a folder may not import, though that lies beneath it.
var bars = map[string][]string{
	"recon": {"os", "resolvent/io", "fyne.io"}, "io": {"resolvent/recon/internal", "fyne.io"},
	"cli": {"resolvent/gui", "fyne.io"}, "internal": {"fyne.io"}, "plugins": {"fyne.io"},
}

func TestImportsPointDown(t *testing.T) {
	depths := map[string]int{}
	for depth, line := range strings.Split(layers, "\n") {
		prefix := ""
		for name := range strings.FieldsSeq(line) {
			if strings.HasSuffix(name, "/") {
				prefix = name
			} else {
				depths[prefix+name] = depth
			}
		}
	}
	unseen := map[string]bool{}
	for name := range depths {
		unseen[name] = true
	}
	err := filepath.WalkDir(".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		source, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		own := path.Dir(filepath.ToSlash(file))
		if delete(unseen, own); depths[own] == 0 {
			t.Errorf("%s is in no layer", own)
		}
		top, _, _ := strings.Cut(own, "/")
		for _, spec := range source.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			other, ours := strings.CutPrefix(imported, "resolvent/")
			if ours && depths[other] <= depths[own] || slices.ContainsFunc(bars[top], func(bar string) bool { return strings.HasPrefix(imported+"/", bar+"/") }) {
				t.Errorf("%s imports %s", file, imported)
			}
		}
		return nil
	})
	if err != nil || len(unseen) > 0 {
		t.Errorf("the layers name %v, which do not exist: %v", unseen, err)
	}
}
