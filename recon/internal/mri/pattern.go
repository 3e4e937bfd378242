package mri

import (
	"math"
	"math/rand/v2"
	"sort"

	"resolvent/recon/grid"
	"resolvent/recon/internal/espirit"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// pattern is a way to leave out k-space.
type pattern struct {
	param.Entry
	// draw marks samples in mask: the more, the higher the density, from 0 to 1.
	draw func(mask *grid.Grid, density float64, random *rand.Rand)
	// path, in place of draw, returns a trajectory that covers about that fraction of the k-space of a square.
	path func(side int, fraction float64) [][]complex128
}

var patterns = []*pattern{
	{param.Entry{Name: "poisson", Title: "Poisson disc", Help: "Random points that keep their distance, closer near the centre."}, poisson, nil},
	{param.Entry{Name: "radial", Title: "Radial", Help: "Spokes through the centre."}, radial, nil},
	{param.Entry{Name: "lines", Title: "Lines", Help: "Evenly spaced columns."}, lines, nil},
	{param.Entry{Name: "spokes", Title: "Spokes off the grid", Help: "A radial scan at even angles, with its trajectory."}, nil, evenSpokes},
	{param.Entry{Name: "golden", Title: "Golden angle", Help: "A radial scan that turns by 111.25° from spoke to spoke, with its trajectory."}, nil, goldenSpokes},
	{param.Entry{Name: "spiral", Title: "Spiral", Help: "Interleaved spirals, closer near the centre, with their trajectory."}, nil, spirals},
}

var patternParams = []param.Param{
	{Name: "pattern", Title: "Pattern", Help: "Which samples are kept. A scan off the grid keeps its own trajectory.", Kind: param.Choice, Default: "poisson", Choices: param.Entries(patterns)},
	{Name: "fraction", Title: "Fraction", Help: "How much of k-space is kept, or of the readouts of a scan off the grid.", Kind: param.Number, Default: "0.2", Min: 0.02, Max: 1},
	task.SeedParam,
}

// undersample clears all of k but its centre and the pattern that patternParams choose.
func undersample(k *grid.Grid, values param.Values) {
	fraction, chosen := values.Number("fraction"), param.Pick(patterns, values.Text["pattern"], nil)
	if fraction == 1 || chosen.draw == nil {
		return
	}
	mask := grid.New(1, 1, k.Rows, k.Cols)
	const steps = 1024
	enough := func(step int) bool {
		clear(mask.Re)
		chosen.draw(mask, float64(step+1)/steps, task.Random(values))
		height, width := min(espirit.BestSide, k.Rows/2), min(espirit.BestSide, k.Cols/2)
		for row := range height {
			vec.Fill(mask.Re[(k.Rows/2-height/2+row)*k.Cols+k.Cols/2-width/2:][:width], 1)
		}
		return vec.Dot(mask.Re, mask.Re) >= fraction*float64(len(mask.Re))
	}
	enough(sort.Search(steps-1, enough))
	for plane := range k.Frames * k.Channels {
		re, im := vec.Part(k.Re, plane, len(mask.Re)), vec.Part(k.Im, plane, len(mask.Re))
		vec.Mul(re, re, mask.Re)
		vec.Mul(im, im, mask.Re)
	}
}

func poisson(mask *grid.Grid, density float64, random *rand.Rand) {
	barred := make([]bool, len(mask.Re))
	for _, i := range random.Perm(len(mask.Re)) {
		if barred[i] {
			continue
		}
		mask.Re[i] = 1
		row, col := i/mask.Cols, i%mask.Cols
		out := math.Hypot(float64(row)/float64(mask.Rows)-0.5, float64(col)/float64(mask.Cols)-0.5)
		// The jitter smooths over the few distances that a lattice has.
		distance := (1/math.Sqrt(density) - 0.9) * (0.5 + 3*out) * (0.8 + 0.4*random.Float64())
		reach := int(distance)
		for y := max(row-reach, 0); y <= min(row+reach, mask.Rows-1); y++ {
			for x := max(col-reach, 0); x <= min(col+reach, mask.Cols-1); x++ {
				if float64((y-row)*(y-row)+(x-col)*(x-col)) < distance*distance {
					barred[y*mask.Cols+x] = true
				}
			}
		}
	}
}

func radial(mask *grid.Grid, density float64, _ *rand.Rand) {
	gap := math.Pi / math.Ceil(2*density*float64(max(mask.Rows, mask.Cols)))
	for i := range mask.Re {
		y, x := float64(i/mask.Cols-mask.Rows/2), float64(i%mask.Cols-mask.Cols/2)
		if math.Abs(math.Hypot(y, x)*math.Remainder(math.Atan2(y, x), gap)) <= 0.5 {
			mask.Re[i] = 1
		}
	}
}

func lines(mask *grid.Grid, density float64, _ *rand.Rand) {
	for i := range mask.Re {
		col := float64(i%mask.Cols - mask.Cols/2)
		if math.Abs(col+0.5) < espirit.BestSide/2 || math.Floor(col*density) != math.Floor((col-1)*density) {
			mask.Re[i] = 1
		}
	}
}
