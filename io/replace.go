package imageio

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// Replace saves what encode writes as the file at path, whole or not at all, as Write does for a picture.
func Replace(path string, encode func(io.Writer) error) error {
	return replace([]part{{path, encode}})
}

// part is one of the files that make up an output.
type part struct {
	path   string
	encode func(io.Writer) error
}

// replace writes every part under a temporary name, and renames them only when all are complete.
func replace(parts []part) error {
	targets, drafts := make([]string, len(parts)), make([]string, len(parts))
	for i, part := range parts {
		targets[i] = part.path
		if resolved, err := filepath.EvalSymlinks(part.path); err == nil {
			targets[i] = resolved // a link stays a link
		}
		drafts[i] = filepath.Join(filepath.Dir(targets[i]), ".resolvent-"+rand.Text()+".tmp")
		defer os.Remove(drafts[i])
		if err := writeDraft(drafts[i], targets[i], part.encode); err != nil {
			return withPath(part.path, err)
		}
	}
	for i, part := range parts {
		if err := os.Rename(drafts[i], targets[i]); err != nil {
			return withPath(part.path, err)
		}
	}
	return nil
}

func writeDraft(draft, target string, encode func(io.Writer) error) error {
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer file.Close()
	if earlier, err := os.Stat(target); err == nil {
		if !earlier.Mode().IsRegular() {
			return errors.New("it is a folder or a device, not a file")
		}
		if earlier.Mode().Perm()&0o222 == 0 { // renaming would not ask
			return errors.New("the file is write-protected: choose another name")
		}
		_ = file.Chmod(earlier.Mode().Perm()) // some file systems have no permissions to keep
	}
	w := bufio.NewWriterSize(file, 1<<20)
	if err := encode(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return file.Close()
}
