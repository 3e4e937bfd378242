package deblur

import (
	"context"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// wholeSide is the longest side that is not cut into tiles.
const wholeSide = 640

// job is what all tiles of a picture share.
type job struct {
	*shot
	mirrored bool
	doubt    float64 // in the PSF, from 0 to 1
	kernel   *linop.Kernel
	choice   *menu.Choice
}

func run(ctx context.Context, r task.Request) (*task.Result, error) {
	return runTiled(ctx, r, wholeSide)
}

func runTiled(ctx context.Context, r task.Request, whole int) (*task.Result, error) {
	light, boundary := r.Values.Text[lightParam.Name], r.Values.Text[boundaryParam.Name]
	s := newShot(r.Data, light == "linear" || light == param.Auto && r.Camera, boundary == periodic)
	found, err := s.findBlur(ctx, r)
	if err != nil {
		return nil, err
	}
	notes := slices.Concat(found.notes, idle(r.Values))
	if s = found.shot; found.PSF == nil {
		return s.untouched(r, notes), nil
	}
	noise := s.noise(found.PSF)
	j := &job{shot: s, mirrored: boundary == reflect, doubt: found.Doubt, choice: found.choose(r.Values, noise)}
	blur, err := j.refined(ctx, r, found, noise)
	if err != nil {
		return nil, err
	}
	tiles, covered := s.tiles(image.Pt(blur.Cols/2, blur.Rows/2), whole, r.Focus)
	j.kernel = linop.NewKernel(blur, tiles[0].area.Dy(), tiles[0].area.Dx())
	result := &task.Result{
		Image: grid.New(covered.frames, s.Channels, covered.Dy(), covered.Dx()), Frame: covered.frame, Row: covered.Min.Y, Col: covered.Min.X,
		Grids: map[string]*grid.Grid{"psf": blur}, Values: j.choice.Values(), Noise: noise * float64(s.scale), Notes: notes,
	}
	result.Values[lightParam.Name] = map[bool]string{true: "linear", false: "stored"}[s.linear]
	if found.Family != nil {
		result.Values[psfParam.Name] = found.Spec()
	}
	if s.Channels == 3 {
		result.Noise *= math.Sqrt(3) // brightness is the mean of three channels
	}
	if err := j.solve(ctx, r, tiles, covered, result); err != nil {
		return nil, err
	}
	if s.rings(result.Image) && (found.estimated || swamped(result.Image)) {
		result.Notes = append(result.Notes, ringing)
	}
	return result, nil
}

// solve fills in the result, tile by tile.
func (j *job) solve(ctx context.Context, r task.Request, tiles []tile, covered extent, result *task.Result) error {
	s, hems := j.shot, make([][]hem, len(tiles))
	r.Reporter.Split(len(tiles))
	err := task.Each(ctx, len(tiles), func(ctx context.Context, i int, arena *vec.Arena) error {
		t, stage := tiles[i], "sharpening"
		if len(tiles) > 1 {
			stage = fmt.Sprintf("tile %d of %d", i+1, len(tiles))
		}
		p := j.problem(t, arena)
		patch := func() task.Patch {
			part := grid.New(1, s.Channels, t.core.Dy(), t.core.Dx())
			s.write(part, image.Point{}, p.X, t.area, t.core)
			return task.Patch{Image: part, Frame: t.frame, Row: t.core.Min.Y, Col: t.core.Min.X}
		}
		outcome, err := j.choice.Solve(ctx, p, s.gains(), r.Trace && i == 0, func(done float64) { r.Reporter.Report(i, done, stage, patch) })
		if err != nil {
			return err
		}
		if i == 0 {
			result.Trace, result.Stop = outcome.Trace, string(outcome.Stop)
		}
		s.write(result.Image.Frame(t.frame-covered.frame), t.core.Min.Sub(covered.Min), p.X, t.area, t.core)
		hems[i] = s.hems(t, p.X, covered)
		r.Reporter.Report(i, 1, stage, patch)
		return nil
	})
	if err == nil {
		sew(result.Image, slices.Concat(hems...))
	}
	return err
}

// untouched returns the shot as the result.
func (s *shot) untouched(r task.Request, notes []string) *task.Result {
	_, covered := s.tiles(image.Point{}, wholeSide, r.Focus)
	copied := grid.New(covered.frames, s.Channels, covered.Dy(), covered.Dx())
	for i := range len(copied.Re) / copied.Cols {
		plane := s.Plane(covered.frame+i/copied.Rows/s.Channels, i/copied.Rows%s.Channels)
		copy(vec.Part(copied.Re, i, copied.Cols), plane[(covered.Min.Y+i%copied.Rows)*s.Cols+covered.Min.X:])
	}
	for plane := range slices.Chunk(copied.Re, copied.Rows*copied.Cols) {
		if slices.ContainsFunc(plane, func(value float32) bool { return !finite(value) }) {
			fillHoles(plane, nil, copied.Cols, finite)
		}
	}
	return &task.Result{
		Image: copied, Frame: covered.frame, Row: covered.Min.Y, Col: covered.Min.X, Values: maps.Clone(r.Values.Text), Notes: notes,
		Grids: map[string]*grid.Grid{"psf": {Frames: 1, Channels: 1, Rows: 1, Cols: 1, Re: []float32{1}}},
	}
}

// part poses a region of the judged frame in one piece, with a kernel of its own.
func (j job) part(blur *grid.Grid, region image.Rectangle) (*solve.Problem, tile) {
	tiles, _ := j.tiles(image.Pt(blur.Cols/2, blur.Rows/2), max(wholeSide, region.Dx(), region.Dy()), task.Focus{Frame: j.judged, Area: region, Only: true})
	j.kernel = linop.NewKernel(blur, tiles[0].area.Dy(), tiles[0].area.Dx())
	return j.problem(tiles[0], &vec.Arena{}), tiles[0]
}

// problem poses one tile, starting from the shot itself.
func (j *job) problem(t tile, arena *vec.Arena) *solve.Problem {
	width, n := t.area.Dx(), t.area.Dx()*t.area.Dy()
	data, mask := arena.Floats(j.Channels*n), arena.Floats(n)
	seen := t.seen.Sub(t.area.Min)
	for row := seen.Min.Y; row < seen.Max.Y; row++ {
		vec.Fill(mask[row*width:][seen.Min.X:seen.Max.X], 1)
	}
	j.read(data, mask, t.frame, t.area)

	distrustEdges(mask, data[:n], width, j.doubt, arena)

	blur := linop.NewConvolution(j.kernel, j.Channels, arena)
	p := &solve.Problem{
		X: arena.Clone(data), Measure: blur, Data: data, Mask: mask, Arena: arena,
		Inertness: float32(min(1, 0.1*math.Sqrt(j.choice.Weight/1e-3))),
	}
	p.Censor = j.censor(data, j.clipped(t.frame, t.area, t.seen))
	if j.mirrored {
		p.Measure = linop.NewReflected(blur, j.bounds().Intersect(t.area).Sub(t.area.Min), arena)
	} else if j.Channels == 3 {
		p.Settled = j.choice.Settled()
	}
	return p
}
