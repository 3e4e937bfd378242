package cli

import (
	"os"
	"strings"
	"testing"

	imageio "resolvent/io"
)

func TestReproduceWritesItsFigures(t *testing.T) {
	enter(t)
	call(t, exitUsage, "reproduce nobody")
	call(t, exitFailed, "reproduce spa --input missing.png")
	if testing.Short() {
		t.Skip("thousands of iterations")
	}
	if out := call(t, exitDone, "reproduce spa --input scene.png -o figures").stdout; !strings.Contains(out, "RSTLN") {
		t.Errorf("no table in %q", out)
	}
	plot, err := imageio.Read("figures/plus-error.png", imageio.Options{})
	if err != nil || plot.Grid.Cols < 600 {
		t.Errorf("the plot: %v", err)
	}
	must(t, os.Rename("scene.png", "figures/plus.png"))
	if o := call(t, exitFailed, "reproduce spa --input figures/plus.png -o figures"); !strings.Contains(o.stderr, "never replaced") {
		t.Errorf("got %q", o.stderr)
	}
}
