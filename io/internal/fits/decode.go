package fits

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

// Decode reads the first image, with its rows as they are stored.
func Decode(src reading.Source) (*raster.Picture, error) {
	var primary header
	for at := int64(0); at < src.Size; {
		h, data, err := readHeader(src, at)
		if err != nil {
			return nil, err
		}
		shape, bytes, err := h.shape()
		switch {
		case err != nil:
			return nil, err
		case h.text("ZIMAGE") == "T":
			return nil, errors.New("it is a FITS file of compressed tiles: unpack it with funpack")
		case len(shape) >= 2 && slices.Min(shape) > 0 && (at == 0 || h.text("XTENSION") == "IMAGE"):
			p, err := h.decode(src, data, shape)
			if err != nil {
				return nil, err
			}
			p.Cards, p.Counts = h.kept(primary), true
			p.BottomUp = header(p.Cards).bottomUp()
			if src.Size-data-bytes >= blockSize {
				p.Note("Only the first image of the FITS file was read, and not the extensions after it.")
			}
			return p, nil
		case at == 0:
			primary = h
		}
		at = data + bytes
	}
	return nil, errors.New("it is a FITS file without an image")
}

func (h header) decode(src reading.Source, data int64, shape []int) (*raster.Picture, error) {
	bits := int(h.number("BITPIX", 0))
	n := stored.Number{Kind: stored.Signed, Size: bits / 8, BigEndian: true}
	if bits < 0 {
		n.Kind, n.Size = stored.Floating, -n.Size
	} else if bits == 8 {
		n.Kind = stored.Unsigned
	}
	scale, zero, blank := h.number("BSCALE", 1), h.number("BZERO", 0), h.number("BLANK", math.NaN())
	if !n.Valid() || scale == 0 || math.IsNaN(scale+zero) {
		return nil, errors.New("its FITS header is damaged: BITPIX, BSCALE or BZERO cannot be used")
	}
	if err := reading.CheckSize(shape...); err != nil {
		return nil, err
	}
	if err := reading.CheckLength(src.Size-data, float64(n.Size), shape...); err != nil {
		return nil, err
	}
	rows, cols, frames := shape[len(shape)-2], shape[len(shape)-1], 1
	var axes []grid.Axis
	for _, length := range shape[:len(shape)-2] {
		axes, frames = append(axes, grid.Axis{Length: length}), frames*length
	}
	p := raster.New(frames, 1, rows, cols, stored.Float, false)
	p.Stored, p.Scale, p.Zero = n, scale, zero
	p.Gaps = raster.Gaps{Declared: n.Kind == stored.Floating || !math.IsNaN(blank), Mark: blank}
	white := float32(1)
	if scale == 1 && (bits == 8 && zero == 0 || bits == 16 && zero == unsignedZero) {
		p.Depth, p.Stored.Kind, white = bits, stored.Unsigned, float32(math.Ldexp(1, bits)-1)
	} else if bits == 8 { // scaled bytes are in their own units, and are saved as floating point
		p.Stored = stored.Number{Kind: stored.Floating, Size: 4}
	}

	r, raw := bufio.NewReaderSize(io.NewSectionReader(src, data, src.Size-data), 1<<16), make([]byte, cols*n.Size)
	for row := range slices.Chunk(p.Grid.Re, cols) {
		if _, err := io.ReadFull(r, raw); err != nil {
			return nil, err
		}
		for i := range row {
			sample := n.Value(raw[i*n.Size:])
			x := scale*sample + zero
			if math.Abs(x) > math.MaxFloat32 && !math.IsInf(sample, 0) {
				return nil, stored.ErrRange
			}
			if row[i] = float32(x) / white; sample == blank && bits > 0 {
				row[i] = float32(math.NaN())
			}
		}
	}
	if len(axes) == 1 && frames == 3 && h.text("CTYPE3") == "" { // as Siril and cameras store colour
		axes[0].Meaning, axes[0].Labels = grid.Channel, []string{"red", "green", "blue"}
	}
	if p.Arrange(axes); h.text("BAYERPAT") != "" && frames == 1 {
		p.Note("The FITS header names a Bayer pattern. If the pixels still are that mosaic, demosaic them before deblurring.")
	}
	return p, nil
}

// unsignedZero is the BZERO by which 16 signed bits hold unsigned ones.
const unsignedZero = 1 << 15
