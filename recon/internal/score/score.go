// Package score measures a picture against a reference.
package score

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
)

// Compare returns the PSNR in dB and the mean SSIM of image.
func Compare(image, reference *grid.Grid) (psnr, ssim float64, err error) {
	if err := errors.Join(image.Check(), reference.Check()); err != nil {
		return 0, 0, err
	}
	if shape(image) != shape(reference) {
		return 0, 0, fmt.Errorf("the reference is %s, the result %s", shape(reference), shape(image))
	}
	a, b := magnitude(image), magnitude(reference)
	low, peak := slices.Min(b), slices.Max(b)
	if reference.Im == nil && low >= 0 && 0.1 < peak && peak <= 1 { // a lower peak is more likely a scanner's unit than a dark picture
		peak = 1
		for i := range a {
			a[i] = min(max(a[i], 0), 1)
		}
	}
	var squares float64
	for i := range a {
		d := float64(a[i]) - float64(b[i])
		squares += d * d
	}
	if peak <= 0 || math.IsNaN(squares) || math.IsInf(squares, 0) {
		return 0, 0, errors.New("the reference has no positive value, or a value is not finite")
	}
	psnr = min(200, 10*math.Log10(float64(peak)*float64(peak)*float64(len(a))/squares))
	n := image.Rows * image.Cols
	for at := 0; at < len(a); at += n {
		ssim += similarity(a[at:at+n], b[at:at+n], image.Rows, image.Cols, float64(peak))
	}
	return psnr, ssim / float64(len(a)/n), nil
}

func shape(g *grid.Grid) string {
	return fmt.Sprintf("%d × %d pixels in %d channel(s) and %d frame(s)", g.Cols, g.Rows, g.Channels, g.Frames)
}

func magnitude(g *grid.Grid) []float32 {
	m := slices.Clone(g.Re)
	for i, im := range g.Im {
		m[i] = float32(math.Hypot(float64(m[i]), float64(im)))
	}
	return m
}

// similarity is the SSIM of Wang, Bovik, Sheikh and Simoncelli over uniform 7 × 7 windows, with sample covariances.
func similarity(a, b []float32, rows, cols int, peak float64) float64 {
	height, width := min(7, rows), min(7, cols)
	n := float64(height * width)
	c1, c2, unbias := 0.01*0.01*peak*peak, 0.03*0.03*peak*peak, n/max(n-1, 1)
	columns := make([][4]float64, cols) // sums of a, b, a² + b² and ab down the window
	var total float64
	for y := 0; y+height <= rows; y++ {
		clear(columns)
		for i := y * cols; i < (y+height)*cols; i++ {
			p, q, c := float64(a[i]), float64(b[i]), &columns[i%cols]
			c[0], c[1], c[2], c[3] = c[0]+p, c[1]+q, c[2]+p*p+q*q, c[3]+p*q
		}
		for x := 0; x+width <= cols; x++ {
			var p, q, squares, product float64
			for _, c := range columns[x : x+width] {
				p, q, squares, product = p+c[0]/n, q+c[1]/n, squares+c[2]/n, product+c[3]/n
			}
			variances, covariance := unbias*(squares-p*p-q*q), unbias*(product-p*q)
			total += (2*p*q + c1) * (2*covariance + c2) / ((p*p + q*q + c1) * (variances + c2))
		}
	}
	return total / float64((rows-height+1)*(cols-width+1))
}
