// Package tiff reads and writes TIFF files. It takes its decompressors from x/image, whose own reader has
// no floating point, separate planes, further pages or BigTIFF.
package tiff

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
)

const maxPages = 1 << 16

var errRaw = errors.New("it is a camera raw file: develop it and export a 16-bit TIFF")

// Recognises reports whether src is a TIFF or BigTIFF file.
func Recognises(src reading.Source) bool {
	return ifd.IsMagic(src.Head(4))
}

// Decode reads the pages that are like the first as one picture: as its frames, or as the file's description arranges them.
func Decode(src reading.Source) (*raster.Picture, error) {
	pages, others, err := readPages(src)
	if err != nil {
		return nil, err
	}
	first := pages[0]
	if err := reading.CheckSize(first.rows, first.cols, first.samples); err != nil {
		return nil, err
	}
	s := first.readStack(pages, filepath.Base(src.Name()))
	if s.pages != nil {
		pages = s.pages
	}
	if s.text != "" && !s.isTifffile() && first.showsCounts() {
		for i := range pages {
			pages[i].photometric = blackIsZero
		}
	}
	shown, first := first, pages[0] // the file's first page has the metadata and the lookup table
	if err := reading.CheckSize(len(pages), first.rows, first.cols, max(first.samples, first.channels())); err != nil {
		return nil, err
	}
	least := 0.0
	for _, page := range pages {
		if err := page.check(); err != nil {
			return nil, err
		}
		least += page.leastBytes()
	}
	if err := reading.CheckLength(src.Size, least/float64(len(pages))/float64(first.rows*first.cols), len(pages), first.rows, first.cols); err != nil {
		return nil, err
	}
	p := raster.New(len(pages), first.channels(), first.rows, first.cols, first.depth(), first.hasAlpha())
	for frame, page := range pages {
		if err := page.decode(src, p, frame); err != nil {
			return nil, err
		}
	}
	if first.hasAlpha() && first.extra == premultiplied {
		p.Unpremultiply()
	}
	first.noteLosses(p)
	first.Directory = shown.Directory
	first.readMetadata(p)
	if s.apply(p); first.photometric == blackIsZero && p.Stored.Size > 0 {
		p.Palette.Inverted = shown.photometric == whiteIsZero
		for _, entry := range shown.Ints(ifd.ColourMap) {
			p.Palette.Map = append(p.Palette.Map, uint32(entry))
		}
	}
	if others > 0 {
		p.Note("%d page(s) of another size or kind than the first were left out.", others)
		p.Shape = [4]int{}
	}
	return p, nil
}

// readPages returns the pages that are like the first, and counts the others. Thumbnails are neither.
func readPages(src reading.Source) (pages []page, others int, err error) {
	d, err := ifd.First(io.NewSectionReader(src, 0, src.Size))
	if err != nil {
		return nil, 0, err
	}
	if d.Has(ifd.DNGVersion) || d.Has(ifd.SubIFDs) && isThumbnail(d) || src.Head(10)[8:] == "CR" {
		return nil, 0, errRaw
	}
	first := d
	for count, bytes := 1, int64(0); ; count++ {
		next := newPage(d)
		switch next.index = count - 1; {
		case isThumbnail(d):
		case pages == nil || next.layout == pages[0].layout:
			pages = append(pages, next)
		default:
			others++
		}
		if d.Next == 0 {
			break
		}
		if bytes += int64(d.Size()); bytes > src.Size || count == maxPages {
			return nil, 0, fmt.Errorf("its pages form a loop, or are more than the limit of %d", maxPages)
		}
		if d, err = d.At(d.Next); err != nil {
			return nil, 0, err
		}
	}
	if pages == nil {
		pages = []page{newPage(first)} // a thumbnail that was saved on its own
	}
	return pages, others, nil
}

func isThumbnail(d *ifd.Directory) bool { return d.Int(ifd.SubfileType, 0)&1 != 0 }
