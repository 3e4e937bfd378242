package imagej

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestTheJarIsBuiltFromTheseSources(t *testing.T) {
	_, content := File("", "/a path/resolvent")
	installed, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	if path, _ := fs.ReadFile(installed, "resolvent/program.txt"); string(path) != "/a path/resolvent" {
		t.Errorf("the program is %q", path)
	}
	sources, _ := filepath.Glob("resolvent/*.java")
	for _, name := range append(sources, "plugins.config") {
		want, err := os.ReadFile(name)
		if got, _ := fs.ReadFile(installed, filepath.ToSlash(name)); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s has changed: run go generate ./plugins/imagej", name)
		}
	}
}
