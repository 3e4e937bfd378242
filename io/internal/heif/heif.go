// Package heif reads HEIC and AVIF pictures, which share a container (ISO/IEC 23008-12).
//
// It reads that container itself and hands a decoder one coded tile at a time. So all decoders give the same picture
// with the same metadata, at its full depth, on all cores, and with progress.
package heif

import (
	"io"
	"slices"
	"strings"

	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

// RecognisesAVIF reports whether src is an AVIF file.
func RecognisesAVIF(src reading.Source) bool { return branded(src, "avif", "avis") }

// RecognisesHEIC reports whether src is a HEIF file of another kind than AVIF.
func RecognisesHEIC(src reading.Source) bool {
	return branded(src, "heic", "heix", "hevc", "mif1", "msf1") && !RecognisesAVIF(src)
}

func branded(src reading.Source, brands ...string) bool {
	b := bits{data: []byte(src.Head(256))}
	kind, length := b.boxHeader(len(b.data))
	for list := (bits{data: b.bytes(min(length, len(b.rest())))}); kind == "ftyp" && list.more(); {
		if slices.Contains(brands, string(list.bytes(4))) {
			return true
		}
	}
	return false
}

// Decode reads the primary picture, with the system's decoder if there is one.
func Decode(src reading.Source) (*raster.Picture, error) {
	return reader{src, func(c codec) decoder {
		if system := c.system(); system != nil {
			return system
		}
		return c.builtIn
	}}.read()
}

func (r reader) read() (*raster.Picture, error) {
	c, err := readMetaBox(io.NewSectionReader(r.src.File, 0, r.src.Size)) // past the Monitor: the time goes into decoding
	if err != nil {
		return nil, err
	}
	it := c.primary
	if bases := it.to["dimg"]; it.kind == "tmap" && len(bases) > 0 { // a base picture and its gain map
		it = bases[0]
	}
	alpha, share := alphaOf(it), 1.0
	if alpha != nil {
		share = 0.75
	}
	m, err := r.decode(it, 0, share)
	if err != nil {
		return nil, err
	}
	p, err := m.picture()
	if err != nil {
		return nil, err
	}
	if alpha != nil {
		if err := r.addAlpha(p, alpha, share); err != nil {
			return nil, err
		}
		if slices.Contains(it.to["prem"], alpha) {
			p.Unpremultiply()
		}
	}
	shown, turn, err := view(it, m.cols, m.rows)
	if err != nil {
		return nil, err
	}
	if shown.Dx() < m.cols || shown.Dy() < m.rows {
		if crop(p.Grid, shown); p.Alpha != nil {
			crop(p.Alpha, shown)
		}
	}
	readMetadata(c, it, m.CICP, p)
	p.HalfChroma = m.coded.span == spans[1]
	if p.Orientation > 1 && p.Orientation != turn.Orientation() {
		p.Note("Its EXIF data asks for another turn than the picture itself, and was overruled, as the format prescribes.")
	}
	p.Orientation = turn.Orientation()
	if movie, _ := topBox(c.file, "moov"); movie != nil {
		p.Note(raster.FirstFrameOnly)
	}
	return p, nil
}

// role returns the name that says what an auxiliary picture is for.
func role(it *item) string {
	b := bits{data: find(it.properties, "auxC")}
	b.version()
	return b.text()
}

func alphaOf(it *item) *item {
	for _, other := range it.from["auxl"] {
		if name := role(other); name == "urn:mpeg:hevc:2015:auxid:1" || strings.HasSuffix(name, ":auxiliary:alpha") {
			return other
		}
	}
	return nil
}

func (r reader) addAlpha(p *raster.Picture, alpha *item, from float64) error {
	m, err := r.decode(alpha, from, 1)
	if err != nil {
		return err
	}
	if m.cols != p.Grid.Cols || m.rows != p.Grid.Rows {
		return unsupported("its transparency has another size than its colours")
	}
	m.span = spans[0]                                      // only the luma counts
	if append(alpha.to["dimg"], alpha)[0].kind == "hvc1" { // whose encoders use all levels, whatever they declare
		m.FullRange = true
	}
	opacity, err := m.picture()
	if err == nil {
		p.Alpha = opacity.Grid
	}
	return err
}
