// Package datasets lists the arrays of an HDF5 file, with what MATLAB 7.3, fastMRI and ISMRMRD mean by them.
package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/hdf5"
	"resolvent/io/internal/ismrmrd"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/scan"
	"resolvent/recon/grid"
)

// Recognises reports whether src is an HDF5 file.
func Recognises(src reading.Source) bool { return hdf5.Recognises(src) }

// Open lists the numeric datasets and the raw scans.
func Open(src reading.Source) (array.Set, error) {
	f, err := hdf5.Open(src)
	if err != nil {
		return nil, err
	}
	l := &lister{f: f, seen: map[int64]bool{}}
	if err := l.object(f.Root, "", 0, nil); err != nil {
		return nil, err
	}
	return l.set, nil
}

type lister struct {
	f    *hdf5.File
	set  array.Set
	seen map[int64]bool
}

// group is where a dataset was found.
type group struct {
	*hdf5.Object
	links []hdf5.Link
}

func (l *lister) object(at int64, name string, depth int, parent *group) error {
	switch {
	case l.seen[at]:
		return nil
	case len(l.seen) >= array.MaxArrays:
		return array.ErrTooMany
	case depth > array.MaxNesting:
		return array.ErrTooDeep
	}
	l.seen[at] = true
	o, err := l.f.Object(at)
	if err != nil {
		return err
	}
	if o.IsDataset() {
		return l.dataset(o, name, depth, parent)
	}
	if _, sparse := o.Attribute("MATLAB_sparse"); sparse {
		return nil
	}
	g := &group{Object: o}
	if g.links, err = o.Links(); err != nil {
		return err
	}
	for _, link := range g.links {
		if link.Name == "#refs#" || link.Name == "#subsystem#" { // reached through what refers to them
			continue
		}
		if err := l.object(link.Address, strings.TrimPrefix(name+"."+link.Name, "."), depth+1, g); err != nil {
			return err
		}
	}
	return nil
}

func (l *lister) dataset(o *hdf5.Object, name string, depth int, parent *group) error {
	d, err := o.Dataset()
	if err != nil {
		return fmt.Errorf("%q: %w", name, err)
	}
	a := &array.Array{Name: name, Shape: slices.Clone(d.Shape), Tiles: d.Tiles, Err: d.Check()}
	a.Number, a.Complex = d.Type.Numeric()
	class, matlab := o.Attribute("MATLAB_class")
	_, empty := o.Attribute("MATLAB_empty")
	_, instance := o.Attribute("MATLAB_object_decode")
	switch {
	case empty || instance || class == "char":
		return nil
	case d.Type.Class == hdf5.Reference:
		return l.referred(d, name, class == "cell", depth)
	case ismrmrd.Holds(d):
		a.Readouts = func() (*scan.Scan, error) {
			header, err := l.header(parent, "xml")
			if header == nil {
				return nil, cmp.Or(err, errors.New("its ISMRMRD header is missing"))
			}
			return ismrmrd.Read(l.f, d, header)
		}
	case !a.Number.Valid() && d.Type.Class != hdf5.Float && d.Type.Class != hdf5.Compound:
		return nil
	case !a.Number.Valid():
		a.Err = errors.New("it holds HDF5 records or unusual floats, not real or complex numbers")
	case matlab:
		slices.Reverse(a.Shape)
		a.Fortran, a.Unscaled = true, class == "logical"
	case name == "kspace" && a.Complex:
		l.fastMRI(a, parent)
	}
	l.set = append(l.set, a)
	return nil
}

// referred adds the items of a cell array, or one field of each struct of an array, named as MATLAB indexes them.
func (l *lister) referred(d *hdf5.Dataset, name string, cell bool, depth int) error {
	dot, count := strings.LastIndex(name, "."), 0
	if !cell && dot < 0 {
		return nil
	}
	return d.Each(func(i int, element []byte) error {
		at := l.f.Address(element)
		switch count++; {
		case count > array.MaxArrays:
			return array.ErrTooMany
		case at <= 0:
			return nil
		case cell:
			return l.object(at, fmt.Sprintf("%s{%d}", name, i+1), depth+1, nil)
		}
		return l.object(at, fmt.Sprintf("%s(%d)%s", name[:dot], i+1, name[dot:]), depth+1, nil)
	})
}

// fastMRI says what a's axes are, if the file has that collection's marks.
func (l *lister) fastMRI(a *array.Array, root *group) {
	rank := len(a.Shape)
	if root == nil || rank != 3 && rank != 4 {
		return
	}
	_, marked := root.Attribute("acquisition")
	header, _ := l.header(root, "ismrmrd_header") // the arrays make sense without it
	if header == nil && !marked {
		return
	}
	a.Axes, a.Field = slices.Concat([]array.Axis{array.Frame, array.Channel}[:rank-2], []array.Axis{array.Row, array.Col}), &scan.Field{}
	a.SetMeanings([]grid.Meaning{grid.Slice, "", "", ""}[:rank])
	if header != nil {
		a.Field, a.Err = new(header.Encodings[0].Field()), cmp.Or(a.Err, header.Encodings[0].Check())
	}
}

// header reads the named ISMRMRD header of a group, or returns nil.
func (l *lister) header(g *group, name string) (*ismrmrd.Header, error) {
	if g == nil {
		return nil, nil
	}
	i := slices.IndexFunc(g.links, func(link hdf5.Link) bool { return link.Name == name })
	if i < 0 {
		return nil, nil
	}
	o, err := l.f.Object(g.links[i].Address)
	if err != nil {
		return nil, err
	}
	d, err := o.Dataset()
	if err != nil {
		return nil, err
	}
	text, err := d.Text()
	if err != nil {
		return nil, err
	}
	return ismrmrd.ParseHeader(text)
}
