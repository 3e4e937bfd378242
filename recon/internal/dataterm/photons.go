package dataterm

import (
	"math"

	"resolvent/recon/internal/vec"
)

// Photons is Poisson's likelihood of the count b² where z² is expected, so z and b are amplitudes, and b > 0:
//
//	ℓ = ¼(z² − b² − b²·log(z²/b²)).
//
// Read noise enters as its variance added to both counts, as in Snyder, Hammoud and White, "Image recovery from data
// acquired with a charge-coupled-device camera". Where less than a third of the count is expected, ℓ goes on as a parabola.
type Photons struct{}

const (
	knee          = 0.5773502691896258 // z/b there; ℓ′ is −z
	kneeCurvature = 2
)

// Value implements Noise.
func (Photons) Value(z, b float64) float64 {
	above, below := max(z, knee*b), min(z-knee*b, 0)
	return (above*above-b*b)/4 - b*b/2*math.Log(above/b) - knee*b*below + kneeCurvature*below*below/2
}

// Slope implements Noise.
func (Photons) Slope(dst, z, b []float32, room *Room) {
	above, below, ratio := room[0][:len(dst)], room[1][:len(dst)], room[2][:len(dst)]
	vec.Combine(below, 1, z, -knee, b)
	vec.AtMost(below, below, 0)
	vec.Combine(above, 1, z, -1, below)
	vec.Div(ratio, b, above)
	vec.MulAdd(dst, ratio, b, -1, above)
	vec.Combine(dst, -0.5, dst, kneeCurvature, below)
}

// Prox implements Noise. Above the knee it is the positive root of (2 + step)z² − 2vz − step·b².
func (Photons) Prox(dst, v, b, step []float32, room *Room) {
	above, below, spare := room[0][:len(dst)], room[1][:len(dst)], room[2][:len(dst)]
	vec.MulAdd(below, step, b, -1, b)
	vec.Combine(below, 1, v, knee, below) // v, less the v whose answer is the knee
	vec.AtMost(below, below, 0)
	vec.Combine(above, 1, v, -1, below)

	vec.Affine(spare, 1, step, 2)
	vec.Mul(dst, b, b)
	vec.Mul(dst, dst, step)
	vec.Mul(dst, dst, spare)
	vec.MulAdd(dst, above, above, 1, dst)
	vec.Sqrt(dst, dst)
	vec.Add(dst, 1, above)
	vec.Div(dst, dst, spare)

	vec.Reciprocal(spare, kneeCurvature, step, 1)
	vec.MulAdd(dst, spare, below, 1, dst)
}

// Curvature implements Noise.
func (Photons) Curvature() float32 { return kneeCurvature }
