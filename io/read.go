package imageio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/cfl"
	"resolvent/io/internal/foreign"
	"resolvent/io/internal/kspace"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
)

// Read reads the file at path, going by its content. A BART pair may be named by either file or by their stem.
func Read(path string, options Options) (*File, error) {
	return ReadContext(context.Background(), path, options, nil)
}

// ReadContext is Read that ends with ctx's error once that is cancelled. It calls progress, which may be nil, with a fraction
// that never falls and a few words on what it is doing, from any goroutine but never twice at once.
func ReadContext(ctx context.Context, path string, options Options, progress func(fraction float64, stage string)) (*File, error) {
	if err := options.Check(); err != nil {
		return nil, withPath(path, err)
	}
	path = Locate(path)
	file, err := read(path, options, reading.NewMonitor(ctx, progress))
	if ctx.Err() != nil { // a decoder may have taken that for damage
		err = ctx.Err()
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = reading.ErrDamaged
	}
	if err != nil {
		return nil, withPath(path, asAmbiguous(err, options))
	}
	return file, nil
}

// Locate returns the file whose data Read would read: of a BART pair the .cfl, else path itself.
func Locate(path string) string { return cfl.DataPath(path) }

func read(path string, options Options, monitor *reading.Monitor) (*File, error) {
	src, err := reading.Open(path)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	f, err := recognise(src)
	if err != nil {
		return nil, err
	}
	src.Monitor = monitor
	p, err := f.decode(src, options)
	if err != nil {
		return nil, err
	}
	if (p.BottomUp || options.BottomUp && (f.arrays != nil || f.Name == "table")) && p.Grid.Im == nil {
		if options.Role == "psf" {
			p.Grid = raster.FlippedPSF(p.Grid)
		} else {
			raster.Flip(p.Grid)
		}
	}
	p.FindGaps()
	return &File{
		Grid: p.Grid, Alpha: p.Alpha, Depth: p.Depth, Spacing: p.Spacing, Arrays: p.Arrays,
		Path: path, Format: f.Name, Camera: p.Camera, BottomUp: p.BottomUp, Notes: p.Notes, Description: describe(p), metadata: p.Metadata,
	}, nil
}

func recognise(src reading.Source) (format, error) {
	if err := foreign.Refuse(src); err != nil && !cfl.Recognises(src) {
		return format{}, err
	}
	var titles []string
	for _, f := range formats {
		if f.recognises == nil { // only written
			continue
		}
		if f.recognises(src) {
			return f, nil
		}
		titles = append(titles, f.Title)
	}
	return format{}, fmt.Errorf("its content is not in a supported format (%s)", strings.Join(titles, ", "))
}

func (f format) decode(src reading.Source, options Options) (*raster.Picture, error) {
	if f.arrays != nil {
		return f.decodeArrays(src, options)
	}
	if options.Trajectory != "" || options.Matrix != [2]int{} {
		return nil, fmt.Errorf("a %s file holds no k-space, and so has no trajectory or matrix", f.Title)
	}
	if options.Loops != "" {
		return nil, fmt.Errorf("a %s file holds no readouts to put in order: leave out --loops", f.Title)
	}
	if options.Axes != "" && !f.holds.frames {
		return nil, fmt.Errorf("the axes of a %s file are fixed: leave out --axes", f.Title)
	}
	if options.Var != "" {
		return nil, fmt.Errorf("a %s file holds no named arrays: leave out --var", f.Title)
	}
	p, err := f.picture(src)
	if err != nil {
		return nil, err
	}
	if options.Axes != "" {
		axes, err := array.ParsePlanes(options.Axes)
		if err == nil {
			err = p.NameAxes(axes)
		}
		if err != nil {
			return nil, err
		}
	}
	if options.Slice != nil {
		if err := p.KeepFrame(*options.Slice); err != nil {
			return nil, err
		}
	}
	p.TurnUpright()
	return p, nil
}

func (f format) decodeArrays(src reading.Source, options Options) (*raster.Picture, error) {
	set, err := f.arrays(src)
	if err != nil {
		return nil, err
	}
	if strings.Contains(options.Axes, "=") {
		return nil, errors.New("an array has its own lengths: leave them out of --axes")
	}
	if options.Like != nil && cfl.Recognises(src) {
		cfl.Align(set[0], *options.Like)
	}
	axes, _ := array.ParseAxes(options.Axes) // Check has seen them
	loops, _ := scan.ParseLoops(options.Loops)
	trajectory, err := options.trajectory()
	if err != nil {
		return nil, err
	}
	return kspace.FromArrays(set, kspace.Request{
		Var: options.Var, Domain: options.Domain, Role: options.Role, Axes: axes, Meanings: array.ParseMeanings(options.Axes),
		Loops: loops, Slice: options.Slice, Monitor: src.Monitor, Trajectory: trajectory, Matrix: options.Matrix,
	})
}
