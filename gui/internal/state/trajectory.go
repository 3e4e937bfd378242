package state

import (
	"fmt"
	"path/filepath"
	"slices"

	"resolvent/gui/internal/figure"
	"resolvent/gui/internal/picture"
	"resolvent/internal/document"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// trajectories are the files that were opened together with a list, and say where the samples of its scans lie.
type trajectories struct {
	paths  []string
	single bool // the list is one file, which they must be for
}

// splitTrajectories takes the trajectories out of a list.
func splitTrajectories(all []File) (files []File, t trajectories, err error) {
	for _, file := range all {
		if imageio.IsTrajectory(file.Path) {
			t.paths = append(t.paths, file.Path)
		} else {
			files = append(files, file)
		}
	}
	t.single = len(files) == 1
	if files == nil && t.paths != nil {
		err = fmt.Errorf("%s: it is a trajectory: open it together with its k-space", t.paths[0])
	}
	return files, t, err
}

// of returns the one whose name begins most like that of path.
func (t trajectories) of(path string) string {
	shared := func(other string) (n int) {
		for a, b := document.Stem(path), filepath.Base(other); n < min(len(a), len(b)) && a[n] == b[n]; {
			n++
		}
		return n
	}
	return slices.MaxFunc(t.paths, func(a, b string) int { return shared(a) - shared(b) })
}

// open reads a file with its trajectory. In a longer list, a file that has its own, or that none fits, is read without.
func (r reader) open(path string, options imageio.Options) (*document.Document, error) {
	with := func(trajectory string) (*document.Document, error) {
		options.Trajectory = trajectory
		return document.Open(r.ctx, path, options, r.progress)
	}
	if r.trajectories.paths == nil {
		return with("")
	}
	if r.trajectories.single {
		return with(r.trajectories.of(path))
	}
	alone, failure := with("")
	if failure == nil && (alone.Input.Data.Im == nil || trajectoryOf(alone) != nil) {
		return alone, nil
	}
	if paired, err := with(r.trajectories.of(path)); err == nil || document.Ambiguity(err) != nil {
		return paired, err
	}
	return alone, failure
}

func trajectoryOf(doc *document.Document) *grid.Grid {
	if doc == nil || doc.Input.Data.Im == nil {
		return nil
	}
	return doc.Input.Arrays[imageio.TrajectoryArray]
}

// FileOffGrid reports whether the source was read or made from a radial or spiral scan.
func (s *Source) FileOffGrid() bool { return trajectoryOf(s.origin.file) != nil }

// fitSettings takes the mask from the task of a scan off the grid, and gives one from a file the only pattern that it has.
func (s *Source) fitSettings() {
	if trajectoryOf(s.Document) != nil {
		s.Task.Params = slices.DeleteFunc(slices.Clone(s.Task.Params), func(p recon.Param) bool { return p.Name == "mask" })
	}
	if s.FileOffGrid() {
		s.Simulator.Params = slices.Clone(s.Simulator.Params)
		pattern := &s.Simulator.Params[slices.IndexFunc(s.Simulator.Params, func(p recon.Param) bool { return p.Name == "pattern" })]
		pattern.Choices = []recon.Entry{{Name: pattern.Default, Title: "Fewer readouts"}}
	}
}

// trajectoryViews returns a drawing of the first frame's trajectory, if the source has one.
func (s *Source) trajectoryViews() []View {
	t := trajectoryOf(s.Document)
	if t == nil {
		return nil
	}
	title := "Trajectory"
	if t.Frames > 1 {
		title += " of the first slice"
	}
	return []View{newExtra("trajectory", title, picture.New(figure.Trajectory(t)), false)}
}
