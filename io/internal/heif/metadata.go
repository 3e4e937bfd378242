package heif

import (
	"bytes"
	"slices"
	"strings"

	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
)

// colourProperty returns the first colour property of a kind that one of the items has, or nil.
func colourProperty(kind string, items ...*item) []byte {
	for _, it := range items {
		for _, p := range it.properties {
			if data, ok := bytes.CutPrefix(p.data, []byte(kind)); ok && p.kind == "colr" {
				return data
			}
		}
	}
	return nil
}

func readMetadata(c *metaBox, it *item, cicp meta.CICP, p *raster.Picture) {
	for _, about := range it.from["cdsc"] {
		if about.kind != "Exif" && about.mime != "application/rdf+xml" {
			continue
		}
		data, err := about.read(meta.MaxBytes)
		switch b := (bits{data: data}); {
		case err != nil:
			p.Note("Some of the metadata is damaged, and was left out.")
		case about.kind == "Exif":
			b.bytes(b.uint(32)) // up to the TIFF header
			p.ReadEXIF(b.rest())
		default:
			p.XMP = data
			p.RemoveAttachmentLinks()
		}
	}
	withTiles := append([]*item{it}, it.to["dimg"]...)
	if p.Profile = colourProperty("prof", withTiles...); p.Profile == nil {
		p.Profile = colourProperty("rICC", withTiles...)
	}
	if p.Profile == nil {
		var known bool
		if p.Profile, known = cicp.Profile(p.Grid.Channels); !known {
			p.Note("Its colour space (primaries %d and curve %d of H.273) is not known, and was taken for sRGB.", cicp.Primaries, cicp.Curve)
		}
	}
	if cicp.HDR() {
		p.Note("It is an HDR picture. The result is one too, and looks flat or dark where HDR is not shown.")
	}
	p.MatchProfile()
	if lost := leftOut(c, it); lost != nil {
		p.Note("Only the main picture was read, not the file's %s.", strings.Join(lost, ", "))
	}
}

// leftOut names the pictures beside the main one, but for thumbnails, which would show the blurred picture.
func leftOut(c *metaBox, main *item) (names []string) {
	for _, it := range c.all() {
		_, isCoded := codecs[it.kind]
		name, purpose := "", role(it)
		switch {
		case it.kind == "tmap" || strings.Contains(purpose, "gainmap"):
			name = "HDR gain map"
		case it == main || it == alphaOf(main) || it.to["thmb"] != nil || it.from["dimg"] != nil:
		case purpose == "urn:mpeg:hevc:2015:auxid:2" || strings.HasSuffix(purpose, ":depth"):
			name = "depth map"
		case purpose != "" || it.kind == "rgan":
			name = "masks"
		case isCoded || it.kind == "grid":
			name = "further pictures"
		}
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if video, _ := topBox(c.file, "mpvd"); video != nil {
		names = append(names, "video")
	}
	return names
}
