// Package pages allocates planes so that their first use is cheap.
//
// Fresh memory faults in a page at a time, and twice if it is read before it is written. That can take as long as
// all the arithmetic of a small reconstruction.
package pages

// Planes of these many float32s are mapped at once. Smaller ones are not worth it. Larger ones are left until they are used,
// as their size may come from a damaged file.
const least, most = 1 << 15, 1 << 23

// Floats returns n zeros.
func Floats(n int) []float32 {
	x := make([]float32, n)
	if least <= n && n <= most {
		populate(x)
	}
	return x
}
