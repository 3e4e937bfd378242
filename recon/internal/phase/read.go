package phase

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

// version is that of the arrays' names and meanings. A file without one is taken to have this.
const version = 1

const maxSide = 4096

// read checks the measurements against the geometry that is stored beside them. Support, if not nil, replaces the stored one.
func read(in task.Input, support *grid.Grid) (*measurement, error) {
	for _, name := range []string{"version", "size", "angles", "masks", "support"} {
		if g, has := in.Arrays[name]; has {
			if err := checkArray(g, name == "masks" || name == "support"); err != nil {
				return nil, fmt.Errorf("its array %q %w", name, err)
			}
		}
	}
	if v := in.Arrays["version"]; v != nil && !slices.Equal(v.Re, []float32{version}) {
		return nil, fmt.Errorf(`its "version" is %g, and this program reads measurements of version %d`, v.Re[0], version)
	}
	shape, err := readSize(in.Arrays["size"])
	if err != nil {
		return nil, err
	}
	s, z, angles, masks := &measurement{Shape: shape}, in.Data, in.Arrays["angles"], in.Arrays["masks"]
	if masks != nil && (masks.Rows != shape.Rows || masks.Cols != shape.Cols) && masks.Frames == shape.Rows && masks.Rows == shape.Cols {
		masks = planesFirst(masks)
	}
	if masks != nil && z.Frames > 1 && planes(z) != planes(masks) && z.Cols == planes(masks) {
		z = planesFirst(z)
	}
	if err := s.readModuli(z); err != nil {
		return nil, err
	}
	switch {
	case angles != nil && masks != nil:
		err = errors.New(`it holds both "angles", as projections do, and "masks", as diffraction patterns do`)
	case angles != nil:
		s.geometry, err = readProjections(z, shape, angles)
	default:
		s.geometry, err = readPatterns(z, shape, masks)
	}
	if err != nil {
		return nil, err
	}
	if support != nil {
		if err := s.readSupport(support); err != nil {
			return nil, &param.Error{Name: "support", Reason: "it " + err.Error()}
		}
	} else if err := s.readSupport(in.Arrays["support"]); err != nil {
		return nil, fmt.Errorf(`its "support" %w`, err)
	}
	return s, nil
}

func planes(g *grid.Grid) int { return g.Frames * g.Channels }

// planesFirst mends an array of rows × columns × planes, as MATLAB has it, that was read as frames × rows × columns.
func planesFirst(g *grid.Grid) *grid.Grid {
	turn := func(values []float32) []float32 {
		turned, pixels := slices.Clone(values), len(values)/g.Cols
		for i, value := range values {
			turned[i%g.Cols*pixels+i/g.Cols] = value
		}
		return turned
	}
	return &grid.Grid{Frames: g.Cols, Channels: g.Channels, Rows: g.Frames, Cols: g.Rows, Re: turn(g.Re), Im: turn(g.Im)}
}

// checkArray returns the rest of a sentence about g.
func checkArray(g *grid.Grid, mayBeComplex bool) error {
	if err := g.Check(); err != nil {
		return fmt.Errorf("is unusable: %w", err)
	}
	if !vec.Finite(g.Re) || !vec.Finite(g.Im) {
		return errors.New("holds NaN or infinity")
	}
	if g.Im != nil && !mayBeComplex {
		return errors.New("is complex, and must be real")
	}
	return nil
}

func readSize(size *grid.Grid) (linop.Shape, error) {
	if size == nil {
		return linop.Shape{}, errors.New(`it has no geometry: phase retrieval needs a .npz or .mat file with the image's "size" beside the measurements`)
	}
	if len(size.Re) > 2 || slices.ContainsFunc(size.Re, func(n float32) bool { return n < 2 || n > maxSide || n != float32(int(n)) }) {
		return linop.Shape{}, fmt.Errorf(`its "size" must be the image's rows and columns, whole numbers from 2 to %d`, maxSide)
	}
	return linop.Shape{Planes: 1, Rows: int(size.Re[0]), Cols: int(size.Re[len(size.Re)-1])}, nil
}

func (s *measurement) readModuli(z *grid.Grid) error {
	if err := checkArray(z, false); err != nil {
		return fmt.Errorf("the array of moduli %w", err)
	}
	if least := slices.Min(z.Re); least < 0 {
		return fmt.Errorf("the measurements go down to %.3g, and a modulus is never negative: set those below zero to zero", least)
	}
	if s.unit = float32(math.Sqrt(vec.Dot(z.Re, z.Re) / float64(len(z.Re)))); s.unit < 1e-30 {
		return errors.New("the measurements are all zero")
	}
	s.moduli = make([]float32, len(z.Re))
	vec.Scale(s.moduli, 1/s.unit, z.Re)
	return nil
}

func (s *measurement) readSupport(g *grid.Grid) error {
	s.support = make([]float32, s.Len())
	if g == nil {
		vec.Fill(s.support, 1)
		return nil
	}
	if err := checkArray(g, true); err != nil {
		return err
	}
	if g.Frames > 1 || g.Rows != s.Rows || g.Cols != s.Cols {
		return fmt.Errorf("has %d plane(s) of %d × %d, and the image is one of %d × %d", g.Frames, g.Rows, g.Cols, s.Rows, s.Cols)
	}
	for i, value := range scene.Grey(g).Re {
		if value != 0 {
			s.support[i] = 1
		}
	}
	if slices.Max(s.support) == 0 {
		return errors.New("is zero everywhere, which leaves no room for an object")
	}
	return nil
}
