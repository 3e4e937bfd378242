package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"resolvent/internal/document"
	"resolvent/internal/recipe"
)

// report is what became of one input. Each command fills in the parts that it has.
type report struct {
	Input  string            `json:"input,omitempty"`
	Output string            `json:"output,omitempty"`
	Extras map[string]string `json:"extras,omitempty"` // further files written, by what they hold
	Task   string            `json:"task,omitempty"`
	Values map[string]string `json:"settings,omitempty"`
	*contents
	*solution
	*score
	Skipped bool           `json:"skipped,omitempty"` // the output was there already
	Notes   []string       `json:"notes,omitempty"`
	Error   string         `json:"error,omitempty"`
	Recipe  *recipe.Recipe `json:"recipe,omitempty"` // repeats the run, which the rounded Values may not

	text []string // the lines for a reader
}

func (r *report) say(format string, args ...any) {
	r.text = append(r.text, fmt.Sprintf(format, args...))
}

// wrote records a further file, whose notes need its name to be understood.
func (r *report) wrote(name, path string, notes []string) {
	if r.Extras == nil {
		r.Extras = map[string]string{}
	}
	r.Extras[name] = path
	for _, note := range notes {
		r.Notes = append(r.Notes, filepath.Base(path)+": "+note)
	}
}

func (r *report) print(cmd *cobra.Command) {
	for _, note := range r.Notes {
		cmd.PrintErrln(strings.TrimPrefix(r.Input+": ", ": ") + note)
	}
	for _, line := range r.text {
		fmt.Fprintln(cmd.OutOrStdout(), line)
	}
}

// runJobs does each job and reports it. In a batch, one that fails does not stop the rest, and the JSON is a list.
func runJobs(ctx context.Context, cmd *cobra.Command, jobs []job, batch bool, do func(job, *report) error) error {
	reports, skip := make([]*report, len(jobs)), make([]bool, len(jobs))
	for i, j := range jobs {
		reports[i], skip[i] = &report{Input: j.input}, j.done
	}
	var last error
	var reported int
	tally, interrupted := document.Process(ctx, skip, func(i int) error { return do(jobs[i], reports[i]) }, func(i int, o document.Outcome) {
		r := reports[i]
		reported, last = i+1, o.Err
		if o.Skipped {
			r.Output, r.Skipped, r.Notes = jobs[i].output, true, []string{"Skipped, as " + jobs[i].output + " is there already."}
		}
		if !wantsJSON(cmd) {
			r.print(cmd)
		}
		if o.Err == nil {
			return
		}
		r.Error = o.Err.Error()
		if batch && ctx.Err() == nil {
			cmd.PrintErrln("resolvent:", o.Err)
		}
	})
	if batch && interrupted == nil && tally.Failed > 0 {
		last = fmt.Errorf("%d of %d files failed", tally.Failed, len(jobs))
	}
	if !wantsJSON(cmd) {
		return last
	}
	var content any = reports[:reported]
	if !batch {
		content = reports[0]
	}
	return cmp.Or(last, printJSON(cmd, content))
}

func wantsJSON(cmd *cobra.Command) bool {
	wanted, _ := cmd.Flags().GetBool("json")
	return wanted
}

func printJSON(cmd *cobra.Command, content any) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(content)
}
