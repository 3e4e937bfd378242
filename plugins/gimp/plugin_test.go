package gimp_test

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"resolvent/cli"
	imageio "resolvent/io"
	"resolvent/plugins/gimp"
	"resolvent/recon/grid"
)

// TestMain makes the test's own binary the program that GIMP starts. Its window inverts the picture and saves, or closes unsaved.
func TestMain(m *testing.M) {
	if os.Getenv("BE_RESOLVENT") == "" {
		os.Setenv("BE_RESOLVENT", "true")
		os.Exit(m.Run())
	}
	os.Exit(cli.Run(os.Args[1:], func(files []string, _ bool) error {
		file, err := imageio.Read(files[0], imageio.Options{})
		if err != nil || file.Grid.Channels == 1 {
			return err
		}
		for i, v := range file.Grid.Re {
			file.Grid.Re[i] = 1 - v
		}
		_, err = imageio.Write(files[0], file)
		return err
	}))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func run(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return string(out)
}

func load(t *testing.T, name string) *imageio.File {
	t.Helper()
	file, err := imageio.Read(name, imageio.Options{})
	must(t, err)
	return file
}

// script is for GIMP 2.10. Each case changes the image, runs a procedure, and saves 16 bits.
const script = `
(define (try name source prepare finish)
  (let* ((image (car (gimp-file-load RUN-NONINTERACTIVE source source))) (layer (car (gimp-image-get-active-layer image))))
    (prepare image layer)
    (finish image layer)
    (if (not (= (car (gimp-image-get-precision image)) PRECISION-U16-GAMMA)) (gimp-image-convert-precision image PRECISION-U16-GAMMA))
    (file-png-save RUN-NONINTERACTIVE image layer name name 0 1 0 0 0 0 0)))
(define (deblur image layer) (plug-in-resolvent-deblur RUN-NONINTERACTIVE image layer "psf=[a psf.npy] reg=tv light=linear"))
(define (window image layer) (plug-in-resolvent-window RUN-NONINTERACTIVE image layer ""))
(define (as precision) (lambda (image layer) (gimp-image-convert-precision image precision)))
(define (as-is image layer) #t)
(try "u8.png" "8.png" as-is deblur)
(try "u16.png" "16.png" as-is deblur)
(try "linear.png" "16.png" (as PRECISION-FLOAT-LINEAR) deblur)
(try "half.png" "16.png" (as PRECISION-HALF-GAMMA) deblur)
(try "window.png" "alpha.png" (lambda (image layer) (gimp-image-select-ellipse image CHANNEL-OP-REPLACE 100 20 60 120)) window)
(try "" "8.png" as-is (lambda (image layer) (plug-in-resolvent-deblur RUN-NONINTERACTIVE image layer "reg=tvv")))
`

func TestGIMPGetsTheProgramsPixels(t *testing.T) {
	if _, err := exec.LookPath("gimp-console-2.10"); testing.Short() || runtime.GOOS != "linux" || err != nil && os.Getenv("CI") != "true" {
		t.Skip("it takes long, and needs GIMP 2.10")
	}
	binary, err := os.ReadFile(os.Args[0])
	must(t, err)
	home := t.TempDir()
	t.Chdir(home)
	t.Setenv("HOME", home)
	t.Setenv("XDG_CONFIG_HOME", home)
	t.Setenv("XDG_CACHE_HOME", home)
	program := filepath.Join(home, "it's $a program") // which would break a careless shell script
	must(t, os.WriteFile(program, binary, 0o755))
	must(t, os.MkdirAll("GIMP/2.10", 0o755))
	const few = `(plug-in-path "${gimp_dir}/plug-ins:${gimp_plug_in_dir}/plug-ins/script-fu:${gimp_plug_in_dir}/plug-ins/file-png")`
	must(t, os.WriteFile("GIMP/2.10/gimprc", []byte(few), 0o644)) // a first start would run all the others
	run(t, program, "install", "gimp")

	scene := &imageio.File{Grid: grid.New(1, 3, 150, 170), Depth: 16} // more than a tile each way
	for i := range scene.Grid.Re {
		scene.Grid.Re[i] = 0.3 + 0.1*float32((i%170/13+i/170/17)%5)
	}
	_, err = imageio.Write("scene.png", scene)
	must(t, err)
	run(t, program, "simulate", "blur", "scene.png", "--psf", "disc:2", "-o", "blurred.png")
	for _, depth := range []string{"8", "16"} {
		run(t, program, "convert", "blurred.png", "--depth", depth, "-o", depth+".png")
		run(t, program, "deblur", depth+".png", "--psf", "disc:2", "--reg", "tv", "--light", "linear", "-o", "want"+depth+".png", "--psf-out", "a psf.npy")
	}
	scene.Alpha = grid.New(1, 1, 150, 170)
	for i := range scene.Alpha.Re {
		scene.Alpha.Re[i] = 0.5
	}
	_, err = imageio.Write("alpha.png", scene)
	must(t, err)

	said := run(t, "gimp-console-2.10", "--no-data", "--no-fonts", "-b", "(begin"+script+")", "-b", "(gimp-quit 0)")
	if !strings.Contains(said, "tikhonov") {
		t.Errorf("the error does not list the regularizers:\n%s", said)
	}
	for name, want := range map[string]struct {
		file string
		rms  float64
	}{"u8": {"want8", 1e-4}, "u16": {"want16", 1e-5}, "linear": {"want16", 1e-3}, "half": {"want16", 2e-3}} {
		got, sum := load(t, name+".png").Grid.Re, 0.0
		for i, v := range load(t, want.file+".png").Grid.Re {
			sum += math.Pow(float64(got[i]-v), 2)
		}
		if rms := math.Sqrt(sum / float64(len(got))); rms > want.rms {
			t.Errorf("%s differs from the program's result by %g", name, rms)
		}
	}
	got := load(t, "window.png")
	for at, inverted := range map[int]bool{80*170 + 130: true, 135*170 + 130: true, 21*170 + 101: false, 80*170 + 50: false} {
		want := scene.Grid.Re[at]
		if inverted {
			want = 1 - want
		}
		if math.Abs(float64(got.Grid.Re[at]-want))+math.Abs(float64(got.Alpha.Re[at]-0.5)) > 1e-4 {
			t.Errorf("row %d, column %d is %g with alpha %g, not %g", at/170, at%170, got.Grid.Re[at], got.Alpha.Re[at], want)
		}
	}
}

// startFilter starts the filter as a host does, with grey pixels and a folder of its own for temporary files.
func startFilter(t *testing.T, mode, options string) (cmd *exec.Cmd, in *os.File, folder string) {
	const side = 64
	cmd, folder = exec.CommandContext(t.Context(), os.Args[0], gimp.Command, mode, "Y' u8", fmt.Sprint(side), fmt.Sprint(side), options), t.TempDir()
	theirs, in, err := os.Pipe()
	must(t, err)
	t.Cleanup(func() { theirs.Close(); in.Close() })
	cmd.Stdin, cmd.Env = theirs, append(os.Environ(), "TMPDIR="+folder)
	pixels := make([]byte, side*side)
	for i := range pixels {
		pixels[i] = byte(i * i % 251)
	}
	_, err = in.Write(pixels)
	must(t, err)
	return cmd, in, folder
}

func TestAWindowThatIsNotSavedChangesNothing(t *testing.T) {
	cmd, _, _ := startFilter(t, "window", "")
	if out, err := cmd.CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("got %d bytes: %v", len(out), err)
	}
}

func TestTheEndOfItsHostEndsTheFilter(t *testing.T) {
	cmd, in, folder := startFilter(t, "automatic", "psf=disc:2 reg=tv tol=0 iters=1000000")
	messages, err := cmd.StderrPipe()
	must(t, err)
	must(t, cmd.Start())
	if line, _ := bufio.NewReader(messages).ReadString('\n'); !strings.HasPrefix(line, "progress ") {
		t.Errorf("got %q", line)
	}
	in.Close()
	messages.Close()
	if err := cmd.Wait(); err == nil {
		t.Error("it ran to the end")
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}
