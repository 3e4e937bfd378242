package paper

import (
	"fmt"
	"math"

	"resolvent/recon/grid"
)

// Report is what an experiment found.
type Report struct {
	Tables   []Table
	Notes    []string
	Pictures []Picture
	Plots    []Plot
}

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Report) show(name string, image *grid.Grid) {
	r.Pictures = append(r.Pictures, Picture{name, image})
}

// Table has a heading for each column.
type Table struct {
	Title   string
	Columns []string
	Rows    [][]string
}

// add appends a row. Floating-point numbers get four significant digits.
func (t *Table) add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		switch cell := cell.(type) {
		case float64:
			row[i] = fmt.Sprintf("%.4g", cell)
		case bool:
			row[i] = map[bool]string{false: "no", true: "yes"}[cell]
		default:
			row[i] = fmt.Sprint(cell)
		}
	}
	t.Rows = append(t.Rows, row)
}

// claims is a table of what a paper says, beside what the run has found.
type claims struct{ Table }

func newClaims() *claims {
	return &claims{Table{Title: "The paper's claims", Columns: []string{"the paper", "holds here", "ours"}}}
}

func (c *claims) check(claim string, holds bool, format string, args ...any) {
	c.add(claim, holds, fmt.Sprintf(format, args...))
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

func (c *Curve) add(x, y float64) { c.X, c.Y = append(c.X, x), append(c.Y, y) }

func (c *Curve) last() float64 { return c.Y[len(c.Y)-1] }

// falls says that a positive curve never rises, beyond the rounding of float32.
func (c *Curve) falls() bool {
	const rounding = 1e-5
	least := math.Inf(1)
	for _, y := range c.Y {
		if least = min(least, y); !(y <= least*(1+rounding)) {
			return false
		}
	}
	return true
}
