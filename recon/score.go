package recon

import (
	"resolvent/recon/grid"
	"resolvent/recon/internal/score"
)

// Compare measures image against a reference of the same shape; complex grids count by their magnitude.
// The peak is the reference's largest value. For a real reference within 0 to 1 that reaches above 0.1, it is 1, and image is clipped.
// Identical grids have a PSNR of 200 dB.
func Compare(image, reference *grid.Grid) (psnr, ssim float64, err error) {
	return score.Compare(image, reference)
}
