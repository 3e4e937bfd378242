package fringe

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
)

var simulator = param.Entry{
	Name: "fringe", Title: "Interferogram", Help: "Multiply a picture, at half its brightness, by the fringes of an imaging interferometer.",
	Params: []param.Param{
		{Name: "band", Title: "Band", Help: "The light's spectrum, as LOW:HIGH in cycles a pixel.", Kind: param.Interval, Default: "0.12:0.14", Min: 0.001, Max: 0.5},
		{Name: "angle", Title: "Angle", Help: "The way the fringes run, in degrees anticlockwise from the horizontal.", Kind: param.Number, Default: "1", Min: -90, Max: 90},
		{Name: "contrast", Title: "Contrast", Help: "The fringes' depth at zero path difference.", Kind: param.Number, Default: "0.8", Min: 0, Max: 1},
		task.NoiseParam("0.002"), task.SeedParam,
	},
}

// simulate puts zero path difference through the picture's middle. The fringes fade from there as a flat spectrum's do.
func simulate(sharp *grid.Grid, values param.Values) (*task.Simulation, error) {
	if sharp == nil {
		sharp = scene.Grey(scene.Harbour(480, 640))
	}
	if err := accepts(task.Input{Data: sharp}); err != nil {
		return nil, err
	}
	low, high := values.IntervalOr("band", 0, 0)
	sin, cos := math.Sincos(values.Number("angle") * math.Pi / 180)
	contrast, pixels := values.Number("contrast"), sharp.Rows*sharp.Cols
	truth, shot := grid.New(sharp.Frames, sharp.Channels, sharp.Rows, sharp.Cols), grid.New(sharp.Frames, sharp.Channels, sharp.Rows, sharp.Cols)
	for at := range pixels {
		path := float64(at/sharp.Cols-sharp.Rows/2)*cos + float64(at%sharp.Cols-sharp.Cols/2)*sin
		y := contrast * math.Cos(math.Pi*(low+high)*path)
		if phase := math.Pi * (high - low) * path; phase != 0 {
			y *= math.Sin(phase) / phase
		}
		for i := at; i < len(shot.Re); i += pixels {
			truth.Re[i] = sharp.Re[i] / 2
			shot.Re[i] = truth.Re[i] * float32(1+y)
		}
	}
	task.AddNoise(shot.Re, values.Number("noise"), task.Random(values))
	return &task.Simulation{Input: task.Input{Data: shot}, Truth: truth, Settings: task.Settings{Task: "fringe"}}, nil
}
