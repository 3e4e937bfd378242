package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	imageio "resolvent/io"
)

// targets collects the files to be written, so that none replaces an input or another result.
type targets struct {
	inputs []os.FileInfo
	folder string // is yet to be made, so it need not exist
	taken  map[string]bool
}

func checkTargets(jobs []job, inputs []string, folder string) error {
	t := targets{folder: folder, taken: map[string]bool{}}
	for _, input := range inputs {
		if info, err := os.Stat(imageio.Locate(input)); err == nil {
			t.inputs = append(t.inputs, info)
		}
	}
	for _, j := range jobs {
		paths := []string{j.output}
		for _, e := range j.extras {
			paths = append(paths, e.path)
		}
		for _, path := range paths {
			if err := imageio.CheckName(path); err != nil {
				return usageError{err}
			}
		}
		if j.trace != "" {
			paths = append(paths, j.trace)
		}
		for _, path := range paths {
			if err := t.claim(path); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t targets) claim(path string) error {
	if earlier, err := os.Stat(path); err == nil && slices.ContainsFunc(t.inputs, func(in os.FileInfo) bool { return os.SameFile(in, earlier) }) {
		return usagef("%s: that is an input, which is never replaced: choose another name", path)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if t.taken[absolute] {
		return usagef("%s: two results would be saved under this name", path)
	}
	t.taken[absolute] = true
	parent := filepath.Dir(path)
	if info, err := os.Stat(parent); (err != nil || !info.IsDir()) && parent != filepath.Clean(t.folder) {
		return fmt.Errorf("%s: there is no folder %s", path, parent)
	}
	return nil
}
