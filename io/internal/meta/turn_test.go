package meta_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"resolvent/io/internal/ifd"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/raster"
)

// describe returns a packet and EXIF data that mark a box in a picture of cols × rows, in each way that is known.
func describe(x, y, w, h, cols, rows float64) (string, ifd.Field) {
	return fmt.Sprintf(`<?xpacket begin=""?><r xmlns:a="http://ns.adobe.com/xmp/sType/Area#" xmlns:d="http://ns.adobe.com/xap/1.0/sType/Dimensions#"
 xmlns:m="http://ns.microsoft.com/photo/1.2/t/Region#"><Applied d:w="%[7]g" d:h='%[8]g'/><Area a:x="%[1]g" a:y="%[2]g" a:w="%[3]g" a:h="%[4]g" name="a > b"/>
<Area><a:y>%[2]g</a:y><a:x>%[1]g</a:x></Area><li m:Rectangle="%[5]g, %[6]g, %[3]g, %[4]g"/></r>`+"\x00",
			(x+w/2)/cols, (y+h/2)/rows, w/cols, h/rows, x/cols, y/rows, cols, rows),
		ifd.Numbers(binary.LittleEndian, 37396, ifd.Short, uint32(x+w/2), uint32(y+h/2), uint32(w), uint32(h))
}

func TestRegionsFollowTheirPixels(t *testing.T) {
	for orientation := 2; orientation <= 8; orientation++ {
		p := raster.New(1, 1, 8, 16, 8, false)
		for i := range 15 {
			p.Grid.Re[(1+i/5)*16+2+i%5] = 1
		}
		packet, area := describe(2, 1, 5, 3, 16, 8)
		p.Orientation, p.Order, p.XMP, p.EXIF = orientation, binary.LittleEndian, []byte(packet), []ifd.Field{{Tag: ifd.EXIF, Fields: []ifd.Field{area}}}
		p.TurnUpright()

		g := p.Grid
		corner := slices.Index(g.Re, 1)
		w := slices.Index(g.Re[corner:], 0)
		packet, area = describe(float64(corner%g.Cols), float64(corner/g.Cols), float64(w), float64(15/w), float64(g.Cols), float64(g.Rows))
		if got := p.EXIF[0].Fields[0]; string(p.XMP) != packet || !slices.Equal(got.Data, area.Data) || p.Notes != nil {
			t.Errorf("orientation %d: got %v and\n%s\nwant %v and\n%s", orientation, got.Data, p.XMP, area.Data, packet)
		}
	}
}

func TestPositionsThatCannotTurnAreReported(t *testing.T) {
	const start = `<r xmlns:c="http://ns.adobe.com/camera-raw-settings/1.0/" xmlns:i="http://iptc.org/std/Iptc4xmpExt/2008-02-29/"`
	for packet, want := range map[string]struct{ packet, note string }{
		start + ` c:CropTop="0.1" c:Exposure="1"><i:ImageRegion><i:rbX>1</i:rbX></i:ImageRegion></r>`: {start + ` c:Exposure="1"></r>`, "IPTC or ACDSee, crop"},
		`<r><Regions></r>`: {"", "damaged XMP"},
	} {
		p := raster.New(1, 1, 2, 3, 8, false)
		p.Orientation, p.XMP = 6, []byte(packet)
		if p.TurnUpright(); string(p.XMP) != want.packet || len(p.Notes) != 1 || !strings.Contains(p.Notes[0], want.note) {
			t.Errorf("got %s, with the notes %q", p.XMP, p.Notes)
		}
	}
}

func FuzzXMP(f *testing.F) {
	packet, _ := describe(2, 1, 5, 3, 16, 8)
	f.Add([]byte(packet))
	f.Add(meta.AnnounceGainMap(nil, 1))
	f.Fuzz(func(t *testing.T, packet []byte) {
		d := meta.Data{Orientation: 6, XMP: packet}
		d.RemoveAttachmentLinks()
		d.Upright(2, 3)
		if got := meta.AnnounceGainMap(d.XMP, 123); !strings.Contains(string(got), `Item:Length="123"`) {
			t.Errorf("got %s", got)
		}
	})
}
