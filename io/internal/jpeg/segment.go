package jpeg

import (
	"bytes"
	"encoding/binary"
)

// Markers of ITU-T T.81, table B.1.
const (
	baseline        = 0xc0
	progressive     = 0xc2
	huffmanTables   = 0xc4
	firstRestart    = 0xd0
	startOfImage    = 0xd8
	endOfImage      = 0xd9
	startOfScan     = 0xda
	restartInterval = 0xdd
)

// segment is a marker with its data. That of a scan is followed by the coded blocks.
type segment struct {
	marker       byte
	data, blocks []byte
}

func segmentOf(kind string, data []byte) segment {
	return segment{marker: kind[0], data: append([]byte(kind[1:]), data...)}
}

func (s segment) appendTo(out []byte) []byte {
	out = binary.BigEndian.AppendUint16(append(out, 0xff, s.marker), uint16(2+len(s.data)))
	return append(append(out, s.data...), s.blocks...)
}

// file is one picture, up to its end marker, and the trailer that phones put after that.
type file struct {
	content, trailer []byte
	segments         []segment
}

// split passes over bytes that belong to no segment, as decoders do.
func split(content []byte) file {
	f := file{content: content}
	for at := nextMarker(content, 0); at < len(content); at = nextMarker(content, at) {
		marker, rest := content[at+1], content[at+2:]
		if at += 2; marker == endOfImage {
			f.content, f.trailer = content[:at], rest
			break
		}
		if marker == startOfImage || len(rest) < 2 {
			continue
		}
		length := int(binary.BigEndian.Uint16(rest))
		if length < 2 || length > len(rest) || len(f.segments) == 1<<16 {
			break
		}
		s := segment{marker: marker, data: rest[2:length]}
		if at += length; marker == startOfScan {
			s.blocks = content[at:nextMarker(content, at)]
			at += len(s.blocks)
		}
		f.segments = append(f.segments, s)
	}
	return f
}

// nextMarker returns the place of the next marker that is not a restart, or the end.
func nextMarker(content []byte, at int) int {
	for {
		n := bytes.IndexByte(content[at:], 0xff)
		if at += n + 1; n < 0 || at == len(content) {
			return len(content)
		}
		if m := content[at]; m != 0 && m != 0xff && m&^7 != firstRestart {
			return at - 1
		}
	}
}
