package mri

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var simulator = param.Entry{
	Name: "mri", Title: "MRI phantom", Help: "Scan a picture with several coils, add noise and leave out most of k-space. Given k-space, only undersample it.",
	Params: append([]param.Param{
		forPictures(param.Param{Name: "coils", Title: "Coils", Help: "How many coils surround the object.", Kind: param.Integer, Default: "8", Min: 1, Max: 64}),
		forPictures(task.NoiseParam("0.005")),
	}, patternParams...),
	Outputs: []param.Entry{{Name: trajectoryName, Title: "Trajectory", Help: "That of a scan off the grid, which only .npz holds beside its data."}},
}

// forPictures marks a setting that rescan has no use for.
func forPictures(p param.Param) param.Param {
	p.Help, p.Advanced = p.Help+" It does not apply to k-space.", true
	return p
}

func simulate(object *grid.Grid, values param.Values) (*task.Simulation, error) {
	if object == nil {
		object = scene.Head(256, 256)
	}
	if object.Im != nil {
		return rescan(object, values)
	}
	if !vec.Finite(object.Re) {
		return nil, errors.New("the picture holds NaN or infinity")
	}
	object = scene.Grey(object)
	f, maps := newFourier(object.Rows, object.Cols), sensitivities(int(values.Number("coils")), object.Rows, object.Cols)
	k := grid.NewComplex(object.Frames, maps.Channels, object.Rows, object.Cols)
	vec.Parallel(k.Frames*k.Channels, vec.Func(func(_, i int) {
		frame, coil := i/k.Channels, i%k.Channels
		re, im := k.Plane(frame, coil), k.ImagPlane(frame, coil)
		vec.Mul(re, maps.Plane(0, coil), object.Plane(frame, 0))
		vec.Mul(im, maps.ImagPlane(0, coil), object.Plane(frame, 0))
		f.kspace(re, im)
	}))
	in, err := alongPath(k, values)
	if err != nil {
		return nil, err
	}
	random := task.Random(values)
	task.AddNoise(in.Data.Re, values.Number("noise"), random)
	task.AddNoise(in.Data.Im, values.Number("noise"), random)
	undersample(in.Data, values)
	return &task.Simulation{Input: in, Truth: object, Settings: task.Settings{Task: "mri"}}, nil
}

// rescan undersamples real k-space. The truth is its image as it stands.
func rescan(full *grid.Grid, values param.Values) (*task.Simulation, error) {
	if err := accepts(task.Input{Data: full}); err != nil {
		return nil, err
	}
	k := *full
	k.Re, k.Im = slices.Clone(full.Re), slices.Clone(full.Im)
	undersample(&k, values)
	in, err := alongPath(&k, values)
	if err != nil {
		return nil, err
	}
	truth, err := zeroFilled(task.Input{Data: full})
	return &task.Simulation{Input: in, Truth: truth, Settings: task.Settings{Task: "mri"}}, err
}

// sensitivities returns coils on a ring around the field of view, whose squares add up to 1.
func sensitivities(coils, rows, cols int) *grid.Grid {
	maps := grid.NewComplex(1, coils, rows, cols)
	n := rows * cols
	for i := range maps.Re {
		at := complex(2*float64(i%cols)/float64(cols)-1, 2*float64(i%n/cols)/float64(rows)-1)
		z := 1 / (at - cmplx.Rect(1.6, 2*math.Pi*float64(i/n)/float64(coils))) // the field of a straight wire
		z *= complex(cmplx.Abs(z), 0)
		maps.Re[i], maps.Im[i] = float32(real(z)), float32(imag(z))
	}
	norm := make([]float32, n)
	rootSumOfSquares(norm, maps, 1)
	for coil := range coils {
		vec.Div(maps.Plane(0, coil), maps.Plane(0, coil), norm)
		vec.Div(maps.ImagPlane(0, coil), maps.ImagPlane(0, coil), norm)
	}
	return maps
}
