package state

import (
	"resolvent/internal/document"
	imageio "resolvent/io"
)

// File is an entry of the list.
type File struct {
	Path    string
	Done    bool   // a batch has written its result
	Problem string // why it could not be opened or done
}

// Paths returns the paths of files.
func Paths(files []File) (paths []string) {
	for _, file := range files {
		paths = append(paths, file.Path)
	}
	return paths
}

// list replaces each folder with the files in it that may be readable, and names each file once.
func list(paths []string) (files []File, err error) {
	paths, _, err = document.List(paths)
	seen := map[string]bool{}
	for _, path := range paths {
		if path = imageio.Locate(path); !seen[path] {
			seen[path], files = true, append(files, File{Path: path})
		}
	}
	return files, err
}
