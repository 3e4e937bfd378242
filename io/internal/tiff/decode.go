// Package tiff reads and writes TIFF files.
package tiff

import (
	"errors"
	"fmt"
	"io"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
)

const maxPages = 1 << 16

// Recognises reports whether src is a TIFF or BigTIFF file.
func Recognises(src raster.Source) bool {
	return src.Begins("II*\x00") || src.Begins("MM\x00*") || isBig(src)
}

func isBig(src raster.Source) bool { return src.Begins("II+\x00") || src.Begins("MM\x00+") }

// Decode reads the pages that are like the first as the frames of one picture.
func Decode(src raster.Source) (*raster.Picture, error) {
	if isBig(src) {
		return nil, errors.New("BigTIFF is not supported: save it as an ordinary TIFF")
	}
	pages, others, err := readPages(src)
	if err != nil {
		return nil, err
	}
	first := pages[0]
	if err := raster.CheckSize(len(pages), first.rows, first.cols, first.channels()); err != nil {
		return nil, err
	}
	if err := src.Holds(first.leastBytesPerPixel(), len(pages), first.rows, first.cols); err != nil {
		return nil, err
	}
	p, err := decodePages(src, pages)
	if err != nil {
		return nil, err
	}
	p.Metadata = first.Metadata()
	// Scanners and microscopes name their make too, but only a photograph has an EXIF directory.
	p.Camera = p.Camera && first.Has(ifd.EXIF) && p.Depth != raster.Float
	if others > 0 {
		p.Note("%d page(s) of another size or kind than the first were left out.", others)
	}
	return p, nil
}

// readPages returns the pages that are like the first, and counts the others. Thumbnails are neither.
func readPages(src raster.Source) (pages []page, others int, err error) {
	d, err := ifd.First(io.NewSectionReader(src, 0, src.Size))
	if err != nil {
		return nil, 0, err
	}
	if d.Has(ifd.DNGVersion) || d.Has(ifd.SubIFDs) && isThumbnail(d) || src.Head(10)[8:] == "CR" {
		return nil, 0, errors.New("it is a camera raw file: develop it and export a 16-bit TIFF")
	}
	pages = []page{newPage(d)}
	for count, bytes := 1, int64(0); d.Next != 0; count++ {
		if bytes += int64(d.Size()); bytes > src.Size || count == maxPages {
			return nil, 0, fmt.Errorf("its pages form a loop, or are more than the limit of %d", maxPages)
		}
		if d, err = d.Following(); err != nil {
			return nil, 0, err
		}
		switch next := newPage(d); {
		case isThumbnail(d):
		case next.layout == pages[0].layout:
			pages = append(pages, next)
		default:
			others++
		}
	}
	return pages, others, nil
}

func isThumbnail(d *ifd.Directory) bool { return d.Int(ifd.SubfileType, 0)&1 != 0 }

func decodePages(src raster.Source, pages []page) (stack *raster.Picture, err error) {
	for frame, page := range pages {
		p, err := page.decode(src)
		if err != nil || len(pages) == 1 {
			return p, err
		}
		if stack == nil {
			stack = raster.New(len(pages), page.channels(), page.rows, page.cols, p.Depth, page.hasAlpha())
		}
		planes := p.Planes(0)
		for c, dst := range stack.Planes(frame) {
			switch {
			case c < stack.Grid.Channels:
				copy(dst, planes[min(c, p.Grid.Channels-1)]) // a grey palette comes as one channel
			case p.Alpha != nil:
				copy(dst, p.Alpha.Re)
			default:
				for i := range dst {
					dst[i] = 1
				}
			}
		}
	}
	return stack, nil
}
