// Package imagej holds Resolvent's plug-in for ImageJ and Fiji.
package imagej

import (
	"archive/zip"
	"bytes"
	_ "embed"
	"io"
	"os"
	"path/filepath"
)

// The jar is built ahead, so that installing needs no Java compiler. A test compares the sources in it with those here.
//
//go:generate bash build
//go:embed Resolvent_.jar
var jar []byte

// Folders returns the plugins folders of ImageJ and Fiji in their usual places.
func Folders() (folders []string) {
	home, err := os.UserHomeDir()
	if err != nil {
		return nil
	}
	places := []string{filepath.Join(home, ".imagej")} // Debian's
	for _, parent := range []string{home, filepath.Join(home, "Applications"), filepath.Join(home, "Desktop"), "/Applications"} {
		for _, name := range []string{"Fiji", "Fiji.app", "ImageJ", "ImageJ.app"} {
			places = append(places, filepath.Join(parent, name))
		}
	}
	for _, place := range places {
		if info, err := os.Stat(filepath.Join(place, "plugins")); err == nil && info.IsDir() {
			folders = append(folders, filepath.Join(place, "plugins"))
		}
	}
	return folders
}

// File returns the name within a plugins folder, and the content, of a plug-in that starts program.
func File(_, program string) (name string, content []byte) {
	// None of this can fail: the jar is sound, and a buffer takes all.
	var out bytes.Buffer
	built, _ := zip.NewReader(bytes.NewReader(jar), int64(len(jar)))
	w := zip.NewWriter(&out)
	for _, entry := range built.File {
		_ = w.Copy(entry)
	}
	path, _ := w.Create("resolvent/program.txt")
	_, _ = io.WriteString(path, program)
	_ = w.Close()
	return "Resolvent_.jar", out.Bytes()
}
