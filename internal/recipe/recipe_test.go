package recipe

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"resolvent/recon"
	"resolvent/recon/grid"
)

var versionOne = recon.Settings{
	Task:   "deblur",
	Values: map[string]string{"boundary": "reflect", "p": "0.7", "reg": "lp", "weight": "0.00123456789"},
	Grids:  map[string]*grid.Grid{"psf": {Frames: 1, Channels: 1, Rows: 2, Cols: 3, Re: []float32{0, 0.1, 1e-7, 1.0 / 3, 4, 0}}},
}

func fixture(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func loadText(t *testing.T, text string) (recon.Settings, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.json")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	s, _, err := Load(path)
	return s, err
}

// The fixture stands for the recipes that people have stored. If this fails, change the code and never the fixture.
func TestVersionOneOpensHoweverItWasSaved(t *testing.T) {
	plain := fixture(t)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	report := `{"input": "a.png", "settings": {"weight": "0.00123"}, "recipe": ` + plain + "}"
	for name, text := range map[string]string{
		"plain":    plain,
		"Notepad":  "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"UTF-16":   wide,
		"unquoted": strings.Replace(plain, `"0.7"`, "0.7", 1),
		"report":   report,
		"batch":    `[{"error": "no"}, ` + report + "," + report + "]",
	} {
		if got, err := loadText(t, text); err != nil || !reflect.DeepEqual(got, versionOne) {
			t.Errorf("%s: got %+v and %v", name, got, err)
		}
	}
}

func TestSaveKeepsEveryBit(t *testing.T) {
	maps := grid.NewComplex(1, 2, 3, 4)
	for i := range maps.Re {
		maps.Re[i], maps.Im[i] = float32(math.Exp(float64(-4*i))), float32(math.Sin(float64(i)))
	}
	scan := recon.Settings{Task: "mri", Values: map[string]string{}, Grids: map[string]*grid.Grid{"maps": maps}}
	for _, want := range []recon.Settings{versionOne, scan} {
		path := filepath.Join(t.TempDir(), "a.json")
		if err := Save(path, want); err != nil {
			t.Fatal(err)
		}
		if got, _, err := Load(path); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v and %v, want %+v", got, err, want)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for _, c := range []struct{ from, to, cause string }{
		{`recipe": 1`, `recipe": 2`, "newer release"},
		{versionKey, "name", "not a recipe"},
		{`"settings"`, `"setings"`, `unknown field "setings"`},
		{`"lp",`, `"lp"`, "line 8"},
		{`"lp"`, `"lq"`, "tikhonov"},
		{`"lp"`, `null`, `"reg" must be`},
		{`"0.7"`, `"0,7"`, `"0,7" is not a number`},
		{`"p":`, `"reg":`, `"reg" is given twice`},
		{`"p":`, `"psf":`, "both"},
		{`0.1 `, ``, "row 1 has 2 numbers"},
		{`0.1 `, `0,1 `, `"0,1" is not a number`},
		{`[1, 1, 2`, `[1, 4000000000, 2`, "does not match"},
		{`[1, 1, 2`, `[2`, "shape"},
		{`"0 0.1 1e-07"`, `[0, 0.1, 0]`, "real"},
	} {
		_, err := loadText(t, strings.Replace(fixture(t), c.from, c.to, 1))
		if err == nil || !strings.Contains(err.Error(), "mine.json: ") || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v, want the file's name and %q", c.to, err, c.cause)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(fixture(f)))
	f.Add([]byte(`[{"recipe": ` + fixture(f) + "}]"))
	f.Fuzz(func(t *testing.T, text []byte) {
		read := func(text []byte) (recon.Settings, error) {
			r, err := parse(text)
			if err != nil {
				return recon.Settings{}, err
			}
			return r.settings()
		}
		s, err := read(text)
		if err != nil {
			return
		}
		saved, _ := json.Marshal(Of(s))
		if again, err := read(saved); err != nil || !reflect.DeepEqual(Of(again), Of(s)) {
			t.Fatalf("%s came back as %+v and %v", saved, again, err)
		}
	})
}

func TestARecipeThatNamesNoNoiseModelMeansTheGaussianOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "recipe.json")
	if err := os.WriteFile(path, []byte(`{"resolvent_recipe": 1, "task": "deblur", "settings": {"psf": "disc:3"}}`), 0o600); err != nil {
		t.Fatal(err)
	}
	if s, _, err := Load(path); err != nil || s.Values["noise"] != "gaussian" {
		t.Errorf("an earlier recipe gives %v, %v", s.Values, err)
	}
	if err := Save(path, recon.Settings{Task: "deblur"}); err != nil {
		t.Fatal(err)
	}
	if s, _, err := Load(path); err != nil || s.Values["noise"] != recon.Auto {
		t.Errorf("a new one gives %v, %v", s.Values, err)
	}
}
