package blind

import (
	"math"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
	"resolvent/recon/internal/vec"
)

// prune clears the entries of a kernel whose surroundings are fainter than a fraction of the brightest,
// then the islands that hold less than a share of the light, and restores a sum of 1.
// It returns the part of the light that lay outside the two brightest islands.
func prune(k *grid.Grid, faint, share float32) (scatter float64) {
	glow := make([]float32, len(k.Re))
	for i, value := range k.Re {
		if value > 0 {
			glow[i] += 3 * value
			neighbours(k, i, func(at int) { glow[at] += value })
		}
	}
	limit, kept := faint*float32(vec.Dot(glow, k.Re))/total(k.Re), make([]float32, len(k.Re))
	var island []int
	claim := func(at int) {
		if glow[at] > limit {
			glow[at], island = 0, append(island, at)
		}
	}
	all := total(k.Re)
	var brightest, second float32
	for seed := range glow {
		island = island[:0]
		claim(seed)
		var light float32
		for i := 0; i < len(island); i++ {
			light += k.Re[island[i]]
			neighbours(k, island[i], claim)
		}
		brightest, second = max(brightest, light), max(second, min(brightest, light))
		if light >= share*all {
			for _, at := range island {
				kept[at] = k.Re[at]
			}
		}
	}
	if total(kept) > 0 {
		copy(k.Re, kept)
	}
	vec.Scale(k.Re, 1/total(k.Re), k.Re)
	return float64(1 - (brightest+second)/all)
}

// scatter is near 0 for the trail of a shake, even a broken one, and near 1 for a kernel that has fitted the scene instead.
func scatter(k *grid.Grid) float64 { return prune(psf.Tidy(k), 0.15, 0) }

// neighbours visits the entries of k that touch entry i, and i itself.
func neighbours(k *grid.Grid, i int, visit func(at int)) {
	for row := max(i/k.Cols-1, 0); row < min(i/k.Cols+2, k.Rows); row++ {
		for col := max(i%k.Cols-1, 0); col < min(i%k.Cols+2, k.Cols); col++ {
			visit(row*k.Cols + col)
		}
	}
}

func total(values []float32) (sum float32) {
	for _, value := range values {
		sum += value
	}
	return sum
}

// centroid returns the centre of mass, from the middle.
func centroid(k *grid.Grid) (down, across float64) {
	sum := float64(total(k.Re))
	for i, value := range k.Re {
		down += float64(value) * float64(i/k.Cols-k.Rows/2) / sum
		across += float64(value) * float64(i%k.Cols-k.Cols/2) / sum
	}
	return down, across
}

// reframe returns the kernel with other radii, about a middle that is moved by whole pixels.
func reframe(k *grid.Grid, down, across, moveDown, moveAcross int) *grid.Grid {
	framed := grid.New(1, 1, 2*down+1, 2*across+1)
	for i := range framed.Re {
		row, col := i/framed.Cols-down+moveDown+k.Rows/2, i%framed.Cols-across+moveAcross+k.Cols/2
		if row >= 0 && row < k.Rows && col >= 0 && col < k.Cols {
			framed.Re[i] = k.Re[row*k.Cols+col]
		}
	}
	return framed
}

// centred moves the kernel's centre of mass into the middle pixel, so that the picture stays where it is.
func centred(k *grid.Grid) *grid.Grid {
	down, across := centroid(k)
	return psf.Tidy(reframe(k, k.Rows, k.Cols, int(math.Round(down)), int(math.Round(across))))
}

// spread returns the standard deviation of a kernel along its longest axis.
func spread(k *grid.Grid) float64 {
	down, across := centroid(k)
	var yy, xx, xy float64
	for i, value := range k.Re {
		y, x, w := float64(i/k.Cols-k.Rows/2)-down, float64(i%k.Cols-k.Cols/2)-across, float64(value)
		yy, xx, xy = yy+w*y*y, xx+w*x*x, xy+w*x*y
	}
	return math.Sqrt((yy+xx)/2 + math.Hypot((yy-xx)/2, xy))
}
