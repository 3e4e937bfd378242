package cli

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

func TestWindow(t *testing.T) {
	for _, line := range []string{"", "a.png b.cfl", "a.tif --edit"} {
		opened := []string{"never"}
		o := callWith(t.Context(), func(files []string, edit bool) error {
			if opened = files; edit {
				opened = append(opened, "--edit")
			}
			return nil
		}, line)
		if o.code != exitDone || !slices.Equal(opened, strings.Fields(line)) {
			t.Errorf("%q opened %q: %+v", line, opened, o)
		}
	}
	o := callWith(t.Context(), func([]string, bool) error { return errors.New("no display") }, "")
	if o.code != exitFailed || o.stderr != "resolvent: no display\n" {
		t.Errorf("got %+v", o)
	}
	assertHas(t, call(t, exitDone, "").stdout, "no window", "convert")
}

func TestRefusalsChangeNothing(t *testing.T) {
	enter(t)
	put(t, "kept.png", "earlier")
	put(t, "cut.png", text(t, "scene.png")[:60])
	put(t, "zeros.txt", "0 0 0\n0 0 0\n0 0 0\n")
	save(t, "psf.png", &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 3, Re: []float32{1, 1, 1}})
	save(t, "pair.cfl", grid.New(1, 1, 4, 4))
	before, scene := names(t, "."), text(t, "scene.png")
	const deblur = "deblur scene.png --psf disc:2 -o kept.png "
	for _, c := range []struct {
		code       int
		line, says string
	}{
		{exitUsage, "deblurr", "deblur, "},
		{exitUsage, "deblurr scene.png -o kept.png", "deblur, "},
		{exitUsage, "scene.png", "no window"},
		{exitUsage, "--edit", "one file"},
		{exitUsage, "list more", `"more"`},
		{exitUsage, "simulate", "one of blur, "},
		{exitUsage, "simulate blurr -o kept.png", "one of blur, "},
		{exitUsage, "simulate blur --psf disc:-1 -o kept.png", "--psf"},
		{exitUsage, "simulate blur -o .", "folder"},
		{exitUsage, "deblur -o kept.png", "input"},
		{exitUsage, "deblur scene.png --psf disc:2", "-o"},
		{exitUsage, deblur + "--fast", "--fast"},
		{exitUsage, deblur + "--reg tvv", "tikhonov"},
		{exitUsage, deblur + "--reg tv --p 0.5", "--p: applies only"},
		{exitUsage, deblur + "--psf gausian:1.5", "gaussian:SIGMA"},
		{exitUsage, deblur + "--iters many", "--iters"},
		{exitUsage, deblur + "--threads -1", "--threads"},
		{exitUsage, deblur + "--axes x,y", "--axes"},
		{exitUsage, deblur + "--slice -1", "--slice"},
		{exitUsage, deblur + "--format npy", "--format"},
		{exitUsage, deblur + "-o a.gif", ".png"},
		{exitUsage, deblur + "-o ./scene.png", "never replaced"},
		{exitUsage, deblur + "-o .", "never replaced"},
		{exitUsage, deblur + "--trace scene.png", "never replaced"},
		{exitUsage, deblur + "--trace psf.png", "a trace is .csv"},
		{exitUsage, deblur + "--recipe-out psf.png", "a recipe .json"},
		{exitUsage, deblur + "--reference psf.png -o psf.png", "never replaced"},
		{exitUsage, deblur + "--psf psf.png --psf-out psf.png", "never replaced"},
		{exitUsage, "convert pair -o pair.cfl", "never replaced"},
		{exitUsage, deblur + "--psf-out kept.png", "two results"},
		{exitUsage, "convert psf.png psf.tif --format npy -o out", "two results"},
		{exitUsage, "convert psf.png scene.png -o new.png", "folder"},
		{exitFailed, deblur + "-o gone/a.png", "no folder gone"},
		{exitFailed, deblur + "--psf gone.npy", "--psf gone.npy"},
		{exitFailed, deblur + "--psf zeros.txt", "--psf zeros.txt"},
		{exitFailed, deblur + "--reference cut.png", "--reference cut.png"},
		{exitFailed, "deblur cut.png --psf disc:2 -o kept.png", "cut.png: the file is cut short"},
		{exitFailed, "mri scene.png -o kept.png", "scene.png: "},
		{exitFailed, "info gone.png", "gone.png: "},
	} {
		o := callWith(t.Context(), nil, c.line)
		if o.code != c.code || o.stdout != "" || !strings.Contains(o.stderr, c.says) || strings.Count(o.stderr, "\n") > 2 {
			t.Errorf("%s: got %+v, want %d and a line or two with %q", c.line, o, c.code, c.says)
		}
		if names(t, ".") != before || text(t, "kept.png") != "earlier" || text(t, "scene.png") != scene {
			t.Fatalf("%s changed the folder: %s", c.line, names(t, "."))
		}
	}
}

