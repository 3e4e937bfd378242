package tiff

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
	"resolvent/recon/grid"
)

// ImageJ's own tags: the lengths of some blocks, and those blocks. The first lists the kinds of the others.
const (
	imageJCounts = 50838
	imageJData   = 50839

	imageJMagic = 0x494a494a // IJIJ
	labelBlock  = 0x6c61626c // labl
)

func isImageJData(f ifd.Field) bool { return f.Tag == imageJData }

// properties are the lines of ImageJ's description, each a key, an equals sign and a value.
type properties []string

func propertiesOf(description string) properties {
	return strings.FieldsFunc(description, func(r rune) bool { return r == '\n' || r == '\r' })
}

func (ps properties) get(key string) string {
	for _, line := range ps {
		if value, found := strings.CutPrefix(line, key+"="); found {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func (ps properties) number(key string) float64 {
	x, _ := strconv.ParseFloat(ps.get(key), 64)
	return x
}

func (ps properties) count(key string) int {
	n, _ := strconv.ParseUint(ps.get(key), 10, 20)
	return max(int(n), 1)
}

// unit returns the millimetres in the unit of one axis, or 0.
func (ps properties) unit(key string) float64 {
	return millimetres[cmp.Or(ps.get(key), ps.get("unit"))]
}

func (ps *properties) drop(keys ...string) {
	*ps = slices.DeleteFunc(*ps, func(line string) bool {
		key, _, _ := strings.Cut(line, "=")
		return slices.Contains(keys, key)
	})
}

func (ps *properties) set(key string, value any) {
	ps.drop(key)
	*ps = append(*ps, fmt.Sprint(key, "=", value))
}

func (p page) readImageJ(description string, pages int) (s stack) {
	ps := propertiesOf(description)
	for axis, tag := range []uint16{ifd.YResolution, ifd.XResolution} {
		if fraction := p.Ints(tag); len(fraction) == 2 {
			s.spacing[axis] = inUnit(float64(fraction[1])/float64(fraction[0]), ps.unit([]string{"yunit", "unit"}[axis]))
		}
	}
	s.spacing[2] = inUnit(math.Abs(ps.number("spacing")), ps.unit("zunit"))
	times, planes, channels := ps.count("frames"), ps.count("slices"), ps.count("channels")
	switch images := ps.count("images"); {
	case times*planes*channels == pages:
		s.axes = []grid.Axis{
			{Meaning: grid.Time, Length: times, Spacing: inUnit(ps.number("finterval"), seconds[ps.get("tunit")])},
			{Meaning: grid.Space, Length: planes},
		}
		if channels > 1 {
			s.axes = append(s.axes, grid.Axis{Meaning: grid.Channel, Length: channels, Labels: channelNames(p.labels(), channels, pages)})
		}
	case times*planes == pages && channels == p.samples: // ImageJ shows deep RGB as three channels
		s.axes = []grid.Axis{{Meaning: grid.Time, Length: times}, {Meaning: grid.Space, Length: planes}}
	case images > pages*p.samples:
		s.notes, s.partial = []string{fmt.Sprintf("Its description counts %d images, but only %d have a page and were read.", images, pages)}, true
	}
	return s
}

// channelNames returns the labels of the pages, if they depend on the channel alone.
func channelNames(labels []string, channels, pages int) []string {
	if len(labels) != pages || !slices.Equal(labels[channels:], labels[:pages-channels]) {
		return nil
	}
	return labels[:channels]
}

// labels returns the first line of each page's label.
func (p page) labels() (labels []string) {
	lengths, data := p.Ints(imageJCounts), p.Field(imageJData).Data
	var blocks [][]byte
	for _, n := range lengths {
		if n > int64(len(data)) {
			return nil
		}
		blocks, data = append(blocks, data[:n]), data[n:]
	}
	if len(blocks) == 0 || len(blocks[0]) < 4 || p.Order.Uint32(blocks[0]) != imageJMagic {
		return nil
	}
	for kinds, rest := blocks[0][4:], blocks[1:]; len(kinds) >= 8; kinds = kinds[8:] {
		count := int(min(int64(p.Order.Uint32(kinds[4:])), int64(len(rest))))
		for i := 0; i < count && p.Order.Uint32(kinds) == labelBlock; i++ {
			units := make([]uint16, len(rest[i])/2)
			for j := range units {
				units[j] = p.Order.Uint16(rest[i][2*j:])
			}
			line, _, _ := strings.Cut(string(utf16.Decode(units)), "\n")
			labels = append(labels, line)
		}
		rest = rest[count:]
	}
	return labels
}

// imageJLabels returns the tags that hold a label for each page.
func imageJLabels(labels []string, order ifd.Order) []ifd.Field {
	data := order.AppendUint32(order.AppendUint32(order.AppendUint32(nil, imageJMagic), labelBlock), uint32(len(labels)))
	lengths := []uint32{uint32(len(data))}
	for _, label := range labels {
		units := utf16.Encode([]rune(label))
		for _, unit := range units {
			data = order.AppendUint16(data, unit)
		}
		lengths = append(lengths, uint32(2*len(units)))
	}
	return []ifd.Field{ifd.Numbers(order, imageJCounts, ifd.Long, lengths...), {Tag: imageJData, Type: ifd.Byte, Data: data}}
}

// writeImageJ returns the source's description brought up to date, or a new one, and the resolution that goes with it.
func writeImageJ(p *raster.Picture, h hyperstack) (string, meta.Resolution) {
	ps, resolution := properties{imageJMark + "1.53t"}, p.Resolution
	if strings.HasPrefix(p.Stack, imageJMark) {
		ps = propertiesOf(p.Stack)
	}
	ps.drop("images", "channels", "slices", "frames", "hyperstack")
	if n := storedAs(p); n.Size != p.Stored.Size && n.Kind != stored.Floating { // they are in stored numbers
		ps.drop("min", "max", "cf", "c0", "c1", "c2", "c3", "c4", "vunit")
	}
	ps = slices.Insert(ps, 1, fmt.Sprint("images=", h.times*h.planes*h.channels))
	for _, axis := range []struct {
		key    string
		length int
	}{{"channels", h.channels}, {"slices", h.planes}, {"frames", h.times}} {
		if axis.length > 1 && h.hasAxes {
			ps.set(axis.key, axis.length)
			ps.set("hyperstack", true)
		}
	}
	if h.channels > 1 && ps.get("mode") == "" {
		ps.set("mode", "composite")
	}
	if h.interval > 0 && ps.get("finterval") == "" {
		ps.drop("tunit")
		ps.set("finterval", h.interval)
	}
	if min(p.Spacing[0], p.Spacing[1]) > 0 {
		if ps.unit("unit") == 0 {
			ps.drop("yunit", "zunit")
			if ps.set("unit", "mm"); p.Spacing[1] < 0.1 {
				ps.set("unit", "micron")
			}
		}
		resolution = meta.Resolution{X: fraction(ps.unit("unit") / p.Spacing[1]), Y: fraction(ps.unit("yunit") / p.Spacing[0]), Unit: meta.NoUnit}
	}
	if unit := ps.unit("zunit"); unit > 0 && p.Spacing[2] > 0 {
		ps.set("spacing", float32(p.Spacing[2]/unit))
	}
	return strings.Join(ps, "\n") + "\n", resolution
}

// fraction returns x as a ratio with as many digits as 31 bits hold.
func fraction(x float64) [2]uint32 {
	denominator := math.Pow(10, min(max(math.Floor(math.Log10(math.MaxInt32/x)), 0), 9))
	return [2]uint32{uint32(min(math.Round(x*denominator), math.MaxInt32)), uint32(denominator)}
}
