package task

import (
	"math/rand/v2"

	"resolvent/recon/internal/param"
)

// SeedParam is shared by the simulators.
var SeedParam = param.Param{
	Name: "seed", Title: "Seed", Help: "Chooses the random numbers.", Kind: param.Integer, Default: "1", Min: 0, Max: 1e9, Advanced: true,
}

// NoiseParam describes a simulator's noise.
func NoiseParam(deviation string) param.Param {
	return param.Param{
		Name: "noise", Title: "Noise", Help: "The standard deviation of the noise, for a scene from 0 to 1.",
		Kind: param.Number, Default: deviation, Min: 0, Max: 1e6,
	}
}

// Random returns the generator that SeedParam chooses.
func Random(values param.Values) *rand.Rand {
	return rand.New(rand.NewPCG(uint64(values.Number(SeedParam.Name)), 0))
}

// AddNoise adds white Gaussian noise to x.
func AddNoise(x []float32, deviation float64, random *rand.Rand) {
	for i := range x {
		x[i] += float32(deviation * random.NormFloat64())
	}
}
