package window

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"resolvent/gui/internal/ask"
	"resolvent/gui/internal/chooser"
	"resolvent/gui/internal/look"
	"resolvent/gui/internal/state"
	imageio "resolvent/io"
	"resolvent/recon/grid"
)

func (u *user) setAmount(amount float64) {
	u.t.Helper()
	next[*look.Slider](u, "Amount").SetValue(amount)
	u.finish()
}

func TestTheFirstViewFitsAndSaysWhatWasFound(t *testing.T) {
	u := newPhotographer(t)
	u.see("Final", "Found a defocus", "Fairly sure. Try a region.", "Only for a blur that you give.")
	if size := u.Content().MinSize(); size.Width > 1100 || size.Height > 600 {
		t.Errorf("the window needs %v", size)
	}
	u.Canvas().Capture()
	if have, need := u.sidebar.scroll.Size().Height, u.sidebar.settings.MinSize().Height; need > have {
		t.Errorf("the panel needs a height of %g, and has %g", need, have)
	}
}

func TestUndoBringsBackThePanelThePaneAndTheExport(t *testing.T) {
	u := newPhotographer(t)
	if u.setAmount(0.4); u.level() != 102 || !u.toolbar.redo.Disabled() {
		t.Errorf("an amount of 0.4 shows %d", u.level())
	}
	test.Tap(u.toolbar.undo)
	if u.finish(); u.level() != 204 || next[*look.Entry](u, "Amount").Text != "" || !u.toolbar.undo.Disabled() {
		t.Errorf("after Undo the pane shows %d, and the box %q", u.level(), next[*look.Entry](u, "Amount").Text)
	}
	u.press("Export…")
	u.press("Export")
	u.expectFile("photograph-result.png", 0.8)
}

func TestTheSingleViewGivesWayToTheInputWhileAKeyIsHeld(t *testing.T) {
	u := newPhotographer(t)
	u.press("Single")
	u.keyDown(&fyne.KeyEvent{Name: peekKey})
	if texts := u.texts(); u.level() != 0 || slices.Contains(texts, "Result") || !slices.Contains(texts, "Input") {
		t.Errorf("the pane shows %d under %q", u.level(), texts)
	}
	if u.keyUp(&fyne.KeyEvent{Name: peekKey}); u.level() != 204 || slices.Contains(u.texts(), "Input") {
		t.Errorf("the pane shows %d under %q", u.level(), u.texts())
	}
}

func TestADraggedBoxFindsTheBlurThereEvenIfOneWasGiven(t *testing.T) {
	u := newPhotographer(t)
	menu := next[*look.Select](u, "Blur")
	menu.SetSelectedIndex(1)
	if u.finish(); !next[*look.Button](u, "Draw").Disabled() {
		t.Error("a region can be drawn for a blur that is given")
	}
	u.Canvas().Capture()
	test.Drag(u.Canvas(), fyne.NewPos(800, 400), 200, 200)
	if u.finish(); u.now.Source.Form(u.now.Settings).Region().Dx() < 50 || menu.Selected != "Automatic" {
		t.Errorf("the settings are %v", u.now.Settings.Values)
	}
}

func TestControlsWithoutEffectAreDisabledAndSayWhy(t *testing.T) {
	u := newPhotographer(t)
	u.setAmount(0)
	if u.see("Left as it is", "No effect while there is nothing to restore."); !next[*look.Select](u, "Regularizer").Disabled() {
		t.Error("the regularizer can be chosen")
	}
	if u.setAmount(1); next[*look.Select](u, "Regularizer").Disabled() {
		t.Error("the regularizer stays disabled")
	}
	u.toolbar.errors.MouseIn(&desktop.MouseEvent{})
	u.see("Errors need a reference")
}

func TestTheMenuOfAlgorithmsFollowsTheOtherSettings(t *testing.T) {
	u := newPhotographer(t)
	u.press("Advanced")
	algorithms := next[*look.Select](u, "Algorithm")
	before := slices.Contains(algorithms.Options, "ASAP")
	if next[*look.Select](u, "Noise").SetSelected("Counted photons"); !before || slices.Contains(algorithms.Options, "ASAP") {
		t.Errorf("the menu offers %q", algorithms.Options)
	}
	algorithms.SetSelectedIndex(len(algorithms.Options) - 1)
	if u.finish(); u.now.Settings.Values["algo"] != "bcfb" {
		t.Errorf("%s ran as %s", algorithms.Selected, u.now.Settings.Values["algo"])
	}
}

func TestClosingAsksAndEscapeStays(t *testing.T) {
	u := newPhotographer(t)
	u.askClose()
	u.see("Close without exporting?")
	u.escape()
	u.see("Final")
}

