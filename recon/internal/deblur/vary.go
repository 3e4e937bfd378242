package deblur

import (
	"context"
	"crypto/sha256"
	"image"

	"resolvent/recon/grid"
	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

// The models of how a blur varies.
const (
	oneKernel = "none"
	camera    = "camera"
	local     = "local"
)

var varyParam = param.Param{
	Name: "vary", Title: "Varies", Kind: param.Choice, Default: param.Auto, Advanced: true,
	Help: "How the blur that is found may differ over the picture. Automatic takes a turning camera where that fits better, and leaves a soft background alone.",
	Choices: []param.Entry{
		{Name: oneKernel, Title: "Not at all", Help: "One blur holds everywhere."},
		{Name: camera, Title: "Turning camera", Help: "The camera turned as it shook, so each corner has a blur of its own."},
		{Name: local, Title: "Depth or a moving subject", Help: "Some parts are out of focus or have moved. What is sharp stays as it is."},
	},
}

var varyParams = []param.Param{varyParam, maskParam, psfRowsParam, psfColumnsParam}

var outputs = []param.Entry{{Name: "psf", Title: "PSF", Help: "The blur that was undone. One that varies is a sheet of its kernels and their map."}}

// takesField returns the reason why the settings rule out a blur that varies, or nil.
func takesField(values param.Values) error {
	if values.Text[boundaryParam.Name] != unknown {
		return &param.Error{Name: boundaryParam.Name, Reason: "a blur that varies needs unknown borders"}
	}
	return nil
}

// under returns the shot as it is under a field, whose sharp parts say nothing of the noise or the light.
func (s *shot) under(f *field.Field) *shot {
	if part := f.BlurredPart(); min(part.Dx(), part.Dy()) >= blind.MinSide {
		return s.blurredIn(part)
	}
	return s
}

// radius returns how far the blur reaches, given the kernel that holds if it does not vary.
func (f finding) radius(kernel *grid.Grid) image.Point {
	if f.Field != nil {
		return f.Field.Radius()
	}
	return image.Pt(kernel.Cols/2, kernel.Rows/2)
}

// grids returns what a result tells of the blur, given that kernel.
func (f finding) grids(kernel *grid.Grid) map[string]*grid.Grid {
	if f.Field != nil {
		return map[string]*grid.Grid{"psf": f.Field.Sheet(), "kernels": f.Field.Overview()}
	}
	return map[string]*grid.Grid{"psf": kernel}
}

// varying is the search for a blur that may vary.
type varying struct {
	stored *shot
	task.Request
	findingKey
	mask *mask
}

// varyingKey is all that its answer depends on.
type varyingKey struct {
	findingKey
	model string
	mask  [sha256.Size]byte
}

func (v varying) find(ctx context.Context, uniform func(progress func(float64)) (finding, error), progress func(float64)) (finding, error) {
	switch v.Values.Text[varyParam.Name] {
	case camera:
		return v.camera(ctx, finding{}, progress)
	case local:
		return v.local(ctx, progress)
	}
	return uniform(progress)
}

func (v varying) camera(ctx context.Context, one finding, progress func(float64)) (f finding, err error) {
	f = finding{estimated: true, model: camera, region: v.within}
	if f.Blur, err = blind.Turn(ctx, v.stored.picture(v.within), one.PSF, true, progress); err != nil {
		return f, err
	}
	if f.shot, err = v.stored.inBestLight(ctx, v.Request, f.Blur, true); err != nil {
		return f, err
	}
	confidence, err := blind.Assess(ctx, f.Blur, v.stored.picture(v.within), regions(v.within, f.PSF))
	blind.Debug("camera %+v", confidence)
	f.confidence, f.notes = inWords(confidence), f.describe()
	return f, err
}

func (v varying) local(ctx context.Context, progress func(float64)) (f finding, err error) {
	f = finding{estimated: true, model: local, region: v.stored.bounds(), shot: v.stored}
	m, err := blind.NewMap(ctx, v.stored.picture(v.within), v.mask.at)
	if err != nil {
		return f, err
	}
	area, err := m.Suspect(ctx)
	if err != nil {
		return f, err
	}
	bare := m
	if blind.K("IDEAL", 0) > 0 {
 area = image.Rect(140, 140, 388, 388)
}
	for range int(blind.K("PASS", 1)) {
		if min(area.Dx(), area.Dy()) < 64 {
			break
		}
		one := finding{shot: v.stored.blurredIn(area), region: v.stored.richest(area, sampleSide)}
		if err := one.estimate(ctx, v.Request, area, false, progress); err != nil {
			return f, err
		}
		if one.PSF == nil {
			blind.Debug("%v sharp", area)
			break
		}
		blind.Debug("%v %v %.2f e%.2f", area, one.Blur, one.confidence.Value, one.Error)
		if one.Family != nil && one.Family.Name != "motion" {
			break
		}
		m = bare.With(one.PSF)
		g := m.Gain(area)
		if blind.K("SET", 0) > 0 {
			if n := bare.With(blind.Settle(ctx, one.shot.picture(area), one.PSF)); blind.K("SET", 0) > 1 || n.G(area) > m.G(area) {
				m = n
			}
		}
		fl, _ := m.Field(ctx)
		blind.Debug("   gain %s -> %s, in moved %s", g, m.Gain(area), m.Gain(m.Moved(fl)))
		area = m.Moved(fl)
	}
	fl, err := m.Field(ctx)
	if err != nil {
		return f, err
	}
	if f.Blur = m.Blur(fl); f.PSF != nil {
		f.shot, err = v.stored.under(fl).inBestLight(ctx, v.Request, f.Blur, true)
	}
	f.notes = f.describe()
	return f, err
}