func TestInterruptionEndsABatch(t *testing.T) {
	enter(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	o := callWith(ctx, nil, "deblur scene.png other.png --psf disc:2 -o out")
	if o.code != exitInterrupted || o.stderr != "resolvent: interrupted\n" || names(t, "out") != "" {
		t.Errorf("got %+v and the files %q", o, names(t, "out"))
	}
}

func TestConvert(t *testing.T) {
	enter(t)
	stack := grid.New(2, 1, 5, 6)
	stack.Plane(1, 0)[1] = 7
	save(t, "stack.npy", stack)
	call(t, exitDone, "convert stack.npy --axes frame,col,row --slice 1 -o one.tif")
	if g := load(t, "one.tif").Grid; g.Frames != 1 || g.Rows != 6 || g.Re[5] != 7 {
		t.Errorf("got %v", g)
	}
	assertHas(t, call(t, exitDone, "convert one.tif -o one.jpg").stderr, "one.tif: JPEG holds at most 8 bits")

	put(t, "table.txt", "1 2\n3 4\n")
	call(t, exitDone, "convert scene.png table.txt -o same")
	call(t, exitDone, "convert scene.png --format tif -o other/")
	if got := names(t, "same") + " " + names(t, "other"); got != "scene.png table.npy scene.tif" {
		t.Errorf("got %s", got)
	}
}

func TestInfo(t *testing.T) {
	enter(t)
	assertHas(t, strings.Join(strings.Fields(call(t, exitDone, "info scene.png").stdout), " "), "rows 64 columns 72", "0.2 to 0.8", "task deblur")
	save(t, "nan.npy", &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 3, Re: []float32{-2, float32(math.NaN()), 5}})
	if r := callJSON[printed](t, exitDone, "info nan.npy"); r.Format != "npy" || r.Cols != 3 || r.Min != -2 || r.Max != 5 || r.NotFinite != 1 {
		t.Errorf("got %+v", r)
	}
}

func TestListAndHelpCoverTheCatalogue(t *testing.T) {
	want := catalogue{recon.Tasks(), recon.Simulators(), imageio.Formats()}
	got := callJSON[catalogue](t, exitDone, "list")
	if len(got.Tasks) != len(want.Tasks) || len(got.Simulators) != len(want.Simulators) || !reflect.DeepEqual(got.Formats, want.Formats) {
		t.Fatalf("got %+v", got)
	}
	list := call(t, exitDone, "list").stdout
	for _, task := range got.Tasks {
		help := call(t, exitDone, task.Name+" --help").stdout
		for _, p := range task.Params {
			assertHas(t, help, "--"+p.Name+" ", p.Help)
			for _, choice := range p.Choices {
				assertHas(t, list, choice.Name, choice.Help)
			}
		}
		for _, output := range task.Outputs {
			assertHas(t, help, "--"+output.Name+"-out FILE")
		}
	}
}
