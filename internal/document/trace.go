package document

import (
	"fmt"
	"io"

	imageio "resolvent/io"
	"resolvent/recon"
)

// WriteTrace saves the objective after each iteration as CSV.
func WriteTrace(path string, trace []recon.TracePoint) error {
	text := []byte("iteration,seconds,objective\n")
	for _, p := range trace {
		text = fmt.Appendf(text, "%d,%.6f,%g\n", p.Iteration, p.Seconds, p.Objective)
	}
	return imageio.Replace(path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}
