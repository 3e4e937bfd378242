package fringe

import (
	"math"

	"resolvent/recon/internal/penalty"
)

// table holds φ at each float32 whose low 16 bits are zero, which is 128 to an octave.
// To call φ itself at every pixel would slow a traced run.
type table [1<<15 + 1]float32

func tabulate(phi penalty.Penalty) *table {
	var t table
	for i := range t {
		t[i] = float32(phi.Value(float64(math.Float32frombits(uint32(i) << 16))))
	}
	return &t
}

// at returns φ(|x|) to about five digits.
func (t *table) at(x float32) float32 {
	bits := math.Float32bits(x)
	i := bits >> 16 & (1<<15 - 1)
	return t[i] + (t[i+1]-t[i])*float32(bits&(1<<16-1))/(1<<16)
}
