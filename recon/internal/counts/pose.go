package counts

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/vec"
)

// tipRadius is the roughness, in amplitudes, below which φ is a parabola. Less keeps edges crisper, and takes more iterations.
const tipRadius = 0.1

// pose reads a tile.
func (r *run) pose(t tile, arena *vec.Arena) *problem {
	n := r.tile.voxels()
	p := &problem{
		blur: r.blur.Clone(arena), counts: arena.Floats(n), sensitivity: arena.Floats(n), x: arena.Floats(n), work: arena.Floats(n),
		base: r.count(float32(r.Floor)) - leastAmplitude*leastAmplitude,
	}
	var scales []float32
	halo := 0
	for axis, offset := range []int{r.tile.index(1, 0), r.tile.index(0, 1), 1} {
		if r.tile[axis] > 1 {
			p.offsets, scales, halo = append(p.offsets, offset), append(scales, [3]float32{r.Axial, 1, 1}[axis]), halo+offset
		}
	}
	for _, h := range []*haloed{&p.u, &p.gradient, &p.spare} {
		*h = haloed{arena.Floats(n + 2*halo), halo}
	}
	p.prior = roughness{
		bands: r.Differences.bands(p.offsets, scales), penalty: &penalty.Smoothed{Penalty: r.Penalty, Radius: tipRadius},
		weights: arena.Floats(n), scratch: make([]bandScratch, vec.Workers),
	}

	if r.Depth == 1 {
		p.sky = arena.Floats(n)
		r.localSky(p.sky, t)
	}
	mean := r.read(p, t)
	p.blur.Correlate(p.sensitivity)
	vec.AtLeast(p.sensitivity, p.sensitivity, 0)
	vec.Fill(p.prior.weights, 1)
	p.scaleWeights(p.prior.weights, r.Weight, 0)

	// The start is the counts blurred once more, and their mean where none is near.
	copy(p.x, p.counts)
	p.blur.Correlate(p.x)
	p.each(func(_, at, end int) {
		x, total := p.x[at:end], p.work[at:end]
		vec.Affine(total, 1, p.sensitivity[at:], leastSensitivity)
		vec.Affine(x, 1, x, leastSensitivity*mean)
		vec.Div(x, x, total)
		if vec.Affine(x, 1, x, -p.base); p.sky != nil {
			vec.Add(x, -1, p.sky[at:])
		}
		vec.AtLeast(x, x, leastAmplitude*leastAmplitude)
		vec.Sqrt(x, x)
		copy(p.u.from(at), x)
	})()
	return p
}

// count turns a value into photons, with those that stand for the read noise.
func (r *run) count(value float32) float32 { return (value - r.zero) / float32(r.Gain) }

// read fills in the counts, and sets the sensitivity to 1 where they were observed. It returns their mean.
func (r *run) read(p *problem, t tile) (mean float32) {
	corner, zs, ys, xs := t.corner(r.tile), t.spans[0], t.spans[1], t.spans[2]
	var sum, number float64
	for z := zs.start; z < zs.end; z++ {
		plane := r.Plane(r.FrameOf(t.volume, z), 0)
		for y := ys.start; y < ys.end; y++ {
			row := r.tile.index(z-corner[0], y-corner[1]) - corner[2]
			for x := xs.start; x < xs.end; x++ {
				value := plane[y*r.Cols+x]
				if !observed(value) {
					continue
				}
				if r.isHot(plane, y, x) {
					if min(zs.share(z), ys.share(y), xs.share(x)) > 0.5 {
						p.outliers++
					}
					continue
				}
				if value >= r.White {
					p.clipped = append(p.clipped, row+x)
				}
				p.counts[row+x], p.sensitivity[row+x] = r.count(value), 1
				sum, number = sum+float64(p.counts[row+x]), number+1
			}
		}
	}
	return float32(sum / max(number, 1))
}

// isHot reports whether a pixel stands further above its four neighbours than light through the lens can. Beside a missing one, it cannot tell.
func (r *run) isHot(plane []float32, y, x int) bool {
	const deviations = 7
	if r.KeepOutliers || y == 0 || x == 0 || y == r.Rows-1 || x == r.Cols-1 {
		return false
	}
	at := y*r.Cols + x
	around := (plane[at-1] + plane[at+1] + plane[at-r.Cols] + plane[at+r.Cols]) / 4
	excess := plane[at] - around - (1+r.sharpness)/2*(plane[at]-float32(r.Floor))
	return excess > 0 && observed(4*around) && excess*excess > deviations*deviations*float32(r.Gain*r.Gain)*(max(r.count(around), 0)+1)
}

// sharpness returns the largest share by which a bright pixel of a PSF stands above its four neighbours.
func sharpness(psf *grid.Grid) (most float32) {
	const bright = 0.1
	var peak float32
	for _, value := range psf.Re {
		peak = max(peak, value)
	}
	for i, value := range psf.Re {
		if value < bright*peak {
			continue
		}
		y, x, around := i/psf.Cols%psf.Rows, i%psf.Cols, float32(0)
		for _, step := range [][2]int{{-1, 0}, {1, 0}, {0, -1}, {0, 1}} {
			if y, x := y+step[0], x+step[1]; y >= 0 && y < psf.Rows && x >= 0 && x < psf.Cols {
				around += psf.Re[i+step[0]*psf.Cols+step[1]] / 4
			}
		}
		most = max(most, 1-around/value)
	}
	return most
}

// UsualWeight returns the λ that measured best for total variation. It goes with the noise that Kᵀ passes on to a voxel.
func UsualWeight(psf *grid.Grid) float64 {
	const factor = 1.4
	return factor * math.Sqrt(vec.Dot(psf.Re, psf.Re))
}
