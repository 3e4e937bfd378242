package linop

import (
	"context"
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Block is a rectangle of a plane, with the kernels that blur it.
type Block struct {
	Area    image.Rectangle
	Windows []Window
}

// Window is the share that one kernel has in each pixel of a block. The shares of a pixel are not negative, and sum to 1.
type Window struct {
	PSF    *grid.Grid
	Shares []float32
}

// Varying is a blur that changes over a periodic plane: Σ wᵢ·(kᵢ∗x). The windows come after the convolutions, so that
// an even area stays even where kernels meet. A block needs only its own few kernels, and transforms of its own size.
type Varying struct {
	shape   Shape
	blocks  []Block
	pad     image.Point // from the corner of a block's frame to the block
	frame   Shape       // the same for all blocks
	plan    *fft.Volume
	kernels map[*grid.Grid]*Kernel
	rooms   []blockRoom // one for each worker
	bound   float32

	forward, adjoint *vec.Pass
}

type blockRoom struct{ plane, spectrum, product []float32 }

// NewVarying returns the blur of planes that the blocks cover without overlap. They must lie in rows and columns.
func NewVarying(blocks []Block, shape Shape, arena *vec.Arena) *Varying {
	v := &Varying{shape: shape, blocks: blocks, pad: image.Pt(leastOverlap, leastOverlap), kernels: map[*grid.Grid]*Kernel{}}
	var size image.Point
	for _, b := range blocks {
		size = image.Pt(max(size.X, b.Area.Dx()), max(size.Y, b.Area.Dy()))
		for _, w := range b.Windows {
			v.pad, v.kernels[w.PSF] = image.Pt(max(v.pad.X, w.PSF.Cols/2), max(v.pad.Y, w.PSF.Rows/2)), nil
		}
	}
	v.frame = Shape{Rows: fft.Good(size.Y + 2*v.pad.Y), Cols: fft.Good(size.X + 2*v.pad.X)}
	v.pad = image.Pt(v.frame.Cols, v.frame.Rows).Sub(size).Div(2)
	v.plan = fft.NewVolume(1, v.frame.Rows, v.frame.Cols)
	v.rooms = make([]blockRoom, min(vec.Workers, shape.Planes))
	for i := range v.rooms {
		v.rooms[i] = blockRoom{arena.Floats(v.frame.Pixels()), arena.Floats(v.plan.Len()), arena.Floats(v.plan.Len())}
	}
	for psf := range v.kernels {
		v.kernels[psf] = &Kernel{shape: v.frame, plan: v.plan, spectrum: arena.Floats(v.plan.Len()), power: arena.Floats(v.plan.Len())}
	}
	v.forward, v.adjoint = v.eachPlane(v.blur), v.eachPlane(v.spread)
	v.bound = v.schurBound(arena)
	for psf, k := range v.kernels {
		k.set(psf, v.rooms[0].plane)
	}
	return v
}

// schurBound returns the largest sum of a row's magnitudes times that of a column's. It overwrites the kernels.
func (v *Varying) schurBound(arena *vec.Arena) float32 {
	defer arena.Scope()()
	var row float32
	for psf, k := range v.kernels {
		magnitudes, sum := *psf, float32(0)
		magnitudes.Re = slices.Clone(psf.Re)
		for i, value := range psf.Re {
			magnitudes.Re[i] = float32(math.Abs(float64(value)))
			sum += magnitudes.Re[i]
		}
		row = max(row, sum)
		k.transform(k.spectrum, &magnitudes, v.rooms[0].plane)
	}
	ones, columns := arena.Floats(v.shape.Pixels()), arena.Floats(v.shape.Pixels())
	vec.Fill(ones, 1)
	v.spread(columns, ones, v.rooms[0])
	return row * slices.Max(columns)
}

func (v *Varying) eachPlane(apply func(dst, src []float32, room blockRoom)) *vec.Pass {
	n := v.shape.Pixels()
	return vec.NewPass(v.shape.Planes, func(dst, src []float32, worker, i int) {
		apply(vec.Part(dst, i, n), vec.Part(src, i, n), v.rooms[worker])
	})
}

// blur is Forward on one plane.
func (v *Varying) blur(dst, x []float32, room blockRoom) {
	for _, b := range v.blocks {
		v.cut(room.plane, x, b)
		v.plan.Forward(room.spectrum, room.plane)
		for i, w := range b.Windows {
			fft.Mul(room.product, room.spectrum, v.kernels[w.PSF].spectrum)
			v.plan.Inverse(room.plane, room.product)
			for row := range b.Area.Dy() {
				line, framed := v.lines(dst, room.plane, b, row)
				if shares := w.Shares[row*len(line):]; i == 0 {
					vec.Mul(line, framed, shares)
				} else {
					vec.MulAdd(line, framed, shares, 1, line)
				}
			}
		}
	}
}

// spread is Adjoint on one plane.
func (v *Varying) spread(dst, y []float32, room blockRoom) {
	clear(dst)
	for _, b := range v.blocks {
		clear(room.plane)
		clear(room.spectrum)
		for _, w := range b.Windows {
			for row := range b.Area.Dy() {
				line, framed := v.lines(y, room.plane, b, row)
				vec.Mul(framed, line, w.Shares[row*len(line):])
			}
			v.plan.Forward(room.product, room.plane)
			fft.MulConj(room.product, room.product, v.kernels[w.PSF].spectrum)
			vec.Add(room.spectrum, 1, room.product)
		}
		v.plan.Inverse(room.plane, room.spectrum)
		v.paste(dst, room.plane, b)
	}
}

// lines returns one row of a block in a plane, and in its frame.
func (v *Varying) lines(plane, frame []float32, b Block, row int) (line, framed []float32) {
	width := b.Area.Dx()
	return plane[(b.Area.Min.Y+row)*v.shape.Cols+b.Area.Min.X:][:width], frame[(v.pad.Y+row)*v.frame.Cols+v.pad.X:][:width]
}

// cut copies a block's frame out of a plane.
func (v *Varying) cut(frame, plane []float32, b Block) {
	v.eachRun(frame, plane, b, func(framed, line []float32) { copy(framed, line) })
}

// paste is the adjoint of cut, added to the plane.
func (v *Varying) paste(plane, frame []float32, b Block) {
	v.eachRun(frame, plane, b, func(framed, line []float32) { vec.Add(line, 1, framed) })
}

func (v *Varying) eachRun(frame, plane []float32, b Block, visit func(framed, line []float32)) {
	corner := b.Area.Min.Sub(v.pad)
	top, left := wrap(corner.Y, v.shape.Rows), wrap(corner.X, v.shape.Cols)
	for row := range v.frame.Rows {
		line, rest := vec.Part(plane, (top+row)%v.shape.Rows, v.shape.Cols), vec.Part(frame, row, v.frame.Cols)
		for from := left; len(rest) > 0; from = 0 {
			n := min(len(rest), len(line)-from)
			visit(rest[:n], line[from:from+n])
			rest = rest[n:]
		}
	}
}

// Domain implements Operator.
func (v *Varying) Domain() Shape { return v.shape }

// Len implements Operator.
func (v *Varying) Len() int { return v.shape.Len() }

// Forward implements Operator.
func (v *Varying) Forward(dst, x []float32) { v.forward.Run(dst, x) }

// Adjoint implements Operator.
func (v *Varying) Adjoint(dst, y []float32) { v.adjoint.Run(dst, y) }

func (*Varying) planewise() {}

// Bound implements Operator.
func (v *Varying) Bound() float32 { return v.bound }

// Metric implements Preconditioned.
func (v *Varying) Metric(_ context.Context, l *Transform, arena *vec.Arena) Metric {
	return v.newSchwarz(l, arena)
}
