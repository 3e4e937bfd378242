package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"resolvent/recon/grid"
)

// inputs makes the files that the manual names. Formats go by content, so an array can stand in for a scanner's file.
const inputs = `
mkdir photos frames scans
resolvent simulate blur ../scene.png --psf disc:2 -o shaken.jpg
resolvent deblur shaken.jpg --psf disc:2 -o photo.tif --psf-out psf.npy
for name in photo photos/a photos/b; do cp shaken.jpg $name.jpg; done
resolvent simulate fringe ../scene.png --band 0.25:0.3 -o frames/a.tif
resolvent simulate mri ../stack.npy --coils 13 --fraction 1 -o scan.npy
resolvent simulate mri ../scene.png --fraction 0.5 -o kspace.cfl
cp kspace.* scans
resolvent convert ../stack.npy -o stack.tif
for name in meas.dat scan.h5 scan.mat; do cp scan.npy $name; done
export SLURM_ARRAY_TASK_ID=0 SLURM_ARRAY_TASK_COUNT=100 SLURM_CPUS_PER_TASK=2
`

func TestTheManualsCommandsWork(t *testing.T) {
	if _, err := exec.LookPath("parallel"); testing.Short() || runtime.GOOS == "windows" || err != nil && os.Getenv("CI") != "true" {
		t.Skip("it takes long, and needs bash and GNU parallel")
	}
	root, err := filepath.Abs("..")
	must(t, err)
	pages, err := filepath.Glob(root + "/docs/*.md")
	must(t, err)
	guides, err := filepath.Glob(root + "/docs/guides/*.md")
	must(t, err)
	pages = append(pages, guides...)
	bin := t.TempDir()
	t.Setenv("CGO_ENABLED", "0")
	if out, err := exec.Command("go", "build", "-tags", "nogui", "-o", bin, root).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	t.Setenv("PARALLEL_HOME", bin)
	enter(t)
	scene, stack := load(t, "scene.png").Grid, grid.New(13, 1, 64, 72)
	for frame := range stack.Frames {
		copy(stack.Plane(frame, 0), scene.Re)
	}
	save(t, "stack.npy", stack)

	blocks, command := 0, regexp.MustCompile(`(?m)(^| )resolvent \w`)
	for _, page := range append(pages, root+"/README.md") {
		text, err := os.ReadFile(page)
		must(t, err)
		for _, block := range strings.Split(string(text), "```sh\n")[1:] {
			if block, _, _ = strings.Cut(block, "```"); !command.MatchString(block) {
				continue
			}
			blocks++
			shell := exec.CommandContext(t.Context(), "bash", "-euxc", inputs+block)
			shell.Dir = strconv.Itoa(blocks)
			must(t, os.Mkdir(shell.Dir, 0o755))
			if out, err := shell.CombinedOutput(); err != nil {
				t.Errorf("%s: %v\n%s", page, err, out)
			}
		}
	}
	if blocks < 5 {
		t.Errorf("only %d examples were found", blocks)
	}
}
