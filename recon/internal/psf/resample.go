package psf

import (
	"fmt"
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/vec"
)

// Resampled returns a PSF for voxels of another size. Scales are the old steps over the new, between planes, rows and columns.
func Resampled(k *grid.Grid, scales [3]float64) (*grid.Grid, error) {
	const mostVoxels = 1 << 26
	var to voxel
	count := 1.0
	for axis, n := range sides(k) {
		side := 2*math.Ceil(float64(n)/2*scales[axis]-0.5) + 1
		if count *= max(side, float64(n)); side > MaxSide || count > mostVoxels {
			return nil, fmt.Errorf("in the picture's pixels the PSF would be %.0f times as large, which is beyond the limit: check both pixel sizes", scales[axis])
		}
		to[axis] = int(side)
	}
	for axis, scale := range scales {
		k = resampleAxis(k, axis, to[axis], scale, 0)
	}
	vec.AtLeast(k.Re, k.Re, 0)
	return normalised(k), nil
}

// resampleAxis stretches k about its middle along one axis, after moving it back by shift. It interpolates the running sum
// and takes differences, so each new voxel has the light that falls on it, whether it is smaller or larger than the old.
func resampleAxis(k *grid.Grid, axis, length int, scale, shift float64) *grid.Grid {
	from, to := sides(k), sides(k)
	to[axis] = length
	out, n := grid.New(to[0], 1, to[1], to[2]), from[axis]
	stride, sums := [3]int{k.Rows * k.Cols, k.Cols, 1}[axis], make([]float64, n+1)
	upTo := func(edge int) float64 {
		whole, t := math.Modf(min(max((float64(edge)-float64(length)/2)/scale+float64(n)/2+shift, 0), float64(n)))
		at := func(i int) float64 { return sums[min(max(int(whole)+i, 0), n)] }
		// Lagrange's cubic through four sums
		return (t-1)*(t-2)*((t+1)*at(0)/2-t*at(-1)/6) + t*(t+1)*((t-1)*at(2)/6-(t-2)*at(1)/2)
	}
	for line := range len(k.Re) / n {
		src, dst := k.Re[line/stride*stride*n+line%stride:], out.Re[line/stride*stride*length+line%stride:]
		for i := range n {
			sums[i+1] = sums[i] + float64(src[i*stride])
		}
		for i := range length {
			dst[i*stride] = float32(upTo(i+1) - upTo(i))
		}
	}
	return out
}
