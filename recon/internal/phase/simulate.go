package phase

import (
	"fmt"
	"math"
	"math/rand/v2"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func countParam(name, title, help, usual string, least, most float64) param.Param {
	return param.Param{Name: name, Title: title, Help: help, Kind: param.Integer, Default: usual, Min: least, Max: most}
}

var simulator = param.Entry{
	Name: "phase", Title: "Lost phase", Help: "Measure a picture's projections or diffraction patterns, and keep only the moduli. Save as .npz.",
	Params: []param.Param{
		{
			Name: "geometry", Title: "Geometry", Help: "What is measured.", Kind: param.Choice, Default: "radon",
			Choices: []param.Entry{
				{Name: "radon", Title: "Projections", Help: "Neighbouring angles are the real and the imaginary part.", Params: []param.Param{
					countParam("pairs", "Pairs of angles", "How many, over half a turn. Automatic is 180 for 256 pixels.", param.Auto, 1, maxSide),
					countParam("lines", "Lines", "How many at each angle. Automatic covers the object.", param.Auto, 1, 2*maxSide),
				}},
				{Name: "fourier", Title: "Oversampled", Help: "One diffraction pattern, sampled more finely than the picture.", Params: []param.Param{
					{Name: "oversampling", Title: "Oversampling", Help: "The pattern's side over the picture's.", Kind: param.Number, Default: "2", Min: 1, Max: 4},
				}},
				{Name: "coded", Title: "Coded masks", Help: "A diffraction pattern through each of several random phase masks.", Params: []param.Param{
					countParam("masks", "Masks", "How many.", "4", 1, 16),
				}},
			},
		},
		countParam("size", "Size", "The side of the built-in object. The paper's is 256.", "128", 16, maxSimulated),
		{
			Name: "noise", Title: "Noise", Help: "Its standard deviation. Automatic is the paper's √0.1 for projections, else 0.005.",
			Kind: param.Number, Default: param.Auto, Min: 0, Max: 1e6,
		},
		task.SeedParam,
	},
}

const maxSimulated = 1024

func simulate(object *grid.Grid, values param.Values) (*task.Simulation, error) {
	if object == nil {
		object = scene.Casting(int(values.Number("size")), int(values.Number("size")))
	}
	if err := checkArray(object, false); err != nil {
		return nil, fmt.Errorf("the picture %w", err)
	}
	if object.Frames > 1 || min(object.Rows, object.Cols) < 2 || max(object.Rows, object.Cols) > maxSimulated {
		return nil, fmt.Errorf("the object must be one picture, from 2 to %d pixels a side", maxSimulated)
	}
	object = scene.Grey(object)
	shape, random, noise := linop.Shape{Planes: 1, Rows: object.Rows, Cols: object.Cols}, task.Random(values), 0.005
	arrays := map[string]*grid.Grid{"version": row(version), "size": row(float32(shape.Rows), float32(shape.Cols)), "support": outline(object)}

	var h geometry
	var z *grid.Grid
	switch values.Text["geometry"] {
	case "radon":
		side := float64(max(shape.Rows, shape.Cols))
		z = grid.New(1, 1, int(values.NumberOr("pairs", math.Ceil(side*180/256))), int(values.NumberOr("lines", max(side, diameter(object)))))
		arrays["angles"] = halfTurn(z.Rows)
		h, noise = newProjections(shape, z.Cols, arrays["angles"].Re), math.Sqrt(0.1)
	case "fourier":
		finer := values.Number("oversampling")
		z = grid.New(1, 1, int(finer*float64(shape.Rows)), int(finer*float64(shape.Cols)))
		h = newPatterns(shape, nil, z.Rows, z.Cols)
	default:
		z = grid.New(int(values.Number("masks")), 1, shape.Rows, shape.Cols)
		arrays["masks"] = quarterTurns(z.Frames, shape, random)
		h = newPatterns(shape, arrays["masks"], z.Rows, z.Cols)
	}
	field := make([]float32, h.Len())
	h.Forward(field, object.Re)
	modulus(z.Re, field, 0, 0)
	task.AddNoise(z.Re, values.NumberOr("noise", noise), random)
	vec.AtLeast(z.Re, z.Re, 0)
	in := task.Input{Data: z, Arrays: arrays}
	_, err := read(in, nil)
	return &task.Simulation{Input: in, Truth: object, Settings: task.Settings{Task: "phase"}}, err
}

func row(values ...float32) *grid.Grid {
	return &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: len(values), Re: values}
}

func halfTurn(pairs int) *grid.Grid {
	angles := grid.New(1, 1, pairs, 2)
	for i := range angles.Re {
		angles.Re[i] = 90 * float32(i) / float32(pairs)
	}
	return angles
}

// quarterTurns returns masks whose pixels are 1, i, −1 or −i.
func quarterTurns(count int, shape linop.Shape, random *rand.Rand) *grid.Grid {
	masks := grid.NewComplex(1, count, shape.Rows, shape.Cols)
	for i := range masks.Re {
		turns := random.IntN(4)
		[][]float32{masks.Re, masks.Im}[turns%2][i] = float32(1 - turns/2*2)
	}
	return masks
}

// outline returns the pixels that have some of the object, within one pixel, on all four sides.
func outline(object *grid.Grid) *grid.Grid {
	support := grid.New(1, 1, object.Rows, object.Cols)
	vec.Fill(support.Re, 1)
	trim := func(at, step, length int) {
		for ; length > 0 && object.Re[at] == 0 && (length == 1 || object.Re[at+step] == 0); at, length = at+step, length-1 {
			support.Re[at] = 0
		}
	}
	for y := range object.Rows {
		trim(y*object.Cols, 1, object.Cols)
		trim((y+1)*object.Cols-1, -1, object.Cols)
	}
	for x := range object.Cols {
		trim(x, object.Cols, object.Rows)
		trim((object.Rows-1)*object.Cols+x, -object.Cols, object.Rows)
	}
	return support
}

// diameter returns that of the circle about the picture's centre that holds the object.
func diameter(object *grid.Grid) (most float64) {
	for i, value := range object.Re {
		if value != 0 {
			most = max(most, math.Hypot(float64(2*(i/object.Cols)+1-object.Rows), float64(2*(i%object.Cols)+1-object.Cols))+1)
		}
	}
	return math.Ceil(most)
}
