package state

import (
	"image"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon"
)

// writeScan returns the files of a scan off the grid and of its trajectory.
func writeScan(t *testing.T, folder, pattern string) (data, trajectory string) {
	t.Helper()
	made, err := recon.Simulate(flat(side, side, 1), recon.Settings{Task: "mri", Values: map[string]string{"pattern": pattern, "fraction": "0.8", "coils": "2"}})
	trajectory = filepath.Join(folder, pattern+"_t.cfl")
	if err == nil {
		_, err = imageio.WriteTrajectory(trajectory, made.Input.Arrays[imageio.TrajectoryArray])
	}
	if err != nil {
		t.Fatal(err)
	}
	return write(t, filepath.Join(folder, pattern+".cfl"), &imageio.File{Grid: made.Input.Data, Arrays: made.Input.Arrays}), trajectory
}

func TestAScanOpensWithItsTrajectoryAndLosesSpokes(t *testing.T) {
	s := New(recon.Run)
	data, trajectory := writeScan(t, t.TempDir(), "spokes")
	if s.Open(trajectory); !strings.Contains(s.settled().Problem, "together with its k-space") {
		t.Errorf("a trajectory alone gives %q", s.settled().Problem)
	}
	s.Open(trajectory, data)
	now := s.settled()
	if len(now.Files) != 1 || !now.Finished() || now.Source.Picture.Area.Rectangle != image.Rect(0, 0, side, side) {
		t.Fatalf("got %+v", now)
	}
	s.Show(now.Source, 0, "trajectory")
	if now = s.settled(); levelAt(now, 0, 384, 100) < 0.9 || levelAt(now, 0, 5, 5) != 0 {
		t.Error("the first spoke does not run down the middle of the drawing")
	}
	s.Simulate(now.Source, recon.Settings{Task: "mri", Values: map[string]string{"fraction": "0.5"}})
	if now = s.await(func(now Snapshot) bool { return now.Reference != nil }); now.Source.Input.Data.Cols != 20 {
		t.Errorf("%d of 40 spokes are left", now.Source.Input.Data.Cols)
	}
	if views := s.settled().Views(); !strings.HasPrefix(views[len(views)-1].Caption, "Fewer readouts") {
		t.Errorf("the run is called %q", views[len(views)-1].Caption)
	}
}

func TestEachScanOfAFolderFindsItsTrajectory(t *testing.T) {
	s, folder := New(recon.Run), t.TempDir()
	golden, _ := writeScan(t, folder, "golden")
	spiral, other := writeScan(t, folder, "spiral")
	picture := writePicture(t, folder, "photo.png", side)
	s.Open(folder)
	if paths := Paths(s.settled().Files); !slices.Equal(paths, []string{golden, picture, spiral}) {
		t.Fatalf("the list is %q", paths)
	}
	for _, path := range []string{spiral, picture, golden} {
		if s.Select(path); s.settled().Source.Path != path || s.settled().Source.FileOffGrid() == (path == picture) {
			t.Errorf("%s: %s", path, s.settled().Problem)
		}
	}
	if s.Open(golden, other); !strings.Contains(s.settled().Problem, "does not fit") || strings.Contains(s.settled().Problem, "--") {
		t.Errorf("another scan's trajectory gives %q", s.settled().Problem)
	}
}
