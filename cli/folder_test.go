package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAFolderRunsAsABatch(t *testing.T) {
	enter(t)
	must(t, os.MkdirAll("frames/older.png", 0o777))
	put(t, "frames/notes.txt", "flight 3")
	put(t, "frames/._a.png", "a resource fork")
	if o := call(t, exitFailed, "fringe frames -o scenes"); !strings.Contains(o.stderr, "frames: the folder holds no") {
		t.Errorf("got %q", o.stderr)
	}
	call(t, exitDone, "simulate fringe scene.png -o frames/a.png")
	call(t, exitDone, "fringe frames -o scenes --iters 2") // one file still makes a batch
	call(t, exitDone, "simulate fringe scene.png -o frames/b.TIF")
	call(t, exitDone, "fringe frames -o scenes --iters 2 --fringes-out scenes/y.npy")
	got, _ := filepath.Glob("scenes/*")
	for i := range got {
		got[i] = filepath.Base(got[i])
	}
	if want := []string{"a-y.npy", "a.png", "b-y.npy", "b.TIF"}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
