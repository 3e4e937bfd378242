package linop

import (
	"testing"

	"resolvent/recon/internal/check"
	"resolvent/recon/internal/vec"
)

func TestTheMajorantIsJensensSum(t *testing.T) {
	shape := Shape{Planes: 2, Rows: 9, Cols: 10}
	for _, filters := range []*Filters{Pixels, Gradient, Curvature, Haar} {
		l := NewTransform(filters, shape, []float32{1, 1.5}, &vec.Arena{})
		weights, rowSums, sizes := check.Random(l.Len(), 1), make([]float32, l.Len()), make([][]float32, shape.Len())
		vec.Mul(weights, weights, weights)
		for pixel := range sizes {
			point, column := make([]float32, shape.Len()), make([]float32, l.Len())
			point[pixel] = 1
			l.Forward(column, point)
			vec.Mul(column, column, column)
			vec.Sqrt(column, column)
			vec.Add(rowSums, 1, column)
			sizes[pixel] = column
		}
		vec.Mul(rowSums, rowSums, weights)
		got, want := make([]float32, shape.Len()), make([]float32, shape.Len())
		for pixel, column := range sizes {
			want[pixel] = float32(vec.Dot(column, rowSums))
		}
		if NewMajorant(l).Diagonal(got, weights); check.Distance(got, want) > 1e-4 {
			t.Errorf("%s: off by %g", filters.Name, check.Distance(got, want))
		}
	}
}
