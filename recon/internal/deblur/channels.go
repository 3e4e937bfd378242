package deblur

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

// runChannels restores each channel by itself, with its own blur and noise.
func runChannels(ctx context.Context, r task.Request) (*task.Result, error) {
	joined, results := (*task.Result)(nil), make([]*task.Result, r.Data.Channels)
	r.Reporter.Split(len(results))
	for c := range results {
		one, err := channelOf(r, c)
		if err != nil {
			return nil, err
		}
		if results[c], err = runPicture(ctx, one); err != nil {
			return nil, err
		}
		image := results[c].Image
		if c == 0 {
			joined = new(*results[0])
			joined.Image = grid.New(image.Frames, len(results), image.Rows, image.Cols)
		}
		for frame := range image.Frames {
			copy(joined.Image.Plane(frame, c), image.Plane(frame, 0))
		}
		if results[c].Image = nil; results[c].Confidence != nil && (joined.Confidence == nil || results[c].Confidence.Value < joined.Confidence.Value) {
			joined.Confidence = results[c].Confidence
		}
	}
	joined.Notes, joined.Values = joinNotes(r.Description.Channels, results), joinValues(r.Values, results)
	joined.Grids = maps.Clone(joined.Grids)
	joined.Grids[psfParam.Name] = joinPSFs(results)
	return joined, nil
}

// channelOf returns the request for one channel.
func channelOf(r task.Request, c int) (_ task.Request, err error) {
	all, parent := r.Data.Channels, r.Reporter
	if r.Values, err = r.Values.Channel(c, all); err != nil {
		return r, err
	}
	if file := r.Values.Grids[psfParam.Name]; file != nil && file.Channels == all && file.Im == nil {
		r.Values = withGrid(r.Values, psfParam.Name, file.Channel(c))
	}
	r.Data, r.Arrays, r.Trace = r.Data.Channel(c), maps.Clone(r.Arrays), r.Trace && c == 0
	for name, g := range r.Arrays {
		if g != nil && len(g.Re) == all { // a number for each channel
			r.Arrays[name] = &grid.Grid{Frames: 1, Channels: 1, Rows: 1, Cols: 1, Re: g.Re[c : c+1]}
		}
	}
	if len(r.Description.Transfer) > 1 {
		r.Description.Transfer = r.Description.Transfer[c : c+1]
	}
	if r.Memo != nil {
		type channelKey int
		r.Memo, _ = task.Remember(r.Memo, channelKey(c), func() (*task.Memo, error) { return &task.Memo{}, nil })
	}
	r.Reporter = parent.Within(c, fmt.Sprintf("channel %d of %d, ", c+1, all))
	return r, nil
}

func withGrid(values param.Values, name string, g *grid.Grid) param.Values {
	values.Grids = maps.Clone(values.Grids)
	values.Grids[name] = g
	return values
}

// joinNotes says once what holds for all channels, and names the channel of any other note.
func joinNotes(channels grid.Axis, results []*task.Result) (notes []string) {
	for c, result := range results {
		name := fmt.Sprintf("Channel %d", c+1)
		if c < len(channels.Labels) && channels.Labels[c] != "" {
			name += fmt.Sprintf(", %q", channels.Labels[c])
		}
		for _, note := range result.Notes {
			if slices.ContainsFunc(results, func(other *task.Result) bool { return !slices.Contains(other.Notes, note) }) {
				notes = append(notes, name+": "+note)
			} else if c == 0 {
				notes = append(notes, note)
			}
		}
	}
	return notes
}

// joinValues lists the detectors' numbers channel by channel. Any other setting in which the channels differ is reported
// as it was given, or left out if it was automatic.
func joinValues(given param.Values, results []*task.Result) map[string]string {
	var each []map[string]string
	for _, result := range results {
		each = append(each, result.Values)
	}
	differs := func(name string) bool {
		return slices.ContainsFunc(each, func(used map[string]string) bool { return used[name] != each[0][name] })
	}
	// The weight and the detector mean something else under another noise model, or among photographs.
	mixed := differs(noiseParam.Name) || differs("algo")
	joined := param.JoinFrames(each)
	for name := range joined {
		listed := slices.Contains([]string{gainParam.Name, offsetParam.Name, readNoiseParam.Name}, name)
		if mixed || differs(name) && !listed {
			if joined[name] = given.Text[name]; joined[name] == param.Auto || joined[name] == "" {
				delete(joined, name)
			}
		}
	}
	return joined
}

// joinPSFs returns the PSF that the channels share, or else each one's as a channel of one grid.
func joinPSFs(results []*task.Result) *grid.Grid {
	first, alike := results[0].Grids[psfParam.Name], true
	var frames, rows, cols int
	for _, result := range results {
		k := result.Grids[psfParam.Name]
		frames, rows, cols, alike = max(frames, k.Frames), max(rows, k.Rows), max(cols, k.Cols), alike && k.Cols == first.Cols && slices.Equal(k.Re, first.Re)
	}
	if alike {
		return first
	}
	all := grid.New(frames, len(results), rows, cols)
	for c, result := range results {
		k := result.Grids[psfParam.Name]
		for line := range k.Frames * k.Rows {
			plane := all.Plane(line/k.Rows+frames/2-k.Frames/2, c)
			copy(plane[(line%k.Rows+rows/2-k.Rows/2)*cols+cols/2-k.Cols/2:], k.Re[line*k.Cols:][:k.Cols])
		}
	}
	return all
}
