package deblur

import (
	"context"
	"image"

	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// The trial of the two lights: the side of its patch, ADMM's iterations and the weight. A lower weight lets both fit the noise,
// which then decides. Within the margin, as in a picture without strong edges, a camera's file is linear and any other is not.
const lightSide, lightIterations, lightWeight, lightMargin = 160, 30, 5e-3, 0.015

// inBestLight returns a shot that is as stored in the light in which it was blurred. Presumed spares a photograph the trial.
func (s *shot) inBestLight(ctx context.Context, r task.Request, blur blind.Blur, presumed bool) (*shot, error) {
	light := r.Values.Text[lightParam.Name]
	open := light == param.Auto && (r.Camera || r.Description.White > 0 && s.Channels <= 3)
	linear := light == "linear" || open && presumed
	if open && !presumed {
		lead, err := s.leadOfLinear(ctx, blur)
		if err != nil {
			return nil, err
		}
		linear = lead > lightMargin || r.Camera && lead > -lightMargin
	}
	if !linear {
		return s, nil
	}
	return s.inLight(transfers(r.Description.Transfer, s.Channels)), nil
}

// leadOfLinear returns by what share a blur in linear light fits better than one of the stored values. An encoded value is
// nearly the root of the light, so one patch is deblurred with each operator, and the lower objective wins.
func (s *shot) leadOfLinear(ctx context.Context, b blind.Blur) (float64, error) {
	region := s.richest(s.blurred, max(lightSide, 3*b.PSF.Cols/2, 3*b.PSF.Rows/2))
	blur := b.In(region).PSF
	radius := image.Pt(blur.Cols/2, blur.Rows/2)
	rows, cols := cut(0, region.Dy(), region.Dy(), radius.Y, region.Dy(), false)[0], cut(0, region.Dx(), region.Dx(), radius.X, region.Dx(), false)[0]
	area := image.Rect(cols.area[0], rows.area[0], cols.area[1], rows.area[1]).Add(region.Min)
	shape := linop.Shape{Planes: 1, Rows: area.Dy(), Cols: area.Dx()}
	kernel, n := linop.NewKernel(blur, shape), shape.Pixels()
	planes, weights := make([]float32, s.Channels*n), make([]float32, n)
	for row := region.Min.Y; row < region.Max.Y; row++ {
		vec.Fill(weights[(row-area.Min.Y)*shape.Cols+region.Min.X-area.Min.X:][:region.Dx()], 1)
	}
	s.read(planes, weights, s.judged, area)

	top := max(s.white, s.bright, filled*s.scale)
	var costs [2]float64
	err := task.Each(ctx, len(costs), func(ctx context.Context, linear int, arena *vec.Arena) error {
		observed := arena.Floats(n)
		vec.Scale(observed, s.unit()/top, planes[s.Channels/2*n:])
		p := &solve.Problem{
			X: arena.Clone(observed), A: linop.NewConvolution(kernel, 1, arena), Data: dataterm.New(dataterm.Gaussian{}, observed, weights), Arena: arena,
			Prior: solve.Prior{
				Weight: lightWeight, Penalty: penalty.LogSum.New(param.Values{}, usualEdge), Typical: usualEdge,
				Transform: linop.NewTransform(linop.Gradient, shape, nil, arena),
			},
		}
		if p.Data.Clip(s.ceiling() / top); linear == 1 {
			p.A = linop.NewAmplitude(p.A, 0, arena)
		} else {
			p.A = struct{ linop.Operator }{p.A} // without its exact metric, so that both go at one pace
		}
		m := solve.ADMM{Rho: 0.1}.Start(ctx, p, lightIterations)
		_, err := solve.Loop{Iterations: lightIterations}.Run(ctx, m, arena)
		costs[linear] = m.Objective()
		return err
	})
	return costs[0]/costs[1] - 1, err
}
