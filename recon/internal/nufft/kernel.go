package nufft

import (
	"math"
	"sync"
)

// The kernel is that of Barnett, Magland and af Klinteberg, "A parallel non-uniform fast Fourier transform library based on
// an 'exponential of semicircle' kernel". Each cell of width gains a digit.
const (
	width  = 6
	beta   = 2.3 * width
	phases = 512 // that are tabulated between two cells
)

func kernel(cells float64) float64 {
	z := 2 * cells / width
	return math.Exp(beta * (math.Sqrt(max(1-z*z, 0)) - 1))
}

var table = sync.OnceValue(func() (t *[phases + 2][width]float32) {
	t = new([phases + 2][width]float32)
	for phase := range t {
		for j := range width {
			t[phase][j] = float32(kernel(float64(j-width/2+1) - float64(phase)/phases))
		}
	}
	return t
})

// spread sets the kernel's factors for a place on a periodic axis of n cells, and returns the first of their cells.
func spread(factors *[width]float32, place float64, n int) int32 {
	cell := math.Floor(place)
	phase := (place - cell) * phases
	t, i := table(), int(phase)
	share := float32(phase - float64(i))
	for j := range factors {
		factors[j] = t[i][j] + share*(t[i+1][j]-t[i][j])
	}
	return int32(((int(cell)-width/2+1)%n + n) % n)
}

// deapodisation returns, for each of n pixels, one over the kernel's transform. Its sign puts the centre of k-space
// in the middle of the fine grid, and its scale makes the transform unitary on the grid.
func deapodisation(n, fine int) []float32 {
	const perCell = 4 // nodes of the integral
	var nodes [perCell * width / 2]float64
	for j := range nodes {
		nodes[j] = 2 * kernel((float64(j)+0.5)/perCell) / perCell
	}
	factors := make([]float32, n)
	for i := range factors {
		x, response := i-n/2, 0.0
		for j, node := range nodes {
			response += node * math.Cos(2*math.Pi*float64(x)/float64(fine)*(float64(j)+0.5)/perCell)
		}
		factors[i] = float32(float64(1-2*(x&1)) * math.Sqrt(float64(fine)/float64(n)) / response)
	}
	return factors
}
