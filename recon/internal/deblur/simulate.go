package deblur

import (
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

var simulator = param.Entry{
	Name: "blur", Title: "Blurred photograph", Help: "Blur a sharp picture and add noise.",
	Params: []param.Param{
		{Name: psfParam.Name, Title: psfParam.Title, Help: psfParam.Help, Kind: param.Spec, Default: "motion:15,25", Choices: param.Entries(psf.Families)},
		task.NoiseParam("0.005"), task.SeedParam,
	},
}

// simulate keeps the picture's size, so it continues the outermost pixels beyond the edges.
func simulate(sharp *grid.Grid, values param.Values) (*task.Simulation, error) {
	if sharp == nil {
		sharp = scene.Harbour(480, 640)
	}
	if err := accepts(task.Input{Data: sharp}); err != nil {
		return nil, err
	}
	blur, err := givenPSF(values)
	if err != nil {
		return nil, err
	}
	s, blurred := &shot{Grid: sharp, scale: 1}, grid.New(sharp.Frames, sharp.Channels, sharp.Rows, sharp.Cols)
	area := image.Rect(0, 0, fft.Good(s.Cols+blur.Cols), fft.Good(s.Rows+blur.Rows)).Sub(image.Pt(blur.Cols/2, blur.Rows/2))
	convolution := linop.NewConvolution(linop.NewKernel(blur, linop.Shape{Rows: area.Dy(), Cols: area.Dx()}), s.Channels, &vec.Arena{})
	planes := make([]float32, convolution.Len())
	for frame := range s.Frames {
		s.read(planes, nil, frame, area)
		convolution.Forward(planes, planes)
		if s.coloured() {
			linop.Colour{}.Adjoint(planes, planes)
		}
		s.write(blurred.Frame(frame), image.Point{}, planes, tile{area: area}, s.bounds())
	}
	task.AddNoise(blurred.Re, values.Number("noise"), task.Random(values))

	settings := task.Settings{Task: "deblur", Grids: values.Grids}
	if spec := values.Text[psfParam.Name]; spec != "" {
		settings.Values = map[string]string{psfParam.Name: spec}
	}
	return &task.Simulation{Input: task.Input{Data: blurred}, Truth: sharp, Settings: settings}, nil
}
