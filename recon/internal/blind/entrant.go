package blind

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// temper says how readily a kernel grows. What brings out a long, faint trail in one picture invents a haze in another.
type temper struct {
	bold    float64 // a factor on the cartoon's weight at the coarse depths, for fewer edges
	growth  float32 // the most that a fitted kernel may sum to
	faint   float32 // for prune
	printed bool    // the picture is taken for ink on paper
}

// entrant is one of the estimates that race from coarse to fine.
type entrant struct {
	temper
	wait   int // the depths that it still leaves out
	kernel *grid.Grid
	cost   float64
}

// enter returns the field, with entrants for print if the picture has a flat ground.
func enter(flat bool) []entrant {
	field := []entrant{
		{temper: temper{bold: 3, growth: 1.25, faint: 0.06}},
		{temper: temper{bold: 1, growth: 1.1, faint: 0.08}},
		{temper: temper{bold: 3, growth: 2, faint: 0.1}},
		{temper: temper{bold: 8, growth: 1.3, faint: 0.08}},
		{temper: temper{bold: 1, growth: 2, faint: 0.12}},
		{temper: temper{bold: 8, growth: 2, faint: 0.15}},
		// Where the edges run one way, the coarsest depths let a kernel grow along them.
		{temper: temper{bold: 1, growth: 1.1, faint: 0.12}, wait: 3},
	}
	if flat {
		field = append(field,
			entrant{temper: temper{bold: 3, growth: 1.1, faint: 0.08, printed: true}},
			entrant{temper: temper{bold: 1, growth: 1.2, faint: 0.08, printed: true}})
	}
	return field
}

// onPaper returns the picture or its negative, which has the same blur, so that its evenest tone is 0 and the rest is above.
// Flat says whether much of the picture has that tone.
func onPaper(picture *grid.Grid) (ink *grid.Grid, flat bool) {
	ground, near := vec.Quantile(picture.Re, 0.1), vec.Quantile(picture.Re, 0.35)
	sign := float32(1)
	if white, pale := vec.Quantile(picture.Re, 0.9), vec.Quantile(picture.Re, 0.65); white-pale < near-ground {
		ground, near, sign = white, pale, -1
	}
	ink = grid.New(1, 1, picture.Rows, picture.Cols)
	vec.Affine(ink.Re, sign, picture.Re, -sign*ground)
	return ink, sign*(near-ground) < 0.1
}
