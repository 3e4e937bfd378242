// Package folder lists folders, and reads paths as people type them.
package folder

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
)

// Entry is a file or a folder.
type Entry struct {
	Name   string
	Folder bool
}

// List returns the folders in path and then the files with one of the extensions, each with "2" before "10".
// It leaves out what is hidden.
func List(path string, extensions []string) (entries []Entry, err error) {
	found, err := os.ReadDir(path)
	for _, item := range found {
		entry := Entry{item.Name(), item.IsDir() || item.Type()&os.ModeSymlink != 0 && Is(filepath.Join(path, item.Name()))}
		if entry.Name[0] != '.' && (entry.Folder || Extension(entry.Name, extensions) != "") {
			entries = append(entries, entry)
		}
	}
	order, rank := collate.New(language.Und, collate.Numeric), map[bool]int{true: -1}
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Or(rank[a.Folder]-rank[b.Folder], order.CompareString(a.Name, b.Name))
	})
	return entries, err
}

// Is reports whether path leads to a folder.
func Is(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Resolve returns the path that is meant by text typed in a folder. Quotes, as Windows copies them, are dropped,
// and a leading ~ is the home folder.
func Resolve(folder, typed string) string {
	typed = strings.Trim(strings.TrimSpace(typed), `"`)
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(filepath.ToSlash(typed)+"/", "~/") {
		typed = home + typed[1:]
	}
	if filepath.IsAbs(typed) {
		return filepath.Clean(typed)
	}
	return filepath.Join(folder, typed)
}

// Extension returns the one of extensions, such as ".nii.gz", that name ends with in any case, and else "".
func Extension(name string, extensions []string) string {
	for _, extension := range extensions {
		if strings.HasSuffix(strings.ToLower(name), extension) {
			return extension
		}
	}
	return ""
}
