package cli

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

func TestInstallFindsThePrograms(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it knows the folders of Linux")
	}
	home := t.TempDir()
	t.Chdir(home)
	t.Setenv("HOME", home)
	t.Setenv("XDG_CONFIG_HOME", home)
	expect := func(code int, files []string, args ...string) {
		t.Helper()
		root := newRoot(nil)
		root.SetOut(io.Discard)
		root.SetErr(io.Discard)
		got := execute(context.Background(), root, append([]string{"install"}, args...))
		plugIns, _ := filepath.Glob("GIMP/*/plug-ins/*/*")
		jars, _ := filepath.Glob("*/plugins/*")
		if found := slices.Concat(plugIns, jars); got != code || !slices.Equal(found, files) {
			t.Errorf("%q: got code %d and %q", args, got, found)
		}
	}
	expect(exitFailed, nil)
	for _, folder := range []string{"GIMP/2.8", "GIMP/2.10", "GIMP/3.0", "Fiji.app/plugins", "elsewhere"} {
		must(t, os.MkdirAll(folder, 0o755))
	}
	expect(exitUsage, nil, "photoshop")
	expect(exitUsage, nil, "--into", "elsewhere")
	expect(exitFailed, nil, "imagej", "--into", "mistyped/plugins")
	expect(exitDone, []string{"GIMP/2.10/plug-ins/resolvent/resolvent", "GIMP/3.0/plug-ins/resolvent/resolvent.py", "Fiji.app/plugins/Resolvent_.jar"})
	expect(exitDone, nil, "--remove")
	expect(exitDone, []string{"elsewhere/plugins/Resolvent_.jar"}, "imagej", "--into", "elsewhere/plugins")
}
