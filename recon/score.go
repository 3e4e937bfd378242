package recon

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/score"
)

// Compare measures image against a reference of the same shape; complex grids count by their magnitude.
// The peak is 1 for a real reference within 0 to 1, to which image is then clipped, else the reference's largest value.
// Identical grids have a PSNR of 200 dB.
func Compare(image, reference *grid.Grid) (psnr, ssim float64, err error) {
	return score.Compare(image, reference)
}
