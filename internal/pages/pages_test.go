package pages

import (
	"slices"
	"testing"
)

// The advice covers whole pages, and so a plane's neighbours too.
func TestPlanesAreZerosAndLeaveTheirNeighbours(t *testing.T) {
	var planes [][]float32
	for _, n := range []int{0, 1, least - 1, least + 1, least + 3, 1<<20 + 5} {
		x := Floats(n)
		if len(x) != n || slices.ContainsFunc(x, func(v float32) bool { return v != 0 }) {
			t.Fatalf("%d numbers are not %d zeros", len(x), n)
		}
		for i := range x {
			x[i] = 7
		}
		planes = append(planes, x)
	}
	if slices.Contains(slices.Concat(planes...), 0) {
		t.Error("a later plane cleared an earlier one")
	}
}
