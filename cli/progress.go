package cli

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"resolvent/recon"
)

// showProgress returns the engine's callback, which is nil unless w is a terminal, and a function that removes the bar.
func showProgress(w io.Writer, name string) (update func(recon.Progress), remove func()) {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return nil, func() {}
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetDescription(name),
		progressbar.OptionSetWidth(24),
		progressbar.OptionThrottle(100*time.Millisecond),
	)
	// A terminal that cannot be written to is no reason to stop the run.
	update = func(p recon.Progress) {
		bar.Describe(name + ": " + p.Stage)
		_ = bar.Set(min(steps-1, int(p.Fraction*steps))) // a full bar could not be cleared
	}
	return update, func() { _ = bar.Clear() }
}
