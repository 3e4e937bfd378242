package grid

import (
	"errors"
	"fmt"
	"math"
)

// Description says what the numbers of a Grid stand for. The zero value says nothing, and so does each zero field.
type Description struct {
	// Frames are the axes that the frames run through, the slowest first. Their lengths multiply to the Grid's Frames.
	Frames []Axis
	// Channels, Rows and Cols describe the other three axes.
	Channels, Rows, Cols Axis
	// Transfer gives the light at evenly spaced stored values from 0 to 1, rising from 0 to 1.
	// It has one curve for all channels, or one for each.
	Transfer [][]float32
	// White is the largest value that the file could hold. A sensor may have clipped below it.
	White float32
}

// Axis is one dimension of the data.
type Axis struct {
	Meaning Meaning
	Length  int
	// Spacing is the step from one sample to the next, in millimetres for Space and in seconds for Time and Echo.
	Spacing float64
	// Labels name the samples, such as the dyes of a fluorescence image.
	Labels []string
	// Dimension is its place among the dimensions of a BART file, counted from 1.
	Dimension int
}

// Meaning is what varies along an axis.
type Meaning string

// The meanings. An axis with none of them keeps the name that its file gives it.
const (
	Space   Meaning = "space"   // neighbours belong to one picture or volume
	Slice   Meaning = "slice"   // separate pictures, at different places
	Time    Meaning = "time"    // frames of a series, or repetitions
	Echo    Meaning = "echo"    // echoes of one scan
	Colour  Meaning = "colour"  // red, green and blue
	Channel Meaning = "channel" // signals that must not mix, such as dyes
	Coil    Meaning = "coil"    // views of one object by an MRI scanner's coils
)

// Check reports whether d can describe g.
func (d Description) Check(g *Grid) error {
	frames := 1.0
	for _, axis := range d.Frames {
		if axis.Length < 1 {
			return fmt.Errorf("an axis of the frames cannot have a length of %d", axis.Length)
		}
		frames *= float64(axis.Length)
	}
	if len(d.Frames) > 0 && frames != float64(g.Frames) {
		return fmt.Errorf("the description has %g frames, and the grid %d", frames, g.Frames)
	}
	if len(d.Transfer) > 1 && len(d.Transfer) != g.Channels {
		return fmt.Errorf("the description has %d transfer curves, and the grid %d channels", len(d.Transfer), g.Channels)
	}
	for _, curve := range d.Transfer {
		if !Rises(curve) {
			return errors.New("a transfer curve must rise from 0 to 1")
		}
	}
	if !(d.White >= 0 && d.White <= math.MaxFloat32) {
		return fmt.Errorf("white cannot be %g", d.White)
	}
	return nil
}

// Rises reports whether curve is fit for a Description's Transfer: it runs from 0 to 1, and never falls.
func Rises(curve []float32) bool {
	for i := 1; i < len(curve); i++ {
		if !(curve[i] >= curve[i-1]) {
			return false
		}
	}
	return len(curve) >= 2 && curve[0] == 0 && curve[len(curve)-1] == 1
}
