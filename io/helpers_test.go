package imageio_test

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// ramp has a different value from 0 to 1 in every place, so that any mix-up of axes shows.
func ramp(frames, channels, rows, cols int) *grid.Grid {
	g := grid.New(frames, channels, rows, cols)
	for i := range g.Re {
		g.Re[i] = float32(i) / float32(len(g.Re))
	}
	return g
}

func complexRamp(frames, channels, rows, cols int) *grid.Grid {
	g := ramp(frames, channels, rows, cols)
	for _, v := range g.Re {
		g.Im = append(g.Im, 3-2*v)
	}
	return g
}

func shape(g *grid.Grid) [4]int { return [4]int{g.Frames, g.Channels, g.Rows, g.Cols} }

func assertClose(t *testing.T, got, want *grid.Grid, tolerance float64) {
	t.Helper()
	if got == nil || shape(got) != shape(want) || len(got.Im) != len(want.Im) {
		t.Fatalf("got %v, want the shape %v with %d imaginary parts", got, shape(want), len(want.Im))
	}
	for _, pair := range [][2][]float32{{got.Re, want.Re}, {got.Im, want.Im}} {
		for i, v := range pair[1] {
			if !(math.Abs(float64(pair[0][i]-v)) <= tolerance) {
				t.Fatalf("value %d is %g, want %g", i, pair[0][i], v)
			}
		}
	}
}

func assertError(t *testing.T, err error, path, cause string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error()[len(path):], cause) {
		t.Errorf("got %v, want an error that begins with %s and says %q", err, path, cause)
	}
}

// put writes a file into a new folder.
func put(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, content, 0o600))
	return path
}

// save writes file into a new folder.
func save(t *testing.T, name string, file *imageio.File) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	_, err := imageio.Write(path, file)
	must(t, err)
	return path
}

func load(t *testing.T, path string) *imageio.File {
	t.Helper()
	file, err := imageio.Read(path, imageio.Options{})
	must(t, err)
	return file
}

func bytesOf(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

// pack returns values in little-endian order.
func pack(values any) []byte {
	content, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		panic(err)
	}
	return content
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
