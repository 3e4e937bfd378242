package meta

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Namespaces of XMP. Areas are the Metadata Working Group's, which phones write for faces and the focus.
const (
	areaSpace      = "http://ns.adobe.com/xmp/sType/Area#"
	dimensionSpace = "http://ns.adobe.com/xap/1.0/sType/Dimensions#"
	windowsSpace   = "http://ns.microsoft.com/photo/1.2/t/Region#"
	exifSpace      = "http://ns.adobe.com/exif/1.0/"
	tiffSpace      = "http://ns.adobe.com/tiff/1.0/"
)

// sides are the namespace and the names of properties that a transposition exchanges.
var sides = [][3]string{
	{areaSpace, "w", "h"}, {dimensionSpace, "w", "h"}, {exifSpace, "PixelXDimension", "PixelYDimension"},
	{tiffSpace, "ImageWidth", "ImageLength"}, {tiffSpace, "XResolution", "YResolution"},
}

// unturnable are positions and angles that programs measure in different ways.
var unturnable = []struct{ what, names string }{
	{"regions of IPTC or ACDSee", `Iptc4xmpExt/2008-02-29/ImageRegion$|acdsee\.com/regions/Regions$`},
	{"crop and local corrections of Camera Raw", `camera-raw-settings/1\.0/(HasCrop|Crop\w+|\w+BasedCorrections|Retouch\w+|RedEyeInfo)$`},
	{"faces' angles", `apple\.com/faceinfo/1\.0/AngleInfo|schemas/regions/Rotation$`},
	{"subject's position in the XMP data", `/exif/1\.0/Subject(Area|Location)$`},
}

// xmp returns a packet whose positions are those of the upright picture, and names those that had to go.
func (t Turn) xmp(packet []byte) (turned []byte, lost []string) {
	p := parseXMP(packet)
	if p == nil {
		if bytes.Contains(packet, []byte("Region")) {
			return nil, []string{"damaged XMP data"}
		}
		return packet, nil
	}
	for _, u := range unturnable {
		if p.remove(regexp.MustCompile(u.names)) {
			lost = append(lost, u.what)
		}
	}
	for _, n := range p.nodes {
		for _, side := range sides {
			if a, b := n.field(side[0], side[1]), n.field(side[0], side[2]); a != nil && b != nil && t.Transpose {
				p.set(a, p.text(b))
				p.set(b, p.text(a))
			}
		}
		if x, y := n.field(areaSpace, "x"), n.field(areaSpace, "y"); x != nil && y != nil { // a centre
			if v := numbers(p.text(x) + "," + p.text(y)); len(v) == 2 {
				v[0], v[1] = t.point(v[0], v[1], 1, 1)
				p.set(x, decimal(v[0]))
				p.set(y, decimal(v[1]))
			}
		}
		if n.Space == windowsSpace && n.Local == "Rectangle" { // a corner and a size
			if v := numbers(p.text(n)); len(v) == 4 {
				x0, y0 := t.point(v[0], v[1], 1, 1)
				x1, y1 := t.point(v[0]+v[2], v[1]+v[3], 1, 1)
				p.set(n, fmt.Sprintf("%s, %s, %s, %s", decimal(min(x0, x1)), decimal(min(y0, y1)), decimal(math.Abs(x1-x0)), decimal(math.Abs(y1-y0))))
			}
		}
	}
	return p.edited(), lost
}

// numbers reads a list with commas, or returns nil.
func numbers(list string) (values []float64) {
	for word := range strings.SplitSeq(list, ",") {
		v, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil {
			return nil
		}
		values = append(values, v)
	}
	return values
}

func decimal(v float64) string { return strconv.FormatFloat(math.Round(v*1e8)/1e8, 'f', -1, 64) }
