package meta

import (
	"encoding/binary"
	"math"
	"slices"
)

// iccEntry is a tag of a profile that is being written.
type iccEntry struct {
	name string
	data []byte
}

// iccProfile returns a display profile of ICC.1 version 4.4.
func iccProfile(space string, tags []iccEntry) []byte {
	const headerSize = 128
	profile := make([]byte, headerSize)
	copy(profile[8:], "\x04\x40\x00\x00mntr"+space+"XYZ \x07\xe8\x00\x01\x00\x01") // a fixed date, so that a result's bytes repeat
	copy(profile[36:], "acsp")
	copy(profile[68:], iccNumbers("XYZ ", d50...)[8:])
	profile = binary.BigEndian.AppendUint32(profile, uint32(len(tags)))
	var data []byte
	for _, tag := range tags {
		profile = binary.BigEndian.AppendUint32(append(profile, tag.name...), uint32(headerSize+4+12*len(tags)+len(data)))
		profile = binary.BigEndian.AppendUint32(profile, uint32(len(tag.data)))
		data = slices.Concat(data, tag.data, make([]byte, -len(tag.data)&3))
	}
	binary.BigEndian.PutUint32(profile, uint32(len(profile)+len(data)))
	return append(profile, data...)
}

// iccNumbers returns a tag's type, followed by numbers in fixed point.
func iccNumbers(kind string, values ...float64) []byte {
	tag := []byte(kind + "\x00\x00\x00\x00")
	for _, v := range values {
		tag = binary.BigEndian.AppendUint32(tag, uint32(int32(math.Round(v*(1<<16)))))
	}
	return tag
}

// iccText returns ASCII text as a multiLocalizedUnicodeType.
func iccText(text string) []byte {
	const start = 28
	tag := append(iccNumbers("mluc"), "\x00\x00\x00\x01\x00\x00\x00\x0cenUS"...) // one record of 12 bytes
	tag = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(tag, uint32(2*len(text))), start)
	for _, c := range []byte(text) {
		tag = append(tag, 0, c)
	}
	return tag
}
