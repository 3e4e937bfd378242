package gui_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"resolvent/gui"
	"resolvent/gui/internal/xtest"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// asWindow, as its first argument, turns the test binary into the program under test.
const asWindow = "window"

func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != asWindow {
		m.Run()
	} else if err := gui.Run(os.Args[2:], false); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func TestDropRunExport(t *testing.T) {
	for name, settings := range map[string]recon.Settings{
		"blurred scene é.png": {Task: "blur", Values: map[string]string{"psf": "disc:3"}}, // the first blur on the menu
		"scan.cfl":            {Task: "mri"},
	} {
		t.Run(settings.Task, func(t *testing.T) {
			display := xtest.NewDisplay(t)
			path, sample := simulate(t, name, settings)
			window := display.Start(os.Args[0], asWindow)
			window.Drop(path)
			window.AwaitTitle(name + " (not exported)")
			window.Press("ctrl+e")
			window.Type("sharp.npy")
			window.Press("Return")
			window.AwaitTitle(name + " (exported)")
			if err := window.Close(); err != nil {
				t.Error(err)
			}

			input, err := recon.View(recon.Input{Data: read(t, path)}, sample.Settings.Task)
			if err != nil {
				t.Fatal(err)
			}
			export := read(t, filepath.Join(filepath.Dir(path), "sharp.npy"))
			before, after := psnr(t, input, sample.Truth), psnr(t, export, sample.Truth)
			t.Logf("input %.1f dB, export %.1f dB", before, after)
			if after < before+1 {
				t.Error("the export should be at least 1 dB closer to the truth than the input")
			}
		})
	}
}

func TestArgumentIsOpenedAndClosingEndsARun(t *testing.T) {
	display := xtest.NewDisplay(t)
	path, _ := simulate(t, "scene.png", recon.Settings{Task: "blur"})
	window := display.Start(os.Args[0], asWindow, path)
	window.AwaitTitle("scene.png")
	window.Press("Right")
	window.Press("ctrl+r")
	window.AwaitTitle("scene.png (") // running or, on a fast machine, finished
	if err := window.Close(); err != nil {
		t.Error(err)
	}
}

func TestWithoutADisplayItPointsToTheSubcommands(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("there is always a display")
	}
	for _, display := range []string{"", "malformed"} {
		command := exec.CommandContext(t.Context(), os.Args[0], asWindow)
		command.Env = []string{"DISPLAY=" + display, "LANG=C.UTF-8", "HOME=" + t.TempDir(), "DBUS_SESSION_BUS_ADDRESS=disabled:"}
		output, err := command.CombinedOutput()
		if text := string(output); err == nil || !strings.Contains(text, "resolvent --help") || strings.Count(text, "\n") > 2 {
			t.Errorf("DISPLAY=%q: want a line or two of advice, got %v:\n%s", display, err, text)
		}
	}
}

func simulate(t *testing.T, name string, settings recon.Settings) (path string, sample *recon.Simulation) {
	t.Helper()
	sample, err := recon.Simulate(nil, settings)
	if err != nil {
		t.Fatal(err)
	}
	path = filepath.Join(t.TempDir(), name)
	if _, err := imageio.Write(path, &imageio.File{Grid: sample.Input.Data, Depth: 8}); err != nil {
		t.Fatal(err)
	}
	return path, sample
}

func read(t *testing.T, path string) *grid.Grid {
	t.Helper()
	file, err := imageio.Read(path, imageio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file.Grid
}

func psnr(t *testing.T, image, truth *grid.Grid) float64 {
	t.Helper()
	psnr, _, err := recon.Compare(image, truth)
	if err != nil {
		t.Fatal(err)
	}
	return psnr
}
