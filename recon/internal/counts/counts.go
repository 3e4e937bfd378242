// Package counts deconvolves one channel of a linear detector, such as a microscope's or a telescope's, in two or three dimensions.
// The result is in the input's units, has its flux, and lies above the sky.
package counts

import (
	"context"
	"fmt"
	"image"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// Job is a deconvolution with nothing left automatic.
type Job struct {
	Stack
	PSF *grid.Grid // with odd sides and a sum of 1; its frames are planes
	Detector
	Floor        float64 // no value of the result is lower
	White        float32 // values from here up are clipped
	KeepOutliers bool

	Penalty     penalty.Penalty
	Differences Differences
	Axial       float32 // the width of a pixel over the step between planes
	Weight      float32
	Adaptive    bool // the weight follows the picture

	Iterations int
	Tolerance  float64
	Amount     float32 // how far to go from the input towards the result
	// TileVoxels, if not 0, bounds a tile in place of the usual limits.
	TileVoxels int
}

const (
	// A tile takes 40 bytes for each voxel. Tiles of up to so many voxels in all are solved at once.
	volumeVoxels = 18 << 20
	// pictureVoxels keeps a tile of a single plane within the cache.
	pictureVoxels = 640 * 640
)

// run is a Job under way.
type run struct {
	Job
	request   task.Request
	tile      size
	blur      *fft.Filter
	zero      float32
	sharpness float32
	result    *task.Result
}

// Run returns the image, or the part of it that the request's focus asks for, and the number of outliers that were left out.
func (j Job) Run(ctx context.Context, request task.Request) (result *task.Result, outliers int, err error) {
	const darkCounts = 0.3 // on top of the floor's, so that a stray photon in the dark has a finite weight
	r := &run{Job: j, request: request, zero: float32(min(j.zero(), j.Floor) - darkCounts*j.Gain), sharpness: sharpness(j.PSF)}
	tiles := r.plan()
	r.blur = fft.NewFilter(fft.NewVolume(r.tile[0], r.tile[1], r.tile[2]), wrapped(j.PSF, r.tile))
	request.Reporter.Split(len(tiles))

	// Tiles are added to the result in their order, so that the threads do not change its rounding.
	arenas := make([]vec.Arena, min(max(volumeVoxels/r.tile.voxels(), 1), vec.Workers))
	for first := 0; first < len(tiles); first += len(arenas) {
		batch := tiles[first:min(first+len(arenas), len(tiles))]
		solved, releases := make([]*problem, len(batch)), make([]func(), len(batch))
		err := task.Each(ctx, len(batch), func(ctx context.Context, i int, _ *vec.Arena) (err error) {
			releases[i] = arenas[i].Scope()
			solved[i], err = r.solve(ctx, tiles, first+i, &arenas[i])
			return err
		})
		if err != nil {
			return nil, 0, err
		}
		for i, t := range batch {
			r.add(t, solved[i])
			outliers += solved[i].outliers
			releases[i]()
		}
	}
	return r.result, outliers, nil
}

// plan cuts what is asked for into tiles, with those in focus first, and makes room for the result.
func (r *run) plan() []tile {
	var axes [3]axis
	lateral := lateralMargin(r.PSF)
	margins := size{r.PSF.Frames / 2, lateral, lateral}
	if r.request.Focus.Only { // one plane depends little on what lies far beyond its slab
		margins[0] /= 2
	}
	for i, n := range r.size() {
		axes[i] = axis{0, n, n, sizeOf(r.PSF)[i] / 2, margins[i], fft.Good}
	}
	axes[0].good = fft.GoodDepth
	focus, area := r.request.Focus, image.Rect(0, 0, r.Cols, r.Rows)
	inFocus, z := r.locate(focus.Frame)
	frame, frames := 0, r.Frames
	if focus.Only {
		if frame, frames = focus.Frame, 1; focus.Area.Overlaps(area) {
			area = focus.Area.Intersect(area)
		}
		axes[0].first, axes[1].first, axes[2].first = z, area.Min.Y, area.Min.X
		axes[0].end, axes[1].end, axes[2].end = z+1, area.Max.Y, area.Max.X
	}
	r.result = &task.Result{Image: grid.New(frames, 1, area.Dy(), area.Dx()), Frame: frame, Row: area.Min.Y, Col: area.Min.X}

	most := r.TileVoxels
	if most == 0 {
		if most = volumeVoxels; r.Depth == 1 {
			most = max(pictureVoxels, 64*r.PSF.Rows*r.PSF.Cols)
		}
	}
	var spans [3][]span
	spans, r.tile = layout(axes, most)
	var first, later []tile
	for volume := range r.Volumes() {
		for i := 0; i < len(spans[0])*len(spans[1])*len(spans[2]) && (volume == inFocus || !focus.Only); i++ {
			t := tile{volume, [3]span{spans[0][i/len(spans[2])/len(spans[1])], spans[1][i/len(spans[2])%len(spans[1])], spans[2][i%len(spans[2])]}}
			if volume == inFocus && t.area().Overlaps(focus.Area) {
				first = append(first, t)
			} else {
				later = append(later, t)
			}
		}
	}
	return slices.Concat(first, later)
}

// wrapped returns a PSF in an array of that size, with its centre at index 0.
func wrapped(psf *grid.Grid, array size) []float32 {
	kernel := make([]float32, array.voxels())
	for i, value := range psf.Re {
		at := size{i / psf.Cols / psf.Rows, i / psf.Cols % psf.Rows, i % psf.Cols}
		for axis, n := range sizeOf(psf) {
			at[axis] = ((at[axis]-n/2)%array[axis] + array[axis]) % array[axis]
		}
		kernel[array.index(at[0], at[1])+at[2]] += value
	}
	return kernel
}

// solve returns the i-th tile solved. It lies in the arena.
func (r *run) solve(ctx context.Context, tiles []tile, i int, arena *vec.Arena) (*problem, error) {
	stage := "deconvolving"
	if len(tiles) > 1 {
		stage = fmt.Sprintf("tile %d of %d", i+1, len(tiles))
	}
	p := r.pose(tiles[i], arena)
	var adapt func(int)
	if r.Adaptive {
		adapt = p.reweighter(r.Weight)
	}
	patch := r.patch(tiles[i], p)
	loop := solve.Loop{Iterations: r.Iterations, Tolerance: r.Tolerance, Scale: 1, Trace: r.request.Tracer(i == 0), Progress: func(done int) {
		r.request.Reporter.Report(i, float64(done)/float64(r.Iterations+1), stage, patch)
	}}
	outcome, err := loop.Run(ctx, p.method(adapt), arena)
	if err != nil {
		return nil, err
	}
	if i == 0 {
		r.result.Outcome = outcome
	}
	r.request.Reporter.Report(i, 1, stage, patch)
	return p, nil
}

// values sets dst to the result along a row of a tile, from a voxel of the volume on.
func (r *run) values(dst []float32, t tile, p *problem, z, y, first int) {
	corner := t.corner(r.tile)
	at := r.tile.index(z-corner[0], y-corner[1]) + first - corner[2]
	p.light(dst, p.x[at:], at)
	vec.Affine(dst, float32(r.Gain), dst, float32(r.Floor-r.Gain*leastAmplitude*leastAmplitude))
	vec.AtLeast(dst, dst, float32(r.Floor))
	if r.Amount < 1 {
		for i, input := range r.Plane(r.FrameOf(t.volume, z), 0)[y*r.Cols+first:][:len(dst)] {
			if observed(input) {
				dst[i] = input + r.Amount*(dst[i]-input)
			}
		}
	}
}

// add gives the result a tile's share.
func (r *run) add(t tile, p *problem) {
	zs, ys, xs, out := t.spans[0], t.spans[1], t.spans[2], r.result
	shares, row := make([]float32, xs.out[1]-xs.in[0]), make([]float32, xs.out[1]-xs.in[0])
	for i := range shares {
		shares[i] = xs.share(xs.in[0] + i)
	}
	for z := zs.in[0]; z < zs.out[1]; z++ {
		plane := out.Image.Plane(r.FrameOf(t.volume, z)-out.Frame, 0)
		for y := ys.in[0]; y < ys.out[1]; y++ {
			r.values(row, t, p, z, y, xs.in[0])
			vec.Mul(row, row, shares)
			vec.Add(plane[(y-out.Row)*out.Image.Cols+xs.in[0]-out.Col:][:len(row)], zs.share(z)*ys.share(y), row)
		}
	}
}

// patch returns what shows a tile's part of the plane that is in focus, or nil if it has none.
func (r *run) patch(t tile, p *problem) func() task.Patch {
	_, z := r.locate(r.request.Focus.Frame)
	if t.spans[0].share(z) < 0.5 {
		return nil
	}
	return func() task.Patch {
		area := t.area()
		part := grid.New(1, 1, area.Dy(), area.Dx())
		for y := range part.Rows {
			r.values(vec.Part(part.Re, y, part.Cols), t, p, z, area.Min.Y+y, area.Min.X)
		}
		return task.Patch{Image: part, Frame: r.FrameOf(t.volume, z), Row: area.Min.Y, Col: area.Min.X}
	}
}
