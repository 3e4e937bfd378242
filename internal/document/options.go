package document

// Depths are the values of ExportOptions.Depth.
var Depths = []int{0, 8, 16, 32}

// ExportOptions are the user's choices of how a result is saved.
type ExportOptions struct {
	Depth int  // in bits, with 32 for floating point, where the format holds that; 0 keeps the input's
	Bare  bool // leaves out the camera's data, the date and the place; the colour profile and the resolution stay
}

// With returns a document whose Export follows the options.
func (d *Document) With(o ExportOptions) *Document {
	other := *d
	if o.Bare {
		other.source = *d.source.WithoutMetadata()
	}
	other.source = *other.source.WithDepth(o.Depth)
	return &other
}
