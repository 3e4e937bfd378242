package dataterm

import "resolvent/recon/internal/vec"

// Gaussian is noise of one variance everywhere: ℓ = ½(z − b)².
type Gaussian struct{}

// Value implements Noise.
func (Gaussian) Value(z, b float64) float64 { return (z - b) * (z - b) / 2 }

// Slope implements Noise.
func (Gaussian) Slope(dst, z, b []float32, _ *Room) { vec.Combine(dst, 1, z, -1, b) }

// Prox implements Noise.
func (Gaussian) Prox(dst, v, b, step []float32, room *Room) {
	divisor := room[0][:len(dst)]
	vec.Affine(divisor, 1, step, 1)
	vec.MulAdd(dst, step, b, 1, v)
	vec.Div(dst, dst, divisor)
}

// Curvature implements Noise.
func (Gaussian) Curvature() float32 { return 1 }
