package deblur

import (
	"image"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/dataterm"
	"resolvent/recon/internal/field"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// job is what all tiles of a picture share.
type job struct {
	*shot
	mirrored bool
	noise    float64 // in the shot's first plane
	psfError float64 // from 0 to 1
	robust   bool    // outliers lose their weight
	choice   *menu.Choice

	field    *field.Field // nil if the kernel holds everywhere
	kernel   *linop.Kernel
	residual *residualFilter // nil if no pixel can be told for an outlier
}

// prepare readies the PSF for tiles of this size.
func (j *job) prepare(blur *grid.Grid, size image.Point) {
	if j.field != nil {
		blur = j.field.Sharpest() // a pixel is an outlier only if it is too sharp for every kernel
	}
	j.kernel = linop.NewKernel(blur, linop.Shape{Rows: size.Y, Cols: size.X})
	if j.robust && (j.field == nil || !field.IsSharp(blur)) {
		j.residual = newResidualFilter(j.kernel, size)
	}
}

// blur returns the operator that blurs so many planes of a tile.
func (j *job) blur(t tile, planes int, arena *vec.Arena) linop.Operator {
	if j.field != nil {
		return j.field.Operator(t.area, planes, arena)
	}
	return linop.NewConvolution(j.kernel, planes, arena)
}

// part poses a region of the judged frame in one piece, with a kernel of its own. Its operator is the blur alone.
func (j job) part(blur *grid.Grid, region image.Rectangle) (*solve.Problem, tile) {
	tiles, _ := j.tiles(image.Pt(blur.Cols/2, blur.Rows/2), max(wholeSide, region.Dx(), region.Dy()), task.Focus{Frame: j.judged, Area: region, Only: true})
	j.prepare(blur, tiles[0].area.Size())
	p, _ := j.problem(tiles[0], &vec.Arena{})
	return p, tiles[0]
}

// atLeast returns the projection onto images with no channel below floor.
func (s *shot) atLeast(floor float32) func(x []float32) {
	if !s.coloured() {
		return func(x []float32) { vec.AtLeast(x, x, floor) }
	}
	return func(x []float32) {
		linop.Colour{}.Forward(x, x)
		vec.AtLeast(x, x, floor)
		linop.Colour{}.Adjoint(x, x)
	}
}

// problem poses one tile, starting from the shot itself, and counts its outliers. The image is in opponent colours,
// which the prior wants, and the data term in the sensor's channels, where noise and clipping are pointwise.
func (j *job) problem(t tile, arena *vec.Arena) (p *solve.Problem, outliers int) {
	width, n := t.area.Dx(), t.area.Dx()*t.area.Dy()
	observed, weights := arena.Floats(j.Channels*n), arena.Floats(n)
	seen := t.seen.Sub(t.area.Min)
	for row := seen.Min.Y; row < seen.Max.Y; row++ {
		vec.Fill(weights[row*width:][seen.Min.X:seen.Max.X], 1)
	}
	j.read(observed, weights, t.frame, t.area)
	if j.residual != nil {
		for _, at := range j.residual.dropOutliers(observed, weights, seen, j.pedestal > 0, arena) {
			if at.Add(t.area.Min).In(t.core) {
				outliers++
			}
		}
	}

	blur := j.blur(t, j.Channels, arena)
	p = &solve.Problem{X: arena.Clone(observed), A: blur, Data: dataterm.New(dataterm.Gaussian{}, observed, weights), Arena: arena}
	if uniform, is := blur.(*linop.Convolution); is && j.mirrored {
		p.A = linop.NewReflected(uniform, j.bounds().Intersect(t.area).Sub(t.area.Min), arena)
	}
	if j.pedestal > 0 {
		black := float32(math.Sqrt(float64(j.pedestal))) / j.unit()
		p.A, p.Data.Noise, p.Project = linop.NewAmplitude(p.A, black, arena), dataterm.Photons{}, j.atLeast(black)
	}
	overexposed := float32(math.MaxFloat32)
	if j.white > 0 {
		overexposed = j.converted(fullWhite * j.white)
		p.Data.Clip(j.converted(j.ceiling()))
	}
	p.Completable = !hasWideGaps(observed, weights, width, seen, overexposed)
	if j.coloured() {
		colour := linop.Colour{Shape: blur.Domain()}
		colour.Adjoint(p.X, p.X)
		if !p.Data.Absorb(linop.Opponent) { // a linear blur commutes with the rotation, so the data term can take it
			p.A = linop.Compose(p.A, colour, arena)
		}
	}
	distrustEdges(weights, p.X[:n], width, j.psfError, arena)
	return p, outliers
}
