package imageio_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

func TestRoundTrip(t *testing.T) {
	const step8, step16 = 0.501 / 255, 0.51 / 65535
	grey, colour := ramp(1, 1, 7, 9), ramp(1, 3, 7, 9)
	for name, c := range map[string]struct {
		file      imageio.File
		tolerance float64
	}{
		"grey8.png":     {imageio.File{Grid: grey, Depth: 8}, step8},
		"grey16.png":    {imageio.File{Grid: grey, Alpha: grey, Depth: 16}, step16},
		"colour8.png":   {imageio.File{Grid: colour, Alpha: grey, Depth: 8}, step8},
		"colour16.PNG":  {imageio.File{Grid: colour, Depth: 16}, step16},
		"grey.jpg":      {imageio.File{Grid: ramp(1, 1, 40, 33), Depth: 8}, 0.02},
		"colour.jpeg":   {imageio.File{Grid: ramp(1, 3, 40, 33), Depth: 8}, 0.02},
		"grey8.tif":     {imageio.File{Grid: grey, Depth: 8}, step8},
		"colour16.tiff": {imageio.File{Grid: colour, Alpha: grey, Depth: 16}, step16},
		"stack.tif":     {imageio.File{Grid: ramp(2, 3, 7, 9), Depth: 32}, 0},
		"grey.npy":      {imageio.File{Grid: grey, Depth: 32}, 0},
		"stack.npy":     {imageio.File{Grid: ramp(2, 3, 7, 9), Depth: 32}, 0},
		"coils.npy":     {imageio.File{Grid: complexRamp(2, 4, 70, 90), Depth: 32}, 0},
		"coils.cfl":     {imageio.File{Grid: complexRamp(2, 4, 70, 90), Depth: 32}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			got := load(t, save(t, name, &c.file))
			assertClose(t, got.Grid, c.file.Grid, c.tolerance)
			if got.Depth != c.file.Depth || (got.Alpha == nil) != (c.file.Alpha == nil) {
				t.Fatalf("got %d bits and the alpha %v", got.Depth, got.Alpha)
			}
			if c.file.Alpha != nil {
				assertClose(t, got.Alpha, c.file.Alpha, c.tolerance)
			}
		})
	}
}

func TestOnlyIntegersAreScaledAndClipped(t *testing.T) {
	file := &imageio.File{Grid: &grid.Grid{Frames: 1, Channels: 1, Rows: 2, Cols: 2, Re: []float32{-5, 0, 20, 300}}, White: 100}
	assertClose(t, load(t, save(t, "a.npy", file)).Grid, file.Grid, 0)
	assertClose(t, load(t, save(t, "a.tif", file)).Grid, file.Grid, 0)
	want := &grid.Grid{Frames: 1, Channels: 1, Rows: 2, Cols: 2, Re: []float32{0, 0, 0.2, 1}}
	assertClose(t, load(t, save(t, "a.png", file)).Grid, want, 1e-5)
}

func TestLossesAreNoted(t *testing.T) {
	grey := ramp(1, 1, 4, 4)
	for _, c := range []struct {
		name, note string
		file       imageio.File
	}{
		{"a.jpg", "at most 8 bits", imageio.File{Grid: grey, Depth: 16}},
		{"a.jpg", "no transparency", imageio.File{Grid: grey, Alpha: grey, Depth: 8}},
		{"a.tif", "magnitude", imageio.File{Grid: complexRamp(1, 1, 4, 4)}},
	} {
		notes, err := imageio.Write(filepath.Join(t.TempDir(), c.name), &c.file)
		if err != nil || len(notes) != 1 || !strings.Contains(notes[0], c.note) {
			t.Errorf("got %q and %v, want one note that says %q", notes, err, c.note)
		}
	}
}

func TestRefusalLeavesTheEarlierFile(t *testing.T) {
	for _, c := range []struct {
		name, cause string
		file        *imageio.File
	}{
		{"a.gif", ".png", &imageio.File{Grid: ramp(1, 1, 4, 4)}},
		{"a.png", "nothing to write", nil},
		{"a.png", "empty", &imageio.File{}},
		{"a.png", "one frame", &imageio.File{Grid: ramp(2, 1, 4, 4)}},
		{"a.png", "8 channels", &imageio.File{Grid: ramp(1, 8, 4, 4)}},
		{"a.tif", "8 channels", &imageio.File{Grid: complexRamp(1, 8, 4, 4)}},
		{"a.png", "alpha", &imageio.File{Grid: ramp(1, 1, 4, 4), Alpha: ramp(1, 1, 3, 4)}},
		{"a.jpg", "65535", &imageio.File{Grid: ramp(1, 1, 1, 1<<16)}},
	} {
		path := put(t, c.name, []byte("earlier"))
		_, err := imageio.Write(path, c.file)
		assertError(t, err, path, c.cause)
		assertAlone(t, path, "earlier")
	}
}

func TestFailureHalfwayLeavesTheEarlierFile(t *testing.T) {
	path := put(t, "a.csv", []byte("earlier"))
	assertError(t, imageio.Replace(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 3<<20))
		return errors.Join(err, errors.New("the disc is full"))
	}), path, "full")
	assertAlone(t, path, "earlier")
}

func TestPairIsReplacedTogether(t *testing.T) {
	data := put(t, "a.cfl", []byte("earlier"))
	header := strings.TrimSuffix(data, "cfl") + "hdr"
	must(t, os.Mkdir(header, 0o700))
	_, err := imageio.Write(data, &imageio.File{Grid: ramp(1, 1, 4, 4)})
	assertError(t, err, header, "folder")
	must(t, os.Remove(header))
	assertAlone(t, data, "earlier")
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has other links and permissions")
	}
	target, link := put(t, "a.npy", []byte("earlier")), filepath.Join(t.TempDir(), "link.npy")
	must(t, os.Symlink(target, link))
	_, err := imageio.Write(link, &imageio.File{Grid: ramp(1, 1, 4, 5)})
	must(t, err)
	assertClose(t, load(t, target).Grid, ramp(1, 1, 4, 5), 0)
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v and %v, want the mode 0600", info, err)
	}
}

func assertAlone(t *testing.T, path, content string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Dir(path))
	if got := string(bytesOf(t, path)); err != nil || len(entries) != 1 || got != content {
		t.Errorf("the folder holds %v, and the file %.20q (%v)", entries, got, err)
	}
}