func TestTheSystemsDialogComesAfterTheOptionsAndOursIfItFails(t *testing.T) {
	u := newPhotographer(t)
	var asked chooser.Request
	var failure error
	u.system = &ask.System{Window: u.Window, Choose: func(r chooser.Request) ([]string, error) {
		asked = r
		return []string{filepath.Join(u.folder, "no extension")}, failure
	}}
	export := func() {
		u.press("Export…")
		next[*look.Select](u, "Format").SetSelected(".tif")
		u.press("Choose where…")
	}
	export()
	if u.expectFile("no extension.tif", 0.8); asked.Kind != chooser.Save || asked.Name != "photograph-result.tif" || asked.Folder != u.folder {
		t.Errorf("the system was asked %+v", asked)
	}
	export()
	u.see("Replace the file?")
	u.press("Cancel")

	failure = errors.New("it has stopped")
	export()
	u.see("Name")
}

func TestUndersamplingIsInThePanel(t *testing.T) {
	k := grid.NewComplex(1, 1, 64, 64)
	k.Re = flat(64, 1e-3).Re
	k.Re[64*32+32] = 64
	u := newUser(t, "scan.cfl", &imageio.File{Grid: k})
	check := u.sidebar.undersampling.check
	check.SetChecked(true)
	u.see("PSNR")
	slider := next[*look.Slider](u, "Fraction")
	slider.SetValue(1)
	if u.see("Fraction 1"); next[*look.Slider](u, "Fraction") != slider || u.toolbar.errors.Disabled() {
		t.Error("the slider was replaced while it moved, or there are no errors to show")
	}
	check.SetChecked(false)
	if u.finish(); u.now.Source.Name != "scan.cfl" || u.now.Current().Number != 1 {
		t.Errorf("want the first run of the file, got %s of %s", u.now.Current().Title(), u.now.Source.Name)
	}
}

func TestAVolumeAsksForItsOpticsAndIsSeenFromTheSide(t *testing.T) {
	volume := flat(32, 0.1)
	volume.Frames, volume.Re = 8, slices.Repeat(volume.Re, 8)
	description := grid.Description{Frames: []grid.Axis{{Meaning: grid.Space, Length: 8}}}
	u := drop(t, "stack.tif", &imageio.File{Grid: volume, Depth: 16, Description: description, Spacing: [3]float64{1e-4, 1e-4, 3e-4}})
	u.see("Fill in what the file does not say: Numerical aperture, Wavelength (nm), Immersion index.", "Check the settings", "Plane 5 of 8")
	if said := next[*look.Entry](u, "Step (nm)").PlaceHolder; said != "300" {
		t.Errorf("the file's step is shown as %q", said)
	}
	for title, value := range map[string]string{"Numerical aperture": "1.4", "Wavelength (nm)": "520", "Immersion index": "1.5", "Amount": "1"} {
		next[*look.Entry](u, title).SetText(value)
	}
	u.finish()
	u.level()
	next[*look.Select](u, "Plane 5 of 8").SetSelected("From the side")
	if u.see("Column 17 of 32"); u.level() != 255 {
		t.Errorf("the side of the result has the level %d", u.level())
	}
}

func TestABrushedMaskGoesToTheEngineAndCanBeUndone(t *testing.T) {
	u := newPhotographer(t)
	u.brushItems()[1].Action()
	u.level()
	test.Drag(u.Canvas(), fyne.NewPos(700, 330), 40, 0)
	u.finish()
	if mask := u.now.Current().Settings.Grids["mask"]; mask == nil || slices.Min(mask.Re) != 0 || slices.Max(mask.Re) != 0.5 {
		t.Fatal("the run has no mask that leaves a part")
	}
	test.Tap(u.toolbar.undo)
	if u.finish(); len(u.now.Settings.Grids) > 0 {
		t.Error("the mask has stayed")
	}
}

func TestWhatAnExportLeftOutIsSaidInFull(t *testing.T) {
	u := newUser(t, "floats.npy", &imageio.File{Grid: flat(64, 0.5)})
	name := strings.Repeat("long ", 12) + "name.png"
	u.state.Export(u.now.Source, u.now.Source.Exports()[0], state.Options{Path: filepath.Join(u.folder, name)})
	u.see("Exported "+name, "rounded", "Close")
}

func TestAnExtensionOfTwoPartsIsKeptAndSwappedWhole(t *testing.T) {
	u := newPhotographer(t)
	u.press("Export…")
	name, format := next[*look.Entry](u, "Name"), next[*look.Select](u, "Name")
	for _, extension := range []string{".nii.gz", ".tif", ".nii.gz"} {
		if format.SetSelected(extension); name.Text != "photograph-result"+extension {
			t.Errorf("%s gives the name %s", extension, name.Text)
		}
	}
	u.press("Export")
	u.see("Exported photograph-result.nii.gz")
	if _, err := os.Stat(filepath.Join(u.folder, name.Text)); err != nil {
		t.Error(err)
	}
}
