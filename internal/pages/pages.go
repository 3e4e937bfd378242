// Package pages allocates planes so that their first use is cheap.
//
// A small reconstruction can spend more time in page faults than in arithmetic, most of all in a virtual machine.
package pages

// large is the number of float32s from which a plane is worth a system call.
const large = 1 << 15

// Floats returns n zeros.
func Floats(n int) []float32 {
	x := make([]float32, n)
	if n >= large {
		preferHuge(x)
	}
	return x
}
