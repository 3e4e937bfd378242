package linop

import (
	"image"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/fft"
	"resolvent/recon/internal/vec"
)

// Diffraction is the far field of a real plane behind each of several masks: their product, padded with zeros and
// Fourier transformed, with the zero frequency at index n/2. It writes all real parts, and then all imaginary ones.
type Diffraction struct {
	// Exposure is the sum of the masks' squared moduli at each pixel. That diagonal is the normal operator.
	Exposure []float32

	masks      *grid.Grid
	rows, cols int // of a pattern
	plan       *fft.Complex
	re, im     []int32   // where each sample of a pattern lies in the plan's spectrum
	fields     []float32 // a real and an imaginary plane for each mask
	spectra    []float32 // one for each worker

	area            image.Rectangle // of the call in progress
	forward, invert *vec.Pass
}

// NewDiffraction takes complex masks of the plane's size, one to a frame, and the size of a pattern, which is no smaller.
func NewDiffraction(masks *grid.Grid, rows, cols int) *Diffraction {
	n, plan := rows*cols, fft.NewComplex(rows, cols)
	d := &Diffraction{
		Exposure: make([]float32, masks.Rows*masks.Cols), masks: masks, rows: rows, cols: cols, plan: plan, re: make([]int32, n), im: make([]int32, n),
		fields: make([]float32, 2*masks.Frames*n), spectra: make([]float32, min(vec.Workers, masks.Frames)*plan.Len()),
	}
	plan.Each(func(re, im, ky, kx int) {
		at := (ky+rows/2)%rows*cols + (kx+cols/2)%cols
		d.re[at], d.im[at] = int32(re), int32(im)
	})
	for k := range masks.Frames {
		vec.MulAdd(d.Exposure, masks.Plane(k, 0), masks.Plane(k, 0), 1, d.Exposure)
		vec.MulAdd(d.Exposure, masks.ImagPlane(k, 0), masks.ImagPlane(k, 0), 1, d.Exposure)
	}
	d.forward, d.invert = vec.NewPass(masks.Frames, d.addPattern), vec.NewPass(masks.Frames, d.invertPattern)
	return d
}

// eachRow visits the area's rows within the plane, with the same pixels of the patch, of mask k and of its field.
func (d *Diffraction) eachRow(patch []float32, k int, visit func(pixels, maskRe, maskIm, re, im []float32)) {
	inside, n := d.area.Intersect(d.Domain().Bounds()), d.rows*d.cols
	for y := inside.Min.Y; y < inside.Max.Y; y++ {
		cut := func(plane []float32, stride int) []float32 { return plane[y*stride+inside.Min.X:][:inside.Dx()] }
		visit(patch[(y-d.area.Min.Y)*d.area.Dx()+inside.Min.X-d.area.Min.X:][:inside.Dx()],
			cut(d.masks.Plane(k, 0), d.masks.Cols), cut(d.masks.ImagPlane(k, 0), d.masks.Cols),
			cut(d.fields[2*k*n:], d.cols), cut(d.fields[(2*k+1)*n:], d.cols))
	}
}

func (d *Diffraction) addPattern(y, patch []float32, worker, k int) {
	n, spectrum := d.rows*d.cols, vec.Part(d.spectra, worker, d.plan.Len())
	clear(vec.Part(d.fields, k, 2*n))
	d.eachRow(patch, k, func(pixels, maskRe, maskIm, re, im []float32) {
		vec.Mul(re, maskRe, pixels)
		vec.Mul(im, maskIm, pixels)
	})
	d.plan.Forward(spectrum, vec.Part(d.fields, 2*k, n), vec.Part(d.fields, 2*k+1, n))
	re, im := vec.Part(y, k, n), vec.Part(y, d.masks.Frames+k, n)
	for i := range re {
		re[i] += spectrum[d.re[i]]
		im[i] += spectrum[d.im[i]]
	}
}

func (d *Diffraction) invertPattern(fields, y []float32, worker, k int) {
	n, spectrum := d.rows*d.cols, vec.Part(d.spectra, worker, d.plan.Len())
	re, im := vec.Part(y, k, n), vec.Part(y, d.masks.Frames+k, n)
	for i := range re {
		spectrum[d.re[i]], spectrum[d.im[i]] = re[i], im[i]
	}
	d.plan.Inverse(vec.Part(fields, 2*k, n), vec.Part(fields, 2*k+1, n), spectrum)
}

// AddFrom implements Local. It costs the same for any area.
func (d *Diffraction) AddFrom(y, patch []float32, area image.Rectangle) {
	d.area = area
	d.forward.Run(y, patch)
}

// AdjointOn implements Local.
func (d *Diffraction) AdjointOn(patch, y []float32, area image.Rectangle) {
	d.area = area
	d.invert.Run(d.fields, y)
	clear(patch)
	for k := range d.masks.Frames {
		d.eachRow(patch, k, func(pixels, maskRe, maskIm, re, im []float32) {
			vec.MulAdd(pixels, maskRe, re, 1, pixels)
			vec.MulAdd(pixels, maskIm, im, 1, pixels)
		})
	}
}

// Domain implements Operator.
func (d *Diffraction) Domain() Shape { return Shape{Planes: 1, Rows: d.masks.Rows, Cols: d.masks.Cols} }

// Len implements Operator.
func (d *Diffraction) Len() int { return len(d.fields) }

// Forward implements Operator.
func (d *Diffraction) Forward(dst, x []float32) {
	clear(dst)
	d.AddFrom(dst, x, d.Domain().Bounds())
}

// Adjoint implements Operator.
func (d *Diffraction) Adjoint(dst, y []float32) { d.AdjointOn(dst, y, d.Domain().Bounds()) }

// Bound implements Operator.
func (d *Diffraction) Bound() float32 { return slices.Max(d.Exposure) }
