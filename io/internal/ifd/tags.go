package ifd

// Tags of TIFF 6.0 and its extensions.
const (
	SubfileType      = 254
	Width            = 256
	Height           = 257
	BitsPerSample    = 258
	Compression      = 259
	Photometric      = 262
	FillOrder        = 266
	Description      = 270
	Make             = 271
	Model            = 272
	StripOffsets     = 273
	Orientation      = 274
	SamplesPerPixel  = 277
	RowsPerStrip     = 278
	StripByteCounts  = 279
	XResolution      = 282
	YResolution      = 283
	Planar           = 284
	T4Options        = 292
	ResolutionUnit   = 296
	Predictor        = 317
	ColourMap        = 320
	TileWidth        = 322
	TileHeight       = 323
	TileOffsets      = 324
	TileByteCounts   = 325
	SubIFDs          = 330
	InkSet           = 332
	ExtraSamples     = 338
	SampleFormat     = 339
	JPEGTables       = 347
	YCbCrSubsampling = 530
	XMP              = 700
	IPTC             = 33723
	EXIF             = 34665
	ICCProfile       = 34675
	GPS              = 34853
	MakerNote        = 37500
	EXIFWidth        = 40962
	EXIFHeight       = 40963
	Interoperability = 40965
	DNGVersion       = 50706
)

// Types of a tag's values.
const (
	Byte      = 1
	ASCII     = 2
	Short     = 3
	Long      = 4
	Rational  = 5
	Undefined = 7
	Double    = 12 // the last type of TIFF 6.0
	pointer   = 13
	long8     = 16
	pointer8  = 18
)

// sizes are the bytes of one value, by type.
var sizes = map[uint16]int{1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, pointer: 4, long8: 8, pointer8: 8}
