package recon

import (
	"context"

	"resolvent/recon/grid"
	"resolvent/recon/internal/paper"
	"resolvent/recon/internal/param"
)

// Report is what an experiment found.
type Report struct {
	Tables   []Table   `json:"tables"`
	Notes    []string  `json:"notes"`
	Pictures []Picture `json:"-"`
	Plots    []Plot    `json:"-"`
}

// Table has a heading for each column.
type Table struct {
	Title   string     `json:"title"`
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
}

// Picture is an image on a scale of 0 to 1, with a name fit for a file.
type Picture struct {
	Name  string
	Image *grid.Grid
}

// Plot is a few curves, with a name fit for a file.
type Plot struct {
	Name, Title, X, Y string
	LogX, LogY        bool
	Curves            []Curve
}

// Curve is one line of a plot.
type Curve struct {
	Name string
	X, Y []float64
}

// Experiments describes the papers whose experiments Reproduce repeats.
func Experiments() []Entry { return each(param.Entries(paper.Experiments), publicEntry) }

// Reproduce repeats the named paper's experiments on input, or on a built-in scene if that is nil. Progress is as for Run.
// It takes minutes at most: a longer experiment gets fewer draws, iterations or pixels, and a note that says so.
func Reproduce(ctx context.Context, name string, input *grid.Grid, progress func(Progress)) (*Report, error) {
	return reproduce(ctx, name, input, false, progress)
}

// ReproduceInFull is Reproduce at the paper's own size, which can take hours.
func ReproduceInFull(ctx context.Context, name string, input *grid.Grid, progress func(Progress)) (*Report, error) {
	return reproduce(ctx, name, input, true, progress)
}

func reproduce(ctx context.Context, name string, input *grid.Grid, full bool, progress func(Progress)) (*Report, error) {
	if _, err := param.Find(param.Entries(paper.Experiments), name); err != nil {
		return nil, &SettingError{Name: "paper", Reason: err.Error()}
	}
	if input != nil {
		if err := input.Check(); err != nil {
			return nil, err
		}
	}
	r, err := param.Pick(paper.Experiments, name, nil).Run(ctx, input, full, newReporter(progress))
	if err != nil {
		return nil, publicError(err)
	}
	return &Report{
		Tables: each(r.Tables, func(t paper.Table) Table { return Table(t) }), Notes: r.Notes,
		Pictures: each(r.Pictures, func(p paper.Picture) Picture { return Picture(p) }),
		Plots: each(r.Plots, func(p paper.Plot) Plot {
			return Plot{p.Name, p.Title, p.X, p.Y, p.LogX, p.LogY, each(p.Curves, func(c paper.Curve) Curve { return Curve(c) })}
		}),
	}, nil
}
