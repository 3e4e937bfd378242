// Package foreign names the kinds of picture that are not read, so that the user learns what to do.
package foreign

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"resolvent/io/internal/reading"
)

const raw = "a camera raw file"

// marks are the bytes that files begin with.
var marks = []struct{ mark, what string }{
	{"FUJIFILMCCD-RAW", raw}, {"IIRO", raw}, {"IIRS", raw}, {"MMOR", raw}, {"IIU\x00", raw}, {"FOVb", raw}, {"\x00MRM", raw},
	{"II\x1a\x00\x00\x00HEAPCCDR", raw},
	{"\xff\x0a", "a JPEG XL picture"}, {"\x00\x00\x00\x0cJXL ", "a JPEG XL picture"},
	{"\xff\x4f\xff\x51", "a JPEG 2000 picture"}, {"\x00\x00\x00\x0cjP  ", "a JPEG 2000 picture"},
	{"8BPS", "a Photoshop document"}, {"gimp xcf", "a GIMP document"}, {"%PDF-", "a PDF document"},
	{"\x76\x2f\x31\x01", "an OpenEXR picture"}, {"ZISRAWFILE", "a Zeiss CZI file"},
}

// brands are listed by the first box of an ISO media file. The last are the most general.
var brands = []struct {
	names []string
	what  string
}{
	{[]string{"crx "}, raw},
	{[]string{"avif", "avis", "heic", "heix", "hevc", "mif1", "msf1"}, ""}, // these are read
	{[]string{"ftyp"}, "a video"},
}

// Refuse returns an error if src is a kind of picture that is known but not read.
func Refuse(src reading.Source) error {
	if err := refuseScan(src); err != nil {
		return err
	}
	switch what := identify(src.Head(48)); what {
	case "":
		return nil
	case raw:
		return fmt.Errorf("it is %s: develop it and export a 16-bit TIFF", what)
	default:
		return fmt.Errorf("it is %s, which is not supported: export a 16-bit TIFF from a program that opens it", what)
	}
}

// refuseScan knows the files that people take for k-space, or for one of the formats that hold it.
func refuseScan(src reading.Source) error {
	const finished = "holds finished images: MRI needs the raw k-space, and the other tasks a TIFF or .npy"
	head := src.Head(348)
	at := func(offset int, mark string) bool {
		return len(head) > offset && strings.HasPrefix(head[offset:], mark)
	}
	switch {
	case at(128, "DICM") && !at(0, "II*") && !at(0, "MM\x00*"): // some are TIFF files too
		return errors.New("it is a DICOM file, which " + finished)
	case at(344, "n+1\x00") && (at(0, "\x5c\x01\x00\x00") || at(0, "\x00\x00\x01\x5c")):
		return errors.New("it is a NIfTI file, which " + finished)
	case at(0, "\x1f\x8b\x08"):
		return errors.New("it is compressed with gzip: unpack it first")
	case at(0, "version https://git-lfs"):
		return errors.New("it is only a Git LFS pointer to the file: fetch that with git lfs pull")
	}
	return nil
}

func identify(head string) string {
	for _, m := range marks {
		if strings.HasPrefix(head, m.mark) {
			return m.what
		}
	}
	for _, b := range brands {
		if strings.Index(head, "ftyp") == 4 && slices.ContainsFunc(b.names, func(name string) bool { return strings.Contains(head, name) }) {
			return b.what
		}
	}
	return ""
}
