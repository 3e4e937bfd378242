package npy

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"resolvent/io/internal/array"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
)

// RecognisesArchive reports whether src is a ZIP file that begins with a .npy file.
func RecognisesArchive(src reading.Source) bool {
	return src.Begins("PK\x03\x04") && strings.Contains(src.Head(512), ".npy")
}

// OpenArchive lists the arrays of a .npz file. Those of text, records or Python objects are left out.
func OpenArchive(src reading.Source) (array.Set, error) {
	archive, err := zip.NewReader(src, src.Size)
	if err != nil {
		return nil, fmt.Errorf("%w (%s)", reading.ErrDamaged, err.Error())
	}
	if len(archive.File) > array.MaxArrays {
		return nil, array.ErrTooMany
	}
	var set array.Set
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isArray || name == "" {
			continue
		}
		if member.UncompressedSize64/array.MaxRatio > min(member.CompressedSize64, uint64(src.Size)) {
			return nil, fmt.Errorf("%w: %q claims %d bytes", reading.ErrDamaged, name, member.UncompressedSize64)
		}
		stream := &array.Stream{Open: func() (io.Reader, error) { return member.Open() }}
		a, err := open(stream, int64(member.UncompressedSize64))
		if _, other := errors.AsType[typeError](err); other {
			continue
		} else if err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
		stream.Close()
		a.Name, a.Verify = strings.ReplaceAll(name, "/", "."), stream.Verify
		set = append(set, a)
	}
	return set, nil
}

// plainName keeps a name from leading out of the archive when that is unpacked.
var plainName = regexp.MustCompile(`^[\pL\pN_ -]+$`) // a counted repeat would take long to compile, at every start

// EncodeArchive writes the grid as "data", and the arrays beside it under their names. One value is written as a scalar,
// and one row as a vector.
func EncodeArchive(w io.Writer, p *raster.Picture) error {
	archive := zip.NewWriter(w)
	add := func(name string, p *raster.Picture, squeeze bool) error {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy", Method: zip.Store})
		if err != nil {
			return err
		}
		return encode(member, p, squeeze)
	}
	if err := add(array.MainName, p, false); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(p.Arrays)) {
		err := p.Arrays[name].Check()
		if err == nil && (name == array.MainName || !plainName.MatchString(name) || len([]rune(name)) > 200) {
			err = fmt.Errorf("a name must be letters, digits and underscores, and not %q", array.MainName)
		}
		if err == nil {
			err = add(name, &raster.Picture{Grid: p.Arrays[name], Depth: stored.Float, White: 1}, true)
		}
		if err != nil {
			return fmt.Errorf("the array %q: %w", name, err)
		}
	}
	return archive.Close()
}
