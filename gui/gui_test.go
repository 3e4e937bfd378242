package gui_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"resolvent/gui"
	"resolvent/gui/internal/prefs"
	"resolvent/gui/internal/xtest"
	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// Either of these, as its first argument, turns the test binary into the program under test.
const asWindow, asEditor = "window", "edit"

func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != asWindow && os.Args[1] != asEditor {
		m.Run()
	} else if err := gui.Run(os.Args[2:], os.Args[1] == asEditor); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

var defocused = recon.Settings{Task: "blur", Values: map[string]string{"psf": "disc:3"}}

func TestOneDropIsEnoughAndClosingOffersToExport(t *testing.T) {
	for name, settings := range map[string]recon.Settings{"blurred #1 é.png": defocused, "scan.cfl": {Task: "mri"}} {
		t.Run(settings.Task, func(t *testing.T) {
			path, sample := simulate(t, name, settings)
			window := xtest.NewDisplay(t).Start(os.Args[0], asWindow)
			window.Drop(path)
			window.AwaitTitle(name + " (not exported)")
			window.Close()
			window.Press("Escape")
			window.Close()
			window.Press("Return")
			window.Type("sharp.npy")
			window.Press("Return")
			window.AwaitTitle(name + " (exported)")
			window.Close()
			window.AwaitEnd()

			expectImproved(t, read(t, filepath.Join(filepath.Dir(path), "sharp.npy")).Grid, sample)
			if p := prefs.Load(filepath.Join(window.Home, "resolvent", "window.json")); !slices.Equal(p.Recent, []string{path}) {
				t.Errorf("the recent files are %v", p.Recent)
			}
			if strays, _ := filepath.Glob(filepath.Join(window.Home, "fyne", "*", "preferences.json")); strays != nil {
				t.Errorf("Fyne wrote %v", strays)
			}
		})
	}
}

func TestAsAnEditorSaveReplacesTheFileAndCloses(t *testing.T) {
	path, sample := simulate(t, "handed over.tif", defocused)
	window := xtest.NewDisplay(t).Start(os.Args[0], asEditor, path)
	window.AwaitTitle("handed over.tif")
	window.Press("ctrl+s") // perhaps before the run has ended
	window.AwaitEnd()
	file := read(t, path)
	if expectImproved(t, file.Grid, sample); file.Format != "tiff" || file.Depth != 16 {
		t.Errorf("the file became %s of %d bits", file.Format, file.Depth)
	}
}

func TestAFileThatCannotBeReplacedIsNotEdited(t *testing.T) {
	path, _ := simulate(t, "scan.cfl", recon.Settings{Task: "mri"})
	t.Setenv("DISPLAY", "unused")
	if err := gui.Run([]string{path}, true); err == nil || !strings.Contains(err.Error(), "without --edit") {
		t.Errorf("got %v", err)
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
	if _, err := imageio.Write(path, &imageio.File{Grid: sample.Input.Data, Depth: 16}); err != nil {
		t.Fatal(err)
	}
	return path, sample
}

func read(t *testing.T, path string) *imageio.File {
	t.Helper()
	file, err := imageio.Read(path, imageio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func expectImproved(t *testing.T, result *grid.Grid, sample *recon.Simulation) {
	t.Helper()
	input, err := recon.View(sample.Input, sample.Settings.Task)
	if err != nil {
		t.Fatal(err)
	}
	before, _, errBefore := recon.Compare(input, sample.Truth)
	after, _, errAfter := recon.Compare(result, sample.Truth)
	if err := errors.Join(errBefore, errAfter); err != nil || after < before+1 {
		t.Errorf("the result has %.1f dB and the input %.1f, want 1 dB more: %v", after, before, err)
	}
}
