package meta

import "slices"

// Turn takes stored pixels to upright ones: first any transposition, then the flips.
type Turn struct{ Transpose, FlipX, FlipY bool }

// turns are by EXIF orientation, from 1.
var turns = []Turn{
	{}, {FlipX: true}, {FlipX: true, FlipY: true}, {FlipY: true},
	{Transpose: true}, {Transpose: true, FlipX: true}, {Transpose: true, FlipX: true, FlipY: true}, {Transpose: true, FlipY: true},
}

// Orientation returns the turn's number in EXIF.
func (t Turn) Orientation() int { return slices.Index(turns, t) + 1 }
