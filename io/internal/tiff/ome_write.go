package tiff

import (
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"regexp"
	"strings"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/stored"
)

// writeOME returns the description of pages with so many samples: the source's brought up to date if it still fits, else a new one.
func writeOME(p *raster.Picture, h hyperstack, samples int, order ifd.Order) (description string, kept bool) {
	n := storedAs(p)
	kind := map[stored.Kind]string{stored.Unsigned: fmt.Sprint("uint", 8*n.Size), stored.Signed: fmt.Sprint("int", 8*n.Size), stored.Floating: "float"}[n.Kind]
	storage := fmt.Sprintf(` DimensionOrder="XYCZT" Type="%s" BigEndian="%t" Interleaved="%t"`, kind, order == binary.BigEndian, samples > 1)
	pages := h.times * h.planes * h.channels
	if p.Shape == p.Dimensions() && isOME.MatchString(p.Stack) {
		if updated, ok := updateOME(p.Stack, storage, pages); ok {
			return updated, true
		}
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<?xml version="1.0" encoding="UTF-8"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06"><Image ID="Image:0">`+
		`<Pixels ID="Pixels:0"%s SizeX="%d" SizeY="%d" SizeC="%d" SizeZ="%d" SizeT="%d"`, storage, p.Grid.Cols, p.Grid.Rows, h.channels*samples, h.planes, h.times)
	for axis, spacing := range p.Spacing {
		if spacing > 0 {
			fmt.Fprintf(&b, ` PhysicalSize%c="%g"`, "YXZ"[axis], float32(spacing/millimetres["µm"]))
		}
	}
	if h.interval > 0 {
		fmt.Fprintf(&b, ` TimeIncrement="%g"`, h.interval)
	}
	b.WriteString(">")
	for c := range h.channels {
		fmt.Fprintf(&b, `<Channel ID="Channel:0:%d" SamplesPerPixel="%d"`, c, samples)
		if h.names != nil && h.names[c] != "" {
			b.WriteString(` Name="`)
			_ = xml.EscapeText(&b, []byte(h.names[c])) // a Builder cannot fail
			b.WriteString(`"`)
		}
		b.WriteString("/>")
	}
	fmt.Fprintf(&b, `<TiffData IFD="0" PlaneCount="%d"/></Pixels></Image></OME>`, pages)
	return b.String(), false
}

// The attributes that describe the source's own file.
var (
	identity      = regexp.MustCompile(`\sUUID\s*=\s*("[^"]*"|'[^']*')`)
	sourceStorage = regexp.MustCompile(`\s(DimensionOrder|Type|BigEndian|Interleaved|SignificantBits)\s*=\s*("[^"]*"|'[^']*')`)
	tagName       = regexp.MustCompile(`^<([^\s:/>]+:)?[^\s/>]+`)
)

// updateOME keeps all of a description but how and where the pixels are stored. Its images share the pages evenly.
func updateOME(description, storage string, pages int) (updated string, ok bool) {
	var o ome
	if newOMEDecoder(description).Decode(&o) != nil || len(o.Images) == 0 {
		return "", false
	}
	var b strings.Builder
	source, d := strings.ToValidUTF8(description, "µ"), newOMEDecoder(description)
	each, located, images := pages/len(o.Images), true, 0
	for {
		from := d.InputOffset()
		token, err := d.Token()
		if err != nil {
			return b.String(), images == len(o.Images)
		}
		raw := source[from:d.InputOffset()]
		switch t := token.(type) {
		case xml.ProcInst:
			raw = `<?xml version="1.0" encoding="UTF-8"?>`
		case xml.StartElement:
			switch name := tagName.FindStringSubmatch(raw); t.Name.Local {
			case "OME":
				raw = identity.ReplaceAllString(raw, "")
			case "Pixels":
				raw, located = name[0]+storage+sourceStorage.ReplaceAllString(raw[len(name[0]):], ""), false
			case "TiffData", "MetadataOnly":
				if d.Skip() != nil {
					return "", false
				}
				if raw = ""; !located {
					raw, located, images = fmt.Sprintf(`<%sTiffData IFD="%d" PlaneCount="%d"/>`, name[1], images*each, each), true, images+1
				}
			}
		}
		b.WriteString(raw)
	}
}
