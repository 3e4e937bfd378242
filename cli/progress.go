package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"resolvent/recon"
)

// showProgress returns the engine's callback, which is nil if there is nobody to tell, and a function that removes the bar.
func showProgress(cmd *cobra.Command, name string) (update func(recon.Progress), remove func()) {
	w := cmd.ErrOrStderr()
	if lines, _ := cmd.Flags().GetBool("progress"); lines {
		return progressLines(w), func() {}
	}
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

// progressLines tells another program of each further percent.
func progressLines(w io.Writer) func(recon.Progress) {
	last := -1
	return func(p recon.Progress) {
		if percent := int(100*p.Fraction + 0.5); percent > last {
			last = percent
			fmt.Fprintf(w, "progress %d%% %s\n", percent, p.Stage)
		}
	}
}

// splitProgress gives a share of the bar to reading the input, and the rest to the run.
func splitProgress(update func(recon.Progress), share float64) (reading func(float64, string), running func(recon.Progress)) {
	if update == nil {
		return nil, nil
	}
	reading = func(fraction float64, stage string) { update(recon.Progress{Fraction: share * fraction, Stage: stage}) }
	return reading, func(p recon.Progress) {
		p.Fraction = share + (1-share)*p.Fraction
		update(p)
	}
}
