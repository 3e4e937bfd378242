package imageio

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/cfl"
	"resolvent/io/internal/foreign"
	"resolvent/io/internal/kspace"
	"resolvent/io/internal/raster"
)

// Read reads the file at path, going by its content. A BART pair may be named by either file or by their stem.
func Read(path string, options Options) (*File, error) {
	if err := options.Check(); err != nil {
		return nil, named(path, err)
	}
	path = Locate(path)
	file, err := read(path, options)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = raster.ErrShort
	}
	if err != nil {
		return nil, named(path, asked(err, options))
	}
	return file, nil
}

// Locate returns the file whose data Read would read: of a BART pair the .cfl, else path itself.
func Locate(path string) string { return cfl.DataPath(path) }

func read(path string, options Options) (*File, error) {
	src, err := raster.Open(path)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	f, err := recognise(src)
	if err != nil {
		return nil, err
	}
	p, err := f.decode(src, options)
	if err != nil {
		return nil, err
	}
	return &File{
		Grid: p.Grid, Alpha: p.Alpha, Depth: p.Depth, Spacing: p.Spacing, Arrays: p.Arrays,
		Path: path, Format: f.Name, Camera: p.Camera, Notes: p.Notes, Description: describe(p), metadata: p.Metadata,
	}, nil
}

func recognise(src raster.Source) (format, error) {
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

func (f format) decode(src raster.Source, options Options) (*raster.Picture, error) {
	if f.arrays != nil {
		set, err := f.arrays(src)
		if err != nil {
			return nil, err
		}
		axes, _ := array.ParseAxes(options.Axes) // Check has seen them
		return kspace.Read(set, kspace.Request{Var: options.Var, Domain: options.Domain, Role: options.Role, Axes: axes, Slice: options.Slice})
	}
	if options.Axes != "" {
		return nil, fmt.Errorf("the axes of a %s file are fixed: leave out --axes", f.Title)
	}
	if options.Var != "" {
		return nil, fmt.Errorf("a %s file holds no named arrays: leave out --var", f.Title)
	}
	p, err := f.picture(src)
	if err != nil {
		return nil, err
	}
	if options.Slice != nil {
		if err := p.KeepFrame(*options.Slice); err != nil {
			return nil, err
		}
	}
	p.TurnUpright()
	return p, nil
}
