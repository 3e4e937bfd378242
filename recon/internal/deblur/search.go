package deblur

import (
	"context"
	"crypto/sha256"
	"image"

	"resolvent/recon/internal/blind"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/task"
)

// search finds a blur by each model, and chooses among them. What each finds is remembered by itself, so a stroke of the brush
// does not start the others again.
type search struct {
	task.Request
	findingKey
	stored *shot
	mask   *mask
	done   float64 // of the progress
}

// modelKey is all that a model's finding depends on.
type modelKey struct {
	findingKey
	model, asked string
	mask         [sha256.Size]byte
}

// stage returns the progress of a step that takes a share of what is left.
func (s *search) stage(share float64) func(float64) {
	from := s.done
	s.done += share * (1 - from)
	length := s.done - from
	return func(done float64) { s.Reporter.Report(0, estimating*(from+length*done), "finding the blur", nil) }
}

// find returns the blur by the model that was asked for. Else it is that of the simplest model that holds: one kernel, then
// a turning camera. Depth and a moving subject may be meant, so they are undone only where a mask asks for that.
func (s *search) find(ctx context.Context) (finding, error) {
	asked := s.Values.Text[varyParam.Name]
	unfit, forOneKernel := takesField(s.Values), s.within != s.stored.bounds() || s.Values.Switch(refineParam.Name)
	switch {
	case asked == oneKernel || asked == param.Auto && (unfit != nil || forOneKernel):
		return s.uniform(ctx, s.stage(1))
	case unfit != nil:
		return finding{}, unfit
	case asked == local:
		return s.remember(ctx, local, s.mask, s.local)
	}
	f, err := s.uniform(ctx, s.stage(0.6))
	if err == nil && (asked == camera || s.mayHaveTurned(f)) {
		one := f
		f, err = s.remember(ctx, camera, nil, func(ctx context.Context) (finding, error) { return s.camera(ctx, one, asked == camera) })
	}
	if err == nil && asked == param.Auto && s.mask.asks() && (f.PSF == nil || f.amount() == 0) {
		return s.remember(ctx, local, s.mask, s.local)
	}
	return f, err
}

func (s *search) remember(ctx context.Context, model string, m *mask, find func(context.Context) (finding, error)) (finding, error) {
	return task.Remember(s.Memo, modelKey{s.findingKey, model, s.Values.Text[varyParam.Name], m.digest()}, func() (finding, error) { return find(ctx) })
}

// uniform finds one kernel for the whole picture.
func (s *search) uniform(ctx context.Context, progress func(float64)) (finding, error) {
	return task.Remember(s.Memo, s.findingKey, func() (finding, error) {
		progress(0)
		f := finding{shot: s.stored, estimated: true, region: s.stored.richest(s.within, sampleSide)}
		err := f.estimate(ctx, s.Request, s.within, s.spec == shake, progress)
		f.notes = f.describe()
		return f, err
	})
}

// mayHaveTurned reports whether one kernel leaves enough unexplained to seek a turn unasked.
func (s *search) mayHaveTurned(one finding) bool {
	// Kernels that differ fill each other's zeros, which lowers the evidence for their mean and raises its Error.
	const leastSide, unanimous, evident, vague = 256, 0.97, 0.025, 0.25
	switch {
	case min(s.within.Dx(), s.within.Dy()) < leastSide || one.Print:
		return false
	case one.PSF == nil:
		return true
	case one.Family == psf.Disc:
		return one.amount() < 1
	}
	return one.confidence.Value < unanimous || one.evidence < evident || one.Error >= vague
}

// camera finds the path of a turning camera. Unless that was asked for, it keeps the one kernel if the path does no better.
func (s *search) camera(ctx context.Context, one finding, asked bool) (finding, error) {
	const margin = 0.002 // nats for each frequency, which the turn's numbers could gain by chance
	f, picture := finding{estimated: true, model: camera, region: s.within}, s.stored.picture(s.within)
	var err error
	if f.Blur, err = blind.Turn(ctx, picture, one.PSF, asked, s.stage(0.8)); err != nil || f.PSF == nil {
		return one, err
	}
	areas := spreadRegions(s.within, f.PSF, 5, 4) // smaller than usual, as each is judged by one kernel
	confidence, err := blind.Assess(ctx, f.Blur, picture, areas)
	if err != nil {
		return f, err
	}
	f.confidence = inWords(confidence)
	if !asked {
		var rival blind.Confidence
		if one.PSF != nil {
			if rival, err = blind.Assess(ctx, one.Blur, picture, areas); err != nil {
				return f, err
			}
		}
		if confidence.Evidence < max(rival.Evidence, 0)+margin || f.amount() == 0 {
			return one, nil
		}
	}
	f.shot, err = s.stored.inBestLight(ctx, s.Request, f.Blur, true)
	f.notes = f.describe()
	return f, err
}

// local maps defocus and a moving subject. Unless that was asked for, it keeps to the white of the mask.
func (s *search) local(ctx context.Context) (finding, error) {
	f, hint := finding{shot: s.stored, estimated: true, model: s.Values.Text[varyParam.Name], region: s.stored.bounds()}, s.mask.at
	if f.model != local {
		hint = func(p image.Point) float32 {
			if hint := s.mask.at(p); hint > 0 {
				return hint
			}
			return -1
		}
	}
	s.stage(0.2)(0)
	m, err := blind.NewMap(ctx, s.stored.picture(f.region), hint)
	if err == nil {
		m, f.confidence, err = s.withSubject(ctx, m)
	}
	if err == nil {
		f.Blur, err = m.Blur(ctx)
	}
	if err != nil {
		return f, err
	}
	if f.PSF == nil {
		f.confidence = nil
	} else {
		f.shot, err = s.stored.under(f.Field).inBestLight(ctx, s.Request, f.Blur, true)
	}
	f.notes = f.describe()
	return f, err
}

// withSubject returns the map with the blur of a subject and the confidence in that, or as it is if none is found.
// That is sought in the region, or else all over and then in the white of the mask.
func (s *search) withSubject(ctx context.Context, m *blind.Map) (_ *blind.Map, _ *task.Confidence, err error) {
	const proven = 0.85 // the confidence that a subject needs unasked; of many windows, one may well look blurred
	var suspects []image.Rectangle
	chosen := s.within
	if s.stage(0.3)(0); chosen == s.stored.bounds() {
		chosen = m.Marked()
		suspects, err = m.SubjectAreas(ctx)
	}
	for i, area := range append(suspects, chosen) {
		pointed := i == len(suspects) // by the user, who needs no further proof
		if min(area.Dx(), area.Dy()) < blind.MinSide {
			continue
		}
		one := finding{shot: s.stored.blurredIn(area), region: s.stored.richest(area, sampleSide)}
		if err := one.estimate(ctx, s.Request, area, s.spec == shake, s.stage(0.6)); err != nil {
			return nil, nil, err
		}
		if one.PSF == nil || one.amount() == 0 || m.InBank(one.Blur) || one.Family == psf.Gaussian && !pointed {
			continue
		}
		if with := m.WithSubject(one.Blur); pointed || with.Confirms(area) {
			picture := s.stored.picture(area)
			confidence, err := blind.Assess(ctx, one.WithAmbiguity(picture), picture, regions(area, one.PSF))
			if err != nil || pointed {
				return with, inWords(confidence), err
			} else if confidence.Value() > proven {
				return with, unaidedSubject(), nil
			}
		}
	}
	return m, nil, err
}
