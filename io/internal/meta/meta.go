// Package meta is what a file says besides its pixels, in a form that moves from one format to another.
package meta

import (
	"resolvent/io/internal/ifd"
)

// MaxBytes bounds each kind of metadata.
const MaxBytes = 16 << 20

// Data is the metadata of one file. Copies share memory, so nothing in it is changed in place.
type Data struct {
	Orientation int  // as in EXIF: 2 to 8 ask for a turn or a flip
	Camera      bool // it names a camera
	Resolution  Resolution
	Profile     []byte // ICC
	XMP, IPTC   []byte
	HalfChroma  bool // colour was stored for every fourth pixel at most, so a JPEG need hold no more

	Order  ifd.Order   // of EXIF and Layout
	EXIF   []ifd.Field // without the orientation and the resolution
	Layout []ifd.Field // TIFF tags that hold only for pixels arranged as in the source: a map's position, ImageJ's labels
	Stack  string      // the description in which ImageJ, OME or tifffile says what the pages of a TIFF are
	Cards  []string    // of a FITS header, without those on how the pixels are stored

	Colour   [][]byte // PNG chunks on gamma and primaries, each led by its kind
	Text     [][]byte // PNG chunks of text, likewise
	Comments [][]byte // of a JPEG
	GainMap  *GainMap
}

// Kinds is a set of kinds of metadata.
type Kinds int

// The kinds. Common are those that PNG, JPEG and TIFF all hold.
const (
	Common Kinds = 1 << iota
	IPTC
	TIFFTags
	PNGChunks
	JPEGComments
	FITSCards
	GainMaps
)

// NotIn names what d has that is not of the given kinds.
func (d *Data) NotIn(held Kinds) (names []string) {
	for _, part := range []struct {
		name  string
		kind  Kinds
		there bool
	}{
		{"colour profile", Common, d.Profile != nil},
		{"resolution", Common, d.Resolution.Known()},
		{"EXIF data", Common, d.EXIF != nil},
		{"XMP data", Common, d.XMP != nil},
		{"IPTC data", IPTC, d.IPTC != nil},
		{"stack or map description", TIFFTags, d.Layout != nil || d.Stack != ""},
		{"FITS header", FITSCards, d.Cards != nil},
		{"gamma and primaries", PNGChunks, d.Colour != nil},
		{"PNG text", PNGChunks, d.Text != nil},
		{"JPEG comments", JPEGComments, d.Comments != nil},
		{"HDR gain map", GainMaps, d.GainMap != nil},
	} {
		if part.there && part.kind&held == 0 {
			names = append(names, part.name)
		}
	}
	return names
}

// Bare returns only what is needed to show the picture properly.
func (d *Data) Bare() Data {
	return Data{Resolution: d.Resolution, Profile: d.Profile, Colour: d.Colour, HalfChroma: d.HalfChroma}
}

// ProfileFits reports whether the colour profile describes so many channels: grey or RGB.
func (d *Data) ProfileFits(channels int) bool {
	const at = 16
	return len(d.Profile) >= at+4 && string(d.Profile[at:at+4]) == map[int]string{1: "GRAY", 3: "RGB "}[channels]
}
