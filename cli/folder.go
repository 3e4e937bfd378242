package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"resolvent/internal/document"
	imageio "resolvent/io"
)

// openFolders replaces each folder among inputs by the pictures and arrays directly in it, and reports whether there was one.
// It passes over hidden files, and tables of text, which are more often notes than data.
func openFolders(inputs []string) (files []string, opened bool, err error) {
	extensions := slices.DeleteFunc(document.OpenExtensions(), func(e string) bool { return e == ".txt" || e == ".csv" || e == ".tsv" })
	for _, input := range inputs {
		entries, err := os.ReadDir(input)
		if err != nil { // a file, or something whose fault is reported when it is read
			files = append(files, input)
			continue
		}
		before := len(files)
		for _, entry := range entries {
			name, path := strings.ToLower(entry.Name()), filepath.Join(input, entry.Name())
			known := slices.ContainsFunc(extensions, func(e string) bool { return strings.HasSuffix(name, e) })
			if known && name[0] != '.' && !entry.IsDir() && imageio.Locate(path) == path {
				files = append(files, path)
			}
		}
		if opened = true; len(files) == before {
			return nil, false, fmt.Errorf("%s: the folder holds no picture or array", input)
		}
	}
	return files, opened, nil
}
