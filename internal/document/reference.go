package document

import (
	"context"
	"fmt"

	imageio "resolvent/io"
	"resolvent/recon"
	"resolvent/recon/grid"
)

// ReadReference returns the picture to score a result of the named task against. That of k-space is its image.
// Answers are the options that the input was read with. They choose the slice, and settle what the file leaves open.
func (l Layout) ReadReference(ctx context.Context, path, task string, answers imageio.Options) (*grid.Grid, error) {
	file, err := imageio.ReadContext(ctx, path, l.options(), nil)
	if err != nil && (task != mriTask || Ambiguity(err) == nil) {
		return nil, err
	}
	var picture *grid.Grid
	if err == nil && (task != mriTask || isPicture(file.Grid, l.frames, answers.Slice != nil)) {
		picture = file.Grid
	} else if picture, err = readZeroFilled(ctx, path, answers); err != nil {
		return nil, err
	}
	if picture.Frames > 1 && answers.Slice != nil && *answers.Slice < picture.Frames {
		picture = picture.Frame(*answers.Slice)
	}
	return picture, nil
}

// isPicture reports whether g is a picture and not k-space, whose energy is more concentrated than its transform's.
// Complex pictures may have been read as coils. If their number suits the input, it turns them into frames.
func isPicture(g *grid.Grid, frames int, sliced bool) bool {
	if g.Im == nil {
		return true
	}
	planes := *g
	planes.Frames, planes.Channels = g.Frames*g.Channels, 1
	if g.Channels > 1 && planes.Frames != frames && (!sliced || g.Frames > 1) {
		return false
	}
	transformed, err := recon.View(recon.Input{Data: &planes}, mriTask)
	if err == nil && concentration(&planes) > concentration(transformed) {
		return false
	}
	*g = planes
	return true
}

// concentration is 1 if one value has all the energy, and falls as that spreads.
func concentration(g *grid.Grid) float64 {
	var sum, squares float64
	for i, re := range g.Re {
		e := float64(re) * float64(re)
		if g.Im != nil {
			e += float64(g.Im[i]) * float64(g.Im[i])
		}
		sum, squares = sum+e, squares+e*e
	}
	return squares / (sum * sum)
}

func readZeroFilled(ctx context.Context, path string, answers imageio.Options) (*grid.Grid, error) {
	k, err := Open(ctx, path, imageio.Options{}, nil)
	if Ambiguity(err) != nil {
		answers.Slice = nil
		k, err = Open(ctx, path, answers, nil)
	}
	if err != nil {
		return nil, err
	}
	picture, err := recon.View(k.Input, mriTask)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return picture, nil
}
