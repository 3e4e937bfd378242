package document

// Depths are the values of ExportOptions.Depth.
var Depths = []int{0, 8, 16, 32}

// ExportOptions are the user's choices of how a result is saved.
type ExportOptions struct {
	Depth int  // in bits, with 32 for floating point; 0 keeps the input's
	Bare  bool // leaves out the camera's data, the date and the place
}

// With returns a document whose Export follows the options.
func (d *Document) With(o ExportOptions) *Document {
	if o.Bare {
		d = d.WithoutMetadata()
	}
	if o.Depth != 0 {
		d = d.WithDepth(o.Depth)
	}
	return d
}
