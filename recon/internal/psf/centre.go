package psf

import (
	"image"
	"math"
	"slices"

	"resolvent/recon/grid"
)

// inCorner reports whether k has its centre at index 0 and wraps around, as an inverse Fourier transform leaves it.
// Such a PSF lies on the border and avoids the middle row and column, which any other that reaches the border must cross.
func inCorner(k *grid.Grid) bool {
	if min(k.Rows, k.Cols) < 4 {
		return false
	}
	floor := median(k.Re)
	rows, cols := make([]float64, k.Rows), make([]float64, k.Cols)
	for i, v := range k.Re {
		above := float64(max(v-floor, 0))
		rows[i/k.Cols] += above * above
		cols[i%k.Cols] += above * above
	}
	wraps := k.Re[0] == slices.Max(k.Re)
	for _, energy := range [][]float64{rows, cols} {
		n := len(energy)
		least := slices.Min(energy)
		first, last, seam := energy[0]-least, energy[n-1]-least, max(energy[n/2], energy[(n+1)/2])-least
		if first+last <= 10*seam || first+last < 0.003*slices.Max(energy) || slices.Max(energy) < 3*least {
			return false
		}
		wraps = wraps || min(first, last) > 0.01*max(first, last)
	}
	return wraps
}

// unwrap moves index 0 to the centre.
func unwrap(k *grid.Grid) *grid.Grid {
	moved := grid.New(k.Frames, 1, k.Rows, k.Cols)
	for i, v := range k.Re {
		at := voxelAt(k, i)
		moved.Plane((at[0]+k.Frames/2)%k.Frames, 0)[(at[1]+k.Rows/2)%k.Rows*k.Cols+(at[2]+k.Cols/2)%k.Cols] = v
	}
	return moved
}

// offCentre returns the centre of mass of a PSF that lies clear of the middle of its frame, like a bead or a star that was
// not cut out with care. One that is merely lopsided is not off centre.
func offCentre(k *grid.Grid) (centre image.Point, found bool) {
	var box image.Rectangle
	var x, y, sum float64
	faint := 1e-3 * slices.Max(k.Re)
	for i, v := range k.Re {
		if at := image.Pt(i%k.Cols, i/k.Cols); v > faint {
			box = box.Union(image.Rectangle{at, at.Add(image.Pt(1, 1))})
			x, y, sum = x+float64(v)*float64(at.X), y+float64(v)*float64(at.Y), sum+float64(v)
		}
	}
	const slack = 4
	return image.Pt(int(math.Round(x/sum)), int(math.Round(y/sum))), !middle(k).In(box.Inset(-slack))
}

func middle(k *grid.Grid) image.Point { return image.Pt(k.Cols/2, k.Rows/2) }
