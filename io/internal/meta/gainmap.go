package meta

import (
	"fmt"
	"regexp"
)

// GainMap is a second JPEG picture that says how much brighter each place is on an HDR display.
type GainMap struct {
	JPEG        []byte
	Orientation int    // is yet to be applied to it
	Cols, Rows  int    // of the picture that it belongs to
	ISOVersion  []byte // what that picture said of it by ISO 21496-1
}

// GainMapSpace is the XMP namespace of Adobe's and Android's gain maps.
const GainMapSpace = "http://ns.adobe.com/hdr-gain-map/1.0/"

// attachments are the properties that point to data beside the picture: gain maps, videos, depth maps and further XMP.
var attachments = regexp.MustCompile(`^http://ns\.adobe\.com/(hdr-gain-map/1\.0/|xmp/note/HasExtendedXMP)|` +
	`^http://ns\.google\.com/photos/(1\.0/(container/|depthmap/|image/|audio/|camera/(MotionPhoto|MicroVideo))|dd/1\.0/)`)

// RemoveAttachmentLinks takes out of the XMP data whatever announces data beside the picture, which a saved file would lack.
func (d *Data) RemoveAttachmentLinks() {
	if p := parseXMP(d.XMP); p != nil && p.remove(attachments) {
		d.XMP = p.edited()
	}
}

const rdfSpace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

// AnnounceGainMap returns xmp with what Android's Ultra HDR format says of a gain map of so many bytes. If xmp is nil or
// cannot be added to, it returns only that.
func AnnounceGainMap(xmp []byte, length int) []byte {
	const container = "http://ns.google.com/photos/1.0/container/"
	const item = `<rdf:li rdf:parseType="Resource"><Container:Item Item:Semantic="%s" Item:Mime="image/jpeg"%s/></rdf:li>`
	description := `<rdf:Description rdf:about="" xmlns:rdf="` + rdfSpace + `" xmlns:hdrgm="` + GainMapSpace + `" xmlns:Container="` + container +
		`" xmlns:Item="` + container + `item/" hdrgm:Version="1.0"><Container:Directory><rdf:Seq>` + fmt.Sprintf(item, "Primary", "") +
		fmt.Sprintf(item, "GainMap", fmt.Sprintf(` Item:Length="%d"`, length)) + `</rdf:Seq></Container:Directory></rdf:Description>`
	if p := parseXMP(xmp); p != nil {
		for _, n := range p.nodes {
			if n.Space == rdfSpace && n.Local == "RDF" && n.value.to < n.whole.to {
				p.edits = []xmpEdit{{span{n.value.from, n.value.from}, description}} // first, where readers look
				return p.edited()
			}
		}
	}
	return []byte(`<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="` + rdfSpace + `">` + description + `</rdf:RDF></x:xmpmeta>`)
}
