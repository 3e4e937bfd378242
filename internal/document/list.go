package document

import (
	"fmt"
	"path/filepath"
	"slices"

	"resolvent/internal/folder"
	imageio "resolvent/io"
)

// tables are more often notes than data, so they count only when they are named.
var tables = []string{".txt", ".csv", ".tsv"}

// List replaces each folder among paths by the pictures and arrays directly in it, and reports whether there was one.
// A BART pair in a folder is named once.
func List(paths []string) (files []string, hadFolder bool, err error) {
	extensions := slices.DeleteFunc(OpenExtensions(), func(e string) bool { return slices.Contains(tables, e) })
	for _, path := range paths {
		entries, err := folder.List(path, extensions)
		if err != nil { // a file, or something whose fault is reported when it is read
			files = append(files, path)
			continue
		}
		before := len(files)
		for _, entry := range entries {
			if file := filepath.Join(path, entry.Name); !entry.Folder && imageio.Locate(file) == file {
				files = append(files, file)
			}
		}
		hadFolder = true
		if len(files) == before {
			return nil, false, fmt.Errorf("%s: the folder holds no picture or array", path)
		}
	}
	return files, hadFolder, nil
}

// WithoutHeaders leaves one name for each BART pair, as a pattern such as scans/* gives both.
func WithoutHeaders(paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		data := imageio.Locate(path)
		return data != path && slices.Contains(paths, data)
	})
}
