// Package figure draws plots, and saves those of an experiment with its pictures.
package figure

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
)

// Save writes each picture and plot of report as a PNG file in folder, and returns their paths.
// It never replaces the file input.
func Save(report *recon.Report, folder, input string) (paths []string, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	save := func(name string, write func(path string) error) error {
		path := filepath.Join(folder, name+".png")
		if document.SameFile(path, input) {
			return fmt.Errorf("%s: that is the input, which is never replaced: choose another folder", path)
		}
		paths = append(paths, path)
		return write(path)
	}
	for _, picture := range report.Pictures {
		err := save(picture.Name, func(path string) error {
			_, err := imageio.Write(path, &imageio.File{Grid: picture.Image, Depth: 8})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	for _, plot := range report.Plots {
		err := save(plot.Name, func(path string) error {
			return imageio.Replace(path, func(w io.Writer) error { return render(w, plot) })
		})
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}
