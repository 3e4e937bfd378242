// Package imagej_test runs the plug-in in Debian's ImageJ.
package imagej_test

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

const ijJar = "/usr/share/java/ij.jar"

// The folder's name would break a command that went through a shell.
const macro = `
dir = getArgument();
function sharpen(name, options) {
	run("Deblur", "psf=[" + dir + "psf.npy] " + options);
	getPixelSize(unit, width, height);
	print(name, unit, width);
	saveAs("Tiff", dir + name + "-sharp.tif");
	close();
}
function make(name, type) {
	open(dir + "blurred.png");
	run(type);
	run("Set Scale...", "distance=4 known=1 unit=mm");
	if (name == "stack" || name == "slice") {
		run("Select All");
		run("Copy");
		run("Add Slice");
		run("Paste");
		run("Select None");
		run("Invert", "slice");
	}
	saveAs("Tiff", dir + name + ".tif");
}
make("rgb", "RGB Color"); sharpen("rgb", "");
make("8", "8-bit"); sharpen("8", "reg=tv");
make("16", "16-bit"); sharpen("16", "strength=2");
make("32", "32-bit"); sharpen("32", "");
make("stack", "8-bit"); sharpen("stack", "stack");
make("slice", "8-bit"); sharpen("slice", "");
make("oval", "8-bit"); makeOval(10, 10, 60, 50); sharpen("oval", "");

newImage("hyper", "16-bit composite-mode", 40, 32, 2, 9, 1);
for (c = 1; c <= 2; c++) { Stack.setPosition(c, 3 + c, 1); setPixel(12 * c, 15, 60000); }
run("Gaussian Blur 3D...", "x=1.5 y=1.5 z=1.5");
run("Add...", "value=100 stack");
run("Add Specified Noise...", "stack standard=5");
setVoxelSize(0.1, 0.1, 0.25, "micron");
saveAs("Tiff", dir + "hyper.tif");
run("Deblur", "stack psf=` + optics + `");
saveAs("Tiff", dir + "hyper-sharp.tif");
`

const optics = "confocal:1.2,460;520,1.33"

const describe = `
open(getArgument() + "want.tif");
getDimensions(width, height, channels, slices, frames);
getVoxelSize(width, height, depth, unit);
print(Stack.isHyperstack, channels, slices, frames, width, depth, unit);
`

func run(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return string(out)
}

func TestThePluginGivesTheProgramsPixels(t *testing.T) {
	for _, tool := range []string{"imagej", "javac", "xvfb-run"} {
		if _, err := exec.LookPath(tool); testing.Short() || err != nil && os.Getenv("CI") != "true" {
			t.Skip("it takes long, and needs Debian's imagej, default-jdk and xvfb")
		}
	}
	home := t.TempDir()
	dir := filepath.Join(home, "a b; $c") + "/"
	if err := os.Mkdir(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	imagej := func(macro string) string {
		if err := os.WriteFile(dir+"test.ijm", []byte(macro), 0o644); err != nil {
			t.Fatal(err)
		}
		return run(t, "xvfb-run", "-a", "timeout", "120", "java", "-Duser.home="+home, "-Dplugins.dir="+home, "-cp", ijJar, "ij.ImageJ", "-batch", dir+"test.ijm", dir)
	}
	t.Setenv("CGO_ENABLED", "0")
	program := dir + "resolvent"
	run(t, "go", "build", "-tags", "nogui", "-o", program, "resolvent")
	run(t, "bash", "build", home)
	run(t, program, "simulate", "blur", "--psf", "motion:7,30", "-o", dir+"blurred.png")
	run(t, program, "deblur", dir+"blurred.png", "--psf", "motion:7,30", "-o", dir+"want.tif", "--psf-out", dir+"psf.npy")

	use := func(program string) string {
		return `call("ij.Prefs.set", "resolvent.program", getArgument() + "` + program + `");`
	}
	out := imagej(use("resolvent") + macro)
	for name, flags := range map[string]string{"rgb": "", "8": "--reg=tv", "16": "--strength=2", "32": "", "stack": "", "slice": "", "oval": ""} {
		if !strings.Contains(out, name+" mm 0.25") {
			t.Fatalf("%s has lost its calibration:\n%s", name, out)
		}
		run(t, program, append([]string{"deblur", dir + name + ".tif", "--psf", dir + "psf.npy", "-o", dir + "want.tif"}, strings.Fields(flags)...)...)
		compare(t, name, read(t, dir+name+".tif"), read(t, dir+name+"-sharp.tif"), read(t, dir+"want.tif"))
	}

	run(t, program, "deblur", dir+"hyper.tif", "--psf", optics, "-o", dir+"want.tif")
	compare(t, "hyper", read(t, dir+"hyper.tif"), read(t, dir+"hyper-sharp.tif"), read(t, dir+"want.tif"))
	if out := imagej(describe); !strings.Contains(out, "1 2 9 1 0.1 0.25 micron") {
		t.Errorf("ImageJ opens the program's hyperstack as %s", out)
	}

	// Through call, an error is printed and not shown in a dialog.
	for program, want := range map[string]string{"resolvent": `"tvv"`, "absent": "Plugins > Resolvent > Resolvent Settings"} {
		out := imagej(use(program) + `newImage("x", "8-bit ramp", 64, 64, 1); call("ij.IJ.run", "Deblur", "reg=tvv");`)
		if !strings.Contains(out, want) || !strings.Contains(out, "Macro canceled") {
			t.Errorf("want an error with %s, and the macro stopped:\n%s", want, out)
		}
	}
}

func read(t *testing.T, path string) *grid.Grid {
	t.Helper()
	file, err := imageio.Read(path, imageio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file.Grid
}

// compare expects the program's result where the plug-in was to work, and the input everywhere else.
func compare(t *testing.T, name string, in, got, want *grid.Grid) {
	t.Helper()
	var missed, due float64
	for i, before := range in.Re {
		radius := math.Hypot((float64(i%in.Cols)-39.5)/30, (float64(i/in.Cols)-34.5)/25)
		switch {
		case name == "oval" && radius > 1.05, name == "slice" && i < in.Rows*in.Cols:
			if got.Re[i] != before {
				t.Fatalf("%s: pixel %d was not selected, and has changed", name, i)
			}
		case name != "oval" || radius < 0.95:
			missed += math.Abs(float64(got.Re[i] - want.Re[i]))
			due += math.Abs(float64(before - want.Re[i]))
		}
	}
	// Only a part of the picture gives a slightly different estimate of the noise.
	if allowed := map[string]float64{"oval": 0.3, "slice": 0.05}[name] + 0.01; !(missed < allowed*due) {
		t.Errorf("%s: off by %g, where the program changed %g", name, missed, due)
	}
}
