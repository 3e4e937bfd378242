package state

import (
	"errors"
	"path/filepath"

	"resolvent/gui/internal/folder"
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
	seen := map[string]bool{}
	add := func(path string) {
		if path = imageio.Locate(path); !seen[path] {
			seen[path], files = true, append(files, File{Path: path})
		}
	}
	for _, path := range paths {
		entries, err := folder.List(path, document.OpenExtensions())
		if err != nil {
			add(path) // reading it will say what is wrong
		}
		for _, entry := range entries {
			if !entry.Folder {
				add(filepath.Join(path, entry.Name))
			}
		}
	}
	if files == nil {
		return nil, errors.New(paths[0] + ": the folder holds no picture or scan")
	}
	return files, nil
}
