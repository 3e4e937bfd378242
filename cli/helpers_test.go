package cli

import (
	"context"
	"encoding/json"
	"os"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

type outcome struct {
	code           int
	stdout, stderr string
}

func callWith(ctx context.Context, window func([]string, bool) error, line string) outcome {
	var stdout, stderr strings.Builder
	root := newRoot(window)
	root.SetOut(&stdout)
	root.SetErr(&stderr)
	code := execute(ctx, root, strings.Fields(line))
	return outcome{code, stdout.String(), stderr.String()}
}

// call runs a command line that is to end with code.
func call(t *testing.T, code int, line string) outcome {
	t.Helper()
	o := callWith(t.Context(), nil, line)
	if o.code != code {
		t.Fatalf("%s: exit code %d, want %d\n%s", line, o.code, code, o.stderr)
	}
	return o
}

// printed is a report as another program sees it.
type printed struct {
	Input, Output, Task, Format, Error string
	Settings, Extras                   map[string]string
	Notes                              []string
	Frames, Channels, Rows, Cols       int
	PSNR, SSIM, Min, Max               float64
	NotFinite                          int `json:"not_finite"`
}

func callJSON[T any](t *testing.T, code int, line string) (content T) {
	t.Helper()
	must(t, json.Unmarshal([]byte(call(t, code, line+" --json").stdout), &content))
	return content
}

// enter makes a new folder the current one, with a small picture in it: scene.png.
func enter(t *testing.T) {
	t.Chdir(t.TempDir())
	scene := grid.New(1, 1, 64, 72)
	for i := range scene.Re {
		scene.Re[i] = 0.2 + 0.3*float32((i/72/13+i%72/17)%3)
	}
	save(t, "scene.png", scene)
}

func save(t *testing.T, path string, g *grid.Grid) {
	t.Helper()
	_, err := imageio.Write(path, &imageio.File{Grid: g, Depth: 8})
	must(t, err)
}

func load(t *testing.T, path string) *imageio.File {
	t.Helper()
	file, err := imageio.Read(path, imageio.Options{})
	must(t, err)
	return file
}

func put(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.WriteFile(path, []byte(content), 0o600))
}

func text(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

// names lists a folder, hidden files included.
func names(t *testing.T, folder string) string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	var all []string
	for _, e := range entries {
		all = append(all, e.Name())
	}
	return strings.Join(all, " ")
}

func assertHas(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is missing from:\n%s", part, got)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
