package document

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	imageio "resolvent/io"
)

// Batch names the results of several inputs.
type Batch struct {
	Folder    string // empty: beside each input
	Suffix    string // follows the input's stem, such as "-sharp"
	Extension string // with or without its dot; empty: the input's own, or the nearest that can be written
}

// savedAsPNG are the pictures that can be read but not written.
var savedAsPNG = []string{".heic", ".heif", ".hif", ".avif", ".bmp", ".gif", ".webp", ".pbm", ".pgm", ".ppm", ".pnm", ".pam"}

// Output returns the path of input's result.
func (b Batch) Output(input string) string {
	extension := filepath.Ext(imageio.Locate(input))
	switch {
	case b.Extension != "":
		extension = "." + strings.TrimPrefix(b.Extension, ".")
	case slices.Contains(savedAsPNG, strings.ToLower(extension)):
		extension = ".png"
	case imageio.CheckName(extension) != nil:
		extension = ".npy"
	}
	if b.Folder == "" {
		b.Folder = filepath.Dir(input)
	}
	return filepath.Join(b.Folder, Stem(input)+b.Suffix+extension)
}

// Plan returns the path of each input's result, or an error if one would replace an input or another result.
func (b Batch) Plan(inputs []string) ([]string, error) {
	targets, outputs := NewTargets(inputs), make([]string, len(inputs))
	for i, input := range inputs {
		outputs[i] = b.Output(input)
		if err := imageio.CheckName(outputs[i]); err != nil {
			return nil, err
		}
		if err := targets.Claim(outputs[i], input); err != nil {
			return nil, err
		}
	}
	return outputs, nil
}

// Stem returns an input's name without its folder and extension.
func Stem(input string) string {
	name := filepath.Base(imageio.Locate(input))
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Targets collects the files to be written, so that none replaces an input or another result.
type Targets struct {
	inputs map[int64][]os.FileInfo // by size, to keep a long batch from comparing every pair
	owners map[string]string
}

// NewTargets protects the files that are read.
func NewTargets(inputs []string) Targets {
	t := Targets{map[int64][]os.FileInfo{}, map[string]string{}}
	for _, input := range inputs {
		path, _ := SplitName(input)
		if info, err := os.Stat(imageio.Locate(path)); err == nil {
			t.inputs[info.Size()] = append(t.inputs[info.Size()], info)
		}
	}
	return t
}

// Claim reserves path for a result of input.
func (t Targets) Claim(path, input string) error {
	if earlier, err := os.Stat(path); err == nil &&
		slices.ContainsFunc(t.inputs[earlier.Size()], func(in os.FileInfo) bool { return os.SameFile(in, earlier) }) {
		return fmt.Errorf("%s: that is an input, which is never replaced: choose another name", path)
	}
	key := identity(path)
	switch owner, taken := t.owners[key]; {
	case taken && owner == input:
		return fmt.Errorf("%s: two results would be saved under this name", path)
	case taken:
		return fmt.Errorf("%s: two results would be saved under this name, those of %s and %s: rename one, or use two folders", path, owner, input)
	}
	t.owners[key] = input
	return nil
}

// identity is the same for paths that may lead to one file. Memory cards, macOS and Windows ignore case,
// and macOS also the way an accent is encoded.
func identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	} else if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(folder, filepath.Base(path))
	}
	return strings.ToLower(norm.NFC.String(path))
}
