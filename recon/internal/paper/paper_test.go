package paper

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
)

var quiet = progress{reporter: task.NewReporter(nil)}

// repeat runs a small plan, and checks that its progress covers the run.
func repeat(t *testing.T, small plan, input *grid.Grid) *Report {
	t.Helper()
	if testing.Short() {
		t.Skip("thousands of iterations")
	}
	var tenths [11]bool
	report, err := (&Experiment{usual: small}).Run(t.Context(), input, false, task.NewReporter(func(p task.Progress) { tenths[int(10*p.Fraction)] = true }))
	if err != nil {
		t.Fatal(err)
	}
	if slices.Contains(tenths[:], false) {
		t.Errorf("progress is reported only in the tenths %v", tenths)
	}
	return report
}

// cell is in the first row that begins with row's words, which bars part.
func cell(t *testing.T, table Table, row, column string) string {
	t.Helper()
	for _, cells := range table.Rows {
		if at := slices.Index(table.Columns, column); at >= 0 && strings.HasPrefix(strings.Join(cells, "|"), row) {
			return cells[at]
		}
	}
	t.Fatalf("no %q of %q in %v", column, row, table)
	return ""
}

func number(t *testing.T, table Table, row, column string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(cell(t, table, row, column), 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// verdicts checks the claims that begin with these words.
func verdicts(t *testing.T, report *Report, want string, claims ...string) {
	t.Helper()
	table := report.Tables[len(report.Tables)-1]
	for _, claim := range claims {
		if got := cell(t, table, claim, "holds here"); got != want {
			t.Errorf("%s: %s (%s)", claim, got, cell(t, table, claim, "ours"))
		}
	}
}

func picture(t *testing.T, report *Report, name string) *grid.Grid {
	t.Helper()
	at := slices.IndexFunc(report.Pictures, func(p Picture) bool { return p.Name == name })
	if at < 0 {
		t.Fatalf("no %s", name)
	}
	return report.Pictures[at].Image
}

// iterates returns X after each iteration.
func iterates(t *testing.T, a solve.Algorithm, p solve.Posed, iterations int) (all [][]float32) {
	t.Helper()
	if err := eachIterate(t.Context(), a, p, iterations, quiet, func(m iterate) bool {
		all = append(all, slices.Clone(m.X))
		return true
	}); err != nil {
		t.Fatal(err)
	}
	return all
}

func distance(x []float32, want []float64) (most float64) {
	for i := range want {
		most = max(most, math.Abs(float64(x[i])-want[i]))
	}
	return most
}

func TestACurveThatCreepsUpDoesNotFall(t *testing.T) {
	for _, c := range []struct {
		y     []float64
		falls bool
	}{{[]float64{3, 2, 2}, true}, {[]float64{3, 1, 2}, false}, {[]float64{1, 1 + 8e-6, 1 + 16e-6}, false}, {[]float64{1, math.NaN()}, false}} {
		if got := (&Curve{Y: c.y}).falls(); got != c.falls {
			t.Errorf("%v: %v", c.y, got)
		}
	}
}

func TestUnfitInputIsRefused(t *testing.T) {
	for _, e := range Experiments {
		for _, input := range []*grid.Grid{grid.New(1, 1, 32, 32), scene.Head(4, 40), grid.NewComplex(1, 2, 32, 32)} {
			if _, err := e.Run(t.Context(), input, false, quiet.reporter); err == nil {
				t.Errorf("%s took a %d × %d picture", e.Name, input.Rows, input.Cols)
			}
		}
	}
}

func TestCancelEndsAnExperiment(t *testing.T) {
	for _, e := range Experiments {
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := e.Run(ctx, scene.Head(32, 32), true, task.NewReporter(func(task.Progress) { cancel() })); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", e.Name, err)
		}
	}
}

type namedPlan string

func (n namedPlan) run(context.Context, *grid.Grid, progress) (*Report, error) {
	return &Report{Notes: []string{string(n)}}, nil
}

func TestFullChoosesThePapersPlan(t *testing.T) {
	e := Experiment{usual: namedPlan("usual"), full: namedPlan("full")}
	for full, want := range map[bool]string{false: "usual", true: "full"} {
		if report, _ := e.Run(t.Context(), nil, full, quiet.reporter); report.Notes[0] != want {
			t.Errorf("ran the %s plan for the %s one", report.Notes[0], want)
		}
	}
}
