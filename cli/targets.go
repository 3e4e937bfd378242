package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"resolvent/internal/document"
	imageio "resolvent/io"
)

// checkTargets refuses a name that has no format or folder, or that would replace an input or another result.
// The folder is yet to be made, so it need not exist.
func checkTargets(jobs []job, inputs []string, folder string) error {
	targets := document.NewTargets(inputs)
	for _, j := range jobs {
		for _, path := range j.paths() {
			unknown, isText := imageio.CheckName(path), path == j.trace || path == j.recipe
			if unknown != nil && !isText {
				return usageError{unknown}
			}
			if err := targets.Claim(path, j.input); err != nil {
				return usageError{err}
			}
			if unknown == nil && isText { // as when the name was forgotten, and the first input took its place
				return usagef("%s: that is the name of a picture or an array: a trace is .csv, and a recipe .json", path)
			}
			parent := filepath.Dir(path)
			if info, err := os.Stat(parent); (err != nil || !info.IsDir()) && parent != filepath.Clean(folder) {
				return fmt.Errorf("%s: there is no folder %s", path, parent)
			}
		}
	}
	return nil
}

// checkWritable tries to make a file beside each of paths, since permissions do not tell of a disk that is read-only.
func checkWritable(paths []string) error {
	for _, path := range paths {
		probe, err := os.CreateTemp(filepath.Dir(path), ".resolvent-*.tmp")
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			return fmt.Errorf("%s: nothing can be saved in this folder: %w", path, cause.Err)
		} else if err != nil {
			return err
		}
		if err := errors.Join(probe.Close(), os.Remove(probe.Name())); err != nil {
			return err
		}
	}
	return nil
}
