package state

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	imageio "resolvent/io"
)

func TestExportInEachFormat(t *testing.T) {
	for format, name := range map[string]string{"png": "a.png", "jpeg": "a.jpg", "tiff": "a.tif", "npy": "a.npy"} {
		f, path := newFixture(t), filepath.Join(t.TempDir(), name)
		f.Export(f.finished(0.2), path)
		f.Close() // which must wait for the file
		file, err := imageio.Read(path, imageio.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if level := file.Grid.Re[0]; file.Format != format || math.Abs(float64(level)-0.2) > 0.01 {
			t.Errorf("%s is %s of level %g, want %s of level 0.2", name, file.Format, level, format)
		}
		if now := f.Snapshot(); !now.Exported || now.Exporting {
			t.Errorf("after exporting %s the state is %+v", name, now)
		}
	}
}

func TestOnlyTheExportedResultCountsAsExported(t *testing.T) {
	f, path := newFixture(t), filepath.Join(t.TempDir(), "a.png")
	earlier := f.finished(0.2)
	f.Export(earlier, path)
	f.settled()
	f.finished(1)
	f.Export(earlier, path)
	if f.settled().Exported {
		t.Error("the newer result is in no file")
	}
}

func TestFailedExportKeepsTheResult(t *testing.T) {
	f := newFixture(t)
	result := f.finished(0.2)
	for _, path := range []string{result.Source.Path, filepath.Join(t.TempDir(), "missing", "a.png")} {
		f.Export(result, path)
		if now := f.settled(); now.Result != result || now.Exported || now.Exporting || !strings.Contains(now.Problem, path) {
			t.Errorf("after exporting to %s the state is %+v", path, now)
		}
	}
}
