package deblur

import (
	"image"

	"resolvent/recon/internal/field"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/vec"
)

// amountMap says how far each pixel goes from the input towards the restored picture.
type amountMap struct {
	usual, asked float32      // where the mask is grey, and where it is white
	mask         *mask        // nil is grey throughout
	field        *field.Field // may be nil; what is sharp in it stays as it is
}

// newAmountMap gives the white of a mask the full amount, unless the user has chosen one.
func newAmountMap(values param.Values, amount float64, m *mask, f *field.Field) *amountMap {
	d := &amountMap{usual: float32(amount), asked: float32(amount), mask: m, field: f}
	if values.Text[amountParam.Name] == param.Auto && m.asks() {
		d.asked = 1
	}
	return d
}

// notes says where the amount that is reported does not hold.
func (d *amountMap) notes() []string {
	if d.asked > d.usual {
		return []string{"Where the mask is white, the blur is undone in full all the same."}
	}
	return nil
}

// nothingIn reports whether an area is sure to stay as it is.
func (d *amountMap) nothingIn(area image.Rectangle) bool {
	return d.asked == 0 || d.field != nil && d.field.SharpIn(area)
}

// inputShares sets shares to what remains of the input in a row, from column left on. It reports whether that may be anything.
func (d *amountMap) inputShares(shares []float32, row, left int) bool {
	if d == nil || d.usual == 1 && d.mask == nil && d.field == nil {
		return false
	}
	if vec.Fill(shares, d.usual); d.mask != nil {
		d.mask.row(shares, row, left)
		for i, hint := range shares {
			shares[i] = d.usual*(1+min(hint, 0)) + (d.asked-d.usual)*max(hint, 0)
		}
	}
	if d.field != nil {
		blurred := make([]float32, len(shares))
		d.field.Blurred(blurred, row, left)
		vec.Mul(shares, shares, blurred)
	}
	vec.Affine(shares, -1, shares, 1)
	return true
}

// mixInput takes a line of a result back towards the input, by a share for each pixel.
func mixInput(line, input, shares []float32) {
	for i, share := range shares {
		switch {
		case !usable(input[i]):
		case share >= 1:
			line[i] = input[i]
		default:
			line[i] += share * (input[i] - line[i])
		}
	}
}
