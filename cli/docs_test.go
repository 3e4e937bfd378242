package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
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
cp photo.tif in.tif
for name in meas.dat scan.dat scan.h5 scan.mat; do cp scan.npy $name; done
resolvent convert ../stars.npy -o m13.fits
resolvent convert ../beads.npy --axes z,row,col -o nuclei.tif
resolvent deblur nuclei.tif --psf widefield:1.4,520,1.515,100,200 --iters 1 -o cells.ome.tif --psf-out bead.tif
resolvent convert ../dyes.npy --axes z,row,col,channel -o cells.tif
`

// commands returns the shell blocks of a page that call the program, and the whole commands within its sentences.
func commands(page string) (found []string) {
	call := regexp.MustCompile(`(?m)(^| )resolvent \w`)
	inline := regexp.MustCompile("`(resolvent (list|notices|\\w+ [a-z]+\\.\\w+)[^`]*)`")
	for i, part := range strings.Split(page, "```") {
		if language, block, _ := strings.Cut(part, "\n"); i%2 == 0 {
			for _, match := range inline.FindAllStringSubmatch(part, -1) {
				found = append(found, match[1])
			}
		} else if (language == "sh" || language == "") && call.MatchString(block) {
			found = append(found, block)
		}
	}
	return found
}

// spots returns counts with a few round points on a noisy sky.
func spots(frames, channels int) *grid.Grid {
	const side, apart = 64, 21
	g, random := grid.New(frames, channels, side, side), rand.New(rand.NewPCG(1, 2))
	for i := range g.Re {
		x, y := i%side%apart-apart/2, i/side%side%apart-apart/2
		mean := 200 + 5000*math.Exp(-float64(x*x+y*y)/3)
		g.Re[i] = float32(mean + math.Sqrt(mean)*random.NormFloat64())
	}
	return g
}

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
	for name, g := range map[string]*grid.Grid{"stack.npy": stack, "stars.npy": spots(1, 1), "beads.npy": spots(6, 1), "dyes.npy": spots(6, 2)} {
		save(t, name, g)
	}
	run := func(folder, script string) error {
		shell := exec.CommandContext(t.Context(), "bash", "-euxc", script)
		shell.Dir, shell.Env = folder, append(os.Environ(), "SLURM_ARRAY_TASK_ID=0", "SLURM_ARRAY_TASK_COUNT=100", "SLURM_CPUS_PER_TASK=2")
		if out, err := shell.CombinedOutput(); err != nil {
			return fmt.Errorf("%w\n%s", err, out)
		}
		return nil
	}
	must(t, os.Mkdir("inputs", 0o755))
	must(t, run("inputs", inputs))

	count := 0
	for _, page := range append(pages, root+"/README.md") {
		for _, script := range commands(text(t, page)) {
			count++
			must(t, os.CopyFS(strconv.Itoa(count), os.DirFS("inputs")))
			if err := run(strconv.Itoa(count), script); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
	if count < 15 {
		t.Errorf("only %d examples were found", count)
	}
}
