package imageio

import (
	"io"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/bmp"
	"resolvent/io/internal/cfl"
	"resolvent/io/internal/datasets"
	"resolvent/io/internal/fits"
	"resolvent/io/internal/gif"
	"resolvent/io/internal/heif"
	"resolvent/io/internal/jpeg"
	"resolvent/io/internal/mat"
	"resolvent/io/internal/meta"
	"resolvent/io/internal/nifti"
	"resolvent/io/internal/npy"
	"resolvent/io/internal/png"
	"resolvent/io/internal/pnm"
	"resolvent/io/internal/raster"
	"resolvent/io/internal/reading"
	"resolvent/io/internal/stored"
	"resolvent/io/internal/table"
	"resolvent/io/internal/tiff"
	"resolvent/io/internal/twix"
	"resolvent/io/internal/webp"
)

// Format describes a kind of file.
type Format struct {
	Name   string   `json:"name"`
	Title  string   `json:"title"`
	Reads  []string `json:"reads"`            // its usual extensions, in lower case with the dot
	Writes []string `json:"writes,omitempty"` // the extensions for which Write chooses it
}

// Formats describes the files that can be read and written.
func Formats() []Format {
	list := make([]Format, len(formats))
	for i, f := range formats {
		list[i] = Format{f.Name, f.Title, slices.Clone(f.Reads), slices.Clone(f.Writes)}
	}
	return list
}

type encoder func(io.Writer, *raster.Picture) error

type format struct {
	Format

	recognises func(reading.Source) bool
	// A format holds either a picture, whose axes are known, or arrays, whose axes are to be decided.
	picture func(reading.Source) (*raster.Picture, error)
	arrays  func(reading.Source) (array.Set, error)

	holds  capacity
	encode encoder
	// sidecar, if set, encodes a second file that has the extension sidecarExt.
	sidecar    encoder
	sidecarExt string
}

// capacity is what a format can store.
type capacity struct {
	depths   []int // rising
	alpha    bool
	frames   bool
	arrays   bool // complex values and any number of channels, not just grey and RGB
	channels bool // any number of real channels
	counts   bool // it is made for instruments, so floating point keeps the scale of their integers
	metadata meta.Kinds
}

var anyArray = capacity{depths: []int{stored.Float}, frames: true, arrays: true}

// formats are asked in this order whether they recognise a file.
var formats = []format{
	{
		Format:     Format{"png", "PNG", []string{".png"}, []string{".png"}},
		recognises: png.Recognises, picture: png.Decode, encode: png.Encode,
		holds: capacity{depths: []int{8, 16}, alpha: true, metadata: png.Holds},
	},
	{
		Format:     Format{"jpeg", "JPEG", []string{".jpg", ".jpeg"}, []string{".jpg", ".jpeg"}},
		recognises: jpeg.Recognises, picture: jpeg.Decode, encode: jpeg.Encode,
		holds: capacity{depths: []int{8}, metadata: jpeg.Holds},
	},
	{
		Format:     Format{"tiff", "TIFF", []string{".tif", ".tiff"}, []string{".tif", ".tiff"}},
		recognises: tiff.Recognises, picture: tiff.Decode, encode: tiff.Encode,
		holds: capacity{depths: []int{8, 16, stored.Float}, alpha: true, frames: true, channels: true, counts: true, metadata: tiff.Holds},
	},
	{
		Format:     Format{"fits", "FITS", []string{".fits", ".fit", ".fts"}, []string{".fits", ".fit", ".fts"}},
		recognises: fits.Recognises, picture: fits.Decode, encode: fits.Encode,
		holds: capacity{depths: []int{8, 16, stored.Float}, frames: true, channels: true, counts: true, metadata: meta.FITSCards},
	},
	{Format: Format{"heic", "HEIC", []string{".heic", ".heif", ".hif"}, nil}, recognises: heif.RecognisesHEIC, picture: heif.Decode},
	{Format: Format{"avif", "AVIF", []string{".avif"}, nil}, recognises: heif.RecognisesAVIF, picture: heif.Decode},
	{Format: Format{"webp", "WebP", []string{".webp"}, nil}, recognises: webp.Recognises, picture: webp.Decode},
	{Format: Format{"gif", "GIF", []string{".gif"}, nil}, recognises: gif.Recognises, picture: gif.Decode},
	{Format: Format{"bmp", "BMP", []string{".bmp"}, nil}, recognises: bmp.Recognises, picture: bmp.Decode},
	{Format: Format{"pnm", "PNM", []string{".pnm", ".pbm", ".pgm", ".ppm", ".pam", ".pfm"}, nil}, recognises: pnm.Recognises, picture: pnm.Decode},
	{
		Format:     Format{"npy", "NumPy", []string{".npy"}, []string{".npy"}},
		recognises: npy.Recognises, arrays: array.Single(npy.Open), encode: npy.Encode,
		holds: anyArray,
	},
	{
		Format:     Format{"cfl", "BART", []string{cfl.DataExt, cfl.HeaderExt}, []string{cfl.DataExt}},
		recognises: cfl.Recognises, arrays: array.Single(cfl.Open), encode: cfl.Encode,
		sidecar: cfl.EncodeHeader, sidecarExt: cfl.HeaderExt,
		holds: anyArray,
	},
	{
		Format:     Format{"npz", "NumPy archive", []string{".npz"}, []string{".npz"}},
		recognises: npy.RecognisesArchive, arrays: npy.OpenArchive, encode: npy.EncodeArchive,
		holds: anyArray,
	},
	{Format: Format{"mat", "MATLAB", []string{".mat"}, nil}, recognises: mat.Recognises, arrays: mat.Open},
	{Format: Format{"hdf5", "HDF5", []string{".h5", ".hdf5", ".mrd"}, nil}, recognises: datasets.Recognises, arrays: datasets.Open},
	{Format: Format{"twix", "Siemens raw data", []string{".dat"}, nil}, recognises: twix.Recognises, arrays: array.Single(twix.Open)},
	{
		Format: Format{"nifti", "NIfTI", nil, []string{".nii"}}, encode: nifti.Encode,
		holds: anyArray,
	},
	{
		Format: Format{"nifti-gz", "compressed NIfTI", nil, []string{".nii.gz"}}, encode: nifti.EncodeCompressed,
		holds: anyArray,
	},
	{
		Format:     Format{"table", "text table", []string{".txt", ".csv", ".tsv"}, nil},
		recognises: table.Recognises, picture: table.Decode,
	},
}
