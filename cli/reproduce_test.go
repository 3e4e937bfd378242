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
	if out := call(t, exitDone, "reproduce asap --full --input scene.png -o figures").stdout; !strings.Contains(out, "Proposition 3") {
		t.Errorf("no table in %q", out)
	}
	plot, err := imageio.Read("figures/objective.png", imageio.Options{})
	if err != nil || plot.Grid.Cols < 600 {
		t.Errorf("the plot: %v", err)
	}
	must(t, os.Rename("scene.png", "figures/figure-1.png"))
	if o := call(t, exitFailed, "reproduce asap --input figures/figure-1.png -o figures"); !strings.Contains(o.stderr, "never replaced") {
		t.Errorf("got %q", o.stderr)
	}
}
