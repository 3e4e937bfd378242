package deblur

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"slices"
	"sync/atomic"

	"resolvent/recon/grid"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// wholeSide is the longest side that is not cut into tiles.
const wholeSide = 640

func runTiled(ctx context.Context, r task.Request, whole int) (*task.Result, error) {
	r.Values = r.Values.Recording()
	boundary := r.Values.Text[boundaryParam.Name]
	s := newShot(r.Data, boundary == periodic)
	s.survey = newSurvey(r.Data, r.Description.White)
	s.white = float32(r.Values.NumberOr(whiteParam.Name, float64(s.white)))
	mask, err := newMask(r.Values, s.bounds().Size())
	if err != nil {
		return nil, err
	}
	found, err := s.findBlur(ctx, r, mask)
	if err != nil {
		return nil, err
	}
	found.record(r.Values)
	amount := r.Values.NumberOr(amountParam.Name, math.Round(100*found.amount())/100)
	amounts := newAmountMap(r.Values, amount, mask, found.Field)
	notes := slices.Concat(found.notes, found.confidenceNotes(amount), amounts.notes(), unusedSettings(r.Values, found), unusedVaryingSettings(r.Values, found))
	if found.PSF == nil || amounts.nothingIn(s.bounds()) {
		return found.untouched(r, notes), nil
	}
	j := &job{field: found.Field, mirrored: boundary == reflect, robust: !r.Values.Switch(keepOutliersParam.Name), psfError: r.Values.NumberOr(psfErrorParam.Name, found.Error)}
	if j.shot, j.noise, err = found.shot.withNoise(r.Values, found.PSF); err != nil {
		return nil, err
	}
	j.choose(r.Values, found)
	j.shot = j.finishing(amounts, found.estimated && found.Mild())
	blur, err := j.refined(ctx, r, found)
	if err != nil {
		return nil, err
	}
	tiles, covered := j.tiles(found.radius(blur), whole, r.Focus)
	j.prepare(blur, tiles[0].area.Size())
	result := &task.Result{
		Frame: covered.frame, Row: covered.Min.Y, Col: covered.Min.X,
		Grids: found.grids(blur), Values: j.choice.Values(), Noise: j.typicalNoise(), Notes: notes, Confidence: found.confidence,
	}
	tooDark := j.ringingLevel()
	if err := j.solve(ctx, r, tiles, covered, result); err != nil {
		return nil, err
	}
	if vec.Quantile(result.Image.Re, ringingShare) < tooDark && (found.estimated || ringsStrongly(result.Image)) {
		result.Notes = append(result.Notes, ringing)
	}
	return result, nil
}

// typicalNoise returns the standard deviation of one channel in the input's units. That of photons is taken at the median light.
func (j *job) typicalNoise() float64 {
	noise := j.noise * float64(j.unit())
	if j.pedestal > 0 {
		median := []float32{max(vec.Quantile(j.lightSample(), 0.5), 0) + j.pedestal}
		vec.Sqrt(median, median)
		noise *= 2 * float64(median[0])
	}
	return noise
}

// solve fills in the result, tile by tile.
func (j *job) solve(ctx context.Context, r task.Request, tiles []tile, covered extent, result *task.Result) error {
	s, overlaps := j.shot, make([][]overlap, len(tiles))
	var outliers atomic.Int64
	var inPlace *overwriter
	if r.Expendable && !r.Focus.Only && !s.wraps {
		result.Image, inPlace = new(*s.Grid), newOverwriter(s.Grid, tiles)
	} else {
		result.Image = grid.New(covered.frames, s.Channels, covered.Dy(), covered.Dx())
	}
	r.Reporter.Split(len(tiles))
	err := task.Each(ctx, len(tiles), func(ctx context.Context, i int, arena *vec.Arena) error {
		t, stage := tiles[i], "sharpening"
		if len(tiles) > 1 {
			stage = fmt.Sprintf("tile %d of %d", i+1, len(tiles))
		}
		p, dropped := j.problem(t, arena)
		outliers.Add(int64(dropped))
		patch := func() task.Patch {
			part := grid.New(1, s.Channels, t.core.Dy(), t.core.Dx())
			s.write(part, image.Point{}, p.X, t, t.core)
			return task.Patch{Image: part, Frame: t.frame, Row: t.core.Min.Y, Col: t.core.Min.X}
		}
		if i == 0 || !s.amounts.nothingIn(t.seen) { // the first gives the outcome and the trace
			outcome, err := j.choice.Solve(ctx, p, r.Tracer(i == 0), func(done float64) { r.Reporter.Report(i, done, stage, patch) })
			if err != nil {
				return err
			}
			if i == 0 {
				result.Outcome = outcome
			}
			j.restoreHighlights(p, t)
		}
		overlaps[i] = s.overlaps(t, p.X, covered)
		if r.Reporter.Report(i, 1, stage, patch); inPlace != nil {
			inPlace.put(i, patch().Image)
		} else {
			s.write(result.Image.Frame(t.frame-covered.frame), t.core.Min.Sub(covered.Min), p.X, t, t.core)
		}
		return nil
	})
	if err != nil {
		return err
	}
	blend(result.Image, slices.Concat(overlaps...))
	if n := outliers.Load(); n > 0 {
		result.Notes = append(result.Notes, outliersNote(int(n)))
	}
	return nil
}

// untouched returns the shot as the result. The settings of the solve are reported as they would be for a clean picture.
func (f finding) untouched(r task.Request, notes []string) *task.Result {
	s := f.shot
	_, covered := s.tiles(image.Point{}, wholeSide, r.Focus)
	copied := grid.New(covered.frames, s.Channels, covered.Dy(), covered.Dx())
	vec.Parallel(covered.frames*s.Channels, vec.Func(func(_, i int) {
		plane, source := vec.Part(copied.Re, i, copied.Rows*copied.Cols), s.Plane(covered.frame+i/s.Channels, i%s.Channels)
		for row := range copied.Rows {
			copy(vec.Part(plane, row, copied.Cols), source[(covered.Min.Y+row)*s.Cols+covered.Min.X:])
		}
		if !vec.Finite(plane) {
			fillHoles(plane, nil, copied.Cols, finite)
		}
	}))
	r.Values.NumberOr(psfErrorParam.Name, 0)
	if r.Values.Text[noiseParam.Name] == photons {
		r.Values.NumberOr(gainParam.Name, gainParam.Min)
		r.Values.NumberOr(readNoiseParam.Name, 0)
	} else {
		r.Values.Record(noiseParam.Name, gaussian)
	}
	return &task.Result{
		Image: copied, Frame: covered.frame, Row: covered.Min.Y, Col: covered.Min.X, Notes: notes, Confidence: f.confidence,
		Values: defaults.Choose(r.Values, s.level(0)).Values(),
		Grids:  f.grids(cmp.Or(f.PSF, field.Sharp())),
	}
}
