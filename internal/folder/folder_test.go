package folder

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestListPutsFoldersFirstAndNumbersInOrder(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"img10.png", "IMG2.PNG", ".hidden.png", "notes.doc", "z/inner.png"} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	got, err := List(dir, []string{".png"})
	if want := []Entry{{"z", true}, {"IMG2.PNG", false}, {"img10.png", false}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestResolve(t *testing.T) {
	home, here := t.TempDir(), t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	for typed, want := range map[string]string{
		"": here, "a.png" + " ": filepath.Join(here, "a.png"), "..": filepath.Dir(here), "~a": filepath.Join(here, "~a"),
		"~": home, "~/a": filepath.Join(home, "a"), `"` + home + `"`: home,
	} {
		if got := Resolve(here, typed); got != want {
			t.Errorf("%q is %s, want %s", typed, got, want)
		}
	}
}

func TestAnExtensionMayHaveTwoParts(t *testing.T) {
	for name, want := range map[string]string{"a.NII.gz": ".nii.gz", "a.b.nii": ".nii", "a.gz": "", "nii": ""} {
		if got := Extension(name, []string{".nii", ".nii.gz"}); got != want {
			t.Errorf("%s has %q, want %q", name, got, want)
		}
	}
}
