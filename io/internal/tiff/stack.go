package tiff

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/recon/grid"
)

// stack is what a file's description says of its pages.
type stack struct {
	text    string
	pages   []page      // in the order of axes, if that is not the file's
	axes    []grid.Axis // of the pages, the slowest first
	spacing [3]float64  // as a Picture's
	optics  map[string]*grid.Grid
	notes   []string
	partial bool // the description covers other pixels than were read
}

var isOME = regexp.MustCompile(`^(?s:\x{feff}?\s*<[?!].*)?<(\w+:)?OME\b`)

const (
	imageJMark = "ImageJ="
	shapeMark  = `{"shape":`
)

// isTifffile reports whether the description is tifffile's, which any array may have.
func (s stack) isTifffile() bool { return strings.HasPrefix(s.text, shapeMark) }

// readStack reads the description on the first page of the file of that name.
func (p page) readStack(pages []page, name string) (s stack) {
	description := strings.TrimRight(string(p.Field(ifd.Description).Data), " \x00")
	description, _, _ = strings.Cut(description, "\x00")
	switch {
	case strings.HasPrefix(description, imageJMark):
		s = p.readImageJ(description, len(pages))
	case isOME.MatchString(description):
		s = readOME(description, pages, name)
	case strings.HasPrefix(description, shapeMark):
		s = p.readShape(description, len(pages))
	default:
		return s
	}
	s.text = description
	return s
}

var letters = map[byte]grid.Meaning{'Z': grid.Space, 'T': grid.Time, 'C': grid.Channel}

// readShape reads tifffile's description.
func (p page) readShape(description string, pages int) (s stack) {
	var array struct {
		Shape []int
		Axes  string
	}
	_ = json.Unmarshal([]byte(description), &array) // a damaged one says nothing
	left := pages
	for i, n := range array.Shape {
		if n < 1 || left == 1 || left%n != 0 {
			break
		}
		axis := grid.Axis{Length: n}
		if len(array.Axes) == len(array.Shape) && strings.Count(array.Axes, array.Axes[i:i+1]) == 1 {
			axis.Meaning = letters[array.Axes[i]]
		}
		s.axes, left = append(s.axes, axis), left/n
	}
	if s.partial = left != 1; s.partial {
		s.axes = nil
	}
	return s
}

func (s stack) apply(p *raster.Picture) {
	if s.text == "" {
		return
	}
	p.EXIF, p.Notes = meta.Without(p.EXIF, ifd.Description), append(p.Notes, s.notes...)
	p.Spacing, p.Arrays, p.Counts = s.spacing, s.optics, !s.isTifffile()
	if s.axes != nil {
		p.Arrange(s.axes)
	}
	if p.Shape = p.Dimensions(); s.partial {
		p.Shape = [4]int{}
	}
	if !s.isTifffile() || len(p.Axes.Frames) > 1 { // else it says no more than the pages do
		p.Stack = s.text
	}
}

// hyperstack is a picture's axes as ImageJ and OME have them. Frames that are not planes of a volume count as time.
type hyperstack struct {
	times, planes, channels int
	stride                  int     // the frames from one plane to the next
	interval                float64 // in seconds
	names                   []string
	hasAxes                 bool // some axis has one of those meanings
}

func hyperstackOf(p *raster.Picture) hyperstack {
	g := p.Grid
	h := hyperstack{times: g.Frames, planes: 1, channels: 1, stride: 1}
	stride := g.Frames
	for _, a := range p.Axes.Frames {
		switch stride /= a.Length; {
		case a.Meaning == grid.Space && h.planes == 1:
			h.planes, h.times, h.stride, h.hasAxes = a.Length, g.Frames/a.Length, stride, true
		case a.Meaning == grid.Time:
			h.interval, h.hasAxes = a.Spacing, true
		}
	}
	// Channels that shared a page stay there, unless ImageJ is to have them.
	if p.Axes.Channels.Meaning == grid.Channel && p.Alpha == nil && (!p.Interleaved || h.hasAxes && !isOME.MatchString(p.Stack)) {
		h.channels, h.names, h.hasAxes = g.Channels, p.Axes.Channels.Labels, true
	}
	return h
}

// fitsImageJ reports whether each page is grey, or RGB of 8 bits.
func (h hyperstack) fitsImageJ(p *raster.Picture) bool {
	samples := len(p.Planes(0)) / h.channels
	return p.Alpha == nil && (samples == 1 || samples == 3 && p.Depth == 8 && !p.Interleaved)
}

// toPages returns the picture with a frame for each page, and the tags that describe those.
func toPages(p *raster.Picture, order ifd.Order) (*raster.Picture, []ifd.Field) {
	h, pages, same := hyperstackOf(p), *p, p.Shape == p.Dimensions()
	ome, imageJ := p.OME || isOME.MatchString(p.Stack), strings.HasPrefix(p.Stack, imageJMark)
	if !ome && (!imageJ && !h.hasAxes || !h.fitsImageJ(p)) {
		if pages.Stack = ""; same && p.Stack != "" {
			return &pages, []ifd.Field{text(ifd.Description, p.Stack)}
		}
		return &pages, nil
	}
	g, kept := *p.Grid, false
	if ome {
		pages.Stack, kept = writeOME(p, h, len(p.Planes(0))/h.channels, order)
	}
	if h.stride > 1 && !kept { // the source's description has the frames in the order in which they were read
		g = *raster.Copy(&g)
		raster.Permute(&g, func(plane int) int {
			time, z := plane/g.Channels/h.planes, plane/g.Channels%h.planes
			return ((time/h.stride*h.planes+z)*h.stride+time%h.stride)*g.Channels + plane%g.Channels
		})
	}
	g.Frames, g.Channels, pages.Grid = g.Frames*h.channels, g.Channels/h.channels, &g
	if ome {
		return &pages, []ifd.Field{text(ifd.Description, pages.Stack)}
	}
	var labels []ifd.Field
	if pages.Stack, pages.Resolution = writeImageJ(p, h); h.names != nil && (!same || !slices.ContainsFunc(p.Layout, isImageJData)) {
		labels = imageJLabels(slices.Repeat(h.names, h.times*h.planes), order)
	}
	return &pages, append(labels, text(ifd.Description, pages.Stack))
}

// millimetres are those in each unit of length, as ImageJ and OME spell them.
var millimetres = map[string]float64{
	"Å": 1e-7, "nm": 1e-6, "nanometer": 1e-6, "um": 1e-3, "µm": 1e-3, "μm": 1e-3, "\xb5m": 1e-3, `\u00B5m`: 1e-3, `\u00b5m`: 1e-3,
	"micron": 1e-3, "microns": 1e-3, "micrometer": 1e-3, "mm": 1, "cm": 10, "m": 1e3, "meter": 1e3,
}

// seconds are those in each unit of time.
var seconds = map[string]float64{"": 1, "s": 1, "sec": 1, "ms": 1e-3, "msec": 1e-3, "min": 60, "h": 3600, "hour": 3600}

// inUnit returns number times unit, or 0 unless that is positive and finite.
func inUnit(number, unit float64) float64 {
	if x := number * unit; x > 0 && x < 1e30 {
		return x
	}
	return 0
}
