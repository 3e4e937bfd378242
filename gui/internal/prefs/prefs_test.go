package prefs

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

func TestWhatIsSavedComesBack(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "new", "window.json")
	p := Load(path)
	p.Width, p.Theme = 900, "light"
	for i := range 30 {
		p.Remember(filepath.Join(folder, fmt.Sprint(i%12)))
	}
	p.Remember(filepath.Join(folder, "4"))
	if err := p.Save(); err != nil {
		t.Fatal(err)
	}
	got := Load(path)
	if !reflect.DeepEqual(got, p) || len(got.Recent) != maxRecent || filepath.Base(got.Recent[2]) != "3" || got.Folder != folder {
		t.Errorf("saved %+v, loaded %+v", p, got)
	}
}

func TestOddFilesGiveTheDefaultsAndALaterVersionIsKept(t *testing.T) {
	for text, kept := range map[string]bool{`{"version":1,"wid`: false, `{"version":1,"width":-4}`: false, `{"version":2,"width":"wide"}`: true} {
		path := filepath.Join(t.TempDir(), "window.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		p := Load(path)
		err := p.Save()
		if after, _ := os.ReadFile(path); err != nil || p.Width != Load("").Width || (string(after) == text) != kept {
			t.Errorf("%s gave %+v and became %s: %v", text, p, after, err)
		}
	}
}
