package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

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
	var reports []*report
	var last error
	failed := 0
	for _, j := range jobs {
		r := &report{Input: j.input}
		if last = ctx.Err(); last == nil && j.done {
			r.Output, r.Skipped, r.Notes = j.output, true, []string{"Skipped, as " + j.output + " is there already."}
		} else if last == nil {
			last = do(j, r)
		}
		reports = append(reports, r)
		if !wantsJSON(cmd) {
			r.print(cmd)
		}
		if last == nil {
			continue
		}
		r.Error = last.Error()
		if !batch || exitCode(last) == exitInterrupted {
			break
		}
		failed++
		cmd.PrintErrln("resolvent:", last)
	}
	if failed > 0 && exitCode(last) != exitInterrupted {
		last = fmt.Errorf("%d of %d files failed", failed, len(jobs))
	}
	if !wantsJSON(cmd) {
		return last
	}
	var content any = reports
	if !batch {
		content = reports[0]
	}
	if err := printJSON(cmd, content); last == nil {
		return err
	}
	return last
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
