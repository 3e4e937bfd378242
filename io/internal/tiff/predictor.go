package tiff

import "resolvent/io/internal/ifd"

// accumulate undoes the differences between the neighbouring pixels of a row, whose samples have size bytes.
func accumulate(raw []byte, samples, size int, order ifd.Order) {
	pixel := samples * size
	for at := pixel; at < len(raw); at += size {
		switch size {
		case 1:
			raw[at] += raw[at-pixel]
		case 2:
			order.PutUint16(raw[at:], order.Uint16(raw[at:])+order.Uint16(raw[at-pixel:]))
		case 4:
			order.PutUint32(raw[at:], order.Uint32(raw[at:])+order.Uint32(raw[at-pixel:]))
		default:
			order.PutUint64(raw[at:], order.Uint64(raw[at:])+order.Uint64(raw[at-pixel:]))
		}
	}
}

// interleave makes big-endian numbers of a row that holds all their highest bytes first, then the next, and so on.
func interleave(raw, spare []byte, size int) {
	copy(spare, raw)
	count := len(raw) / size
	for place := range size {
		for i, b := range spare[place*count:][:count] {
			raw[i*size+place] = b
		}
	}
}

// swap changes the byte order of numbers of up to four bytes.
func swap(raw []byte, size int) {
	for ; len(raw) >= size; raw = raw[size:] {
		raw[0], raw[size-1] = raw[size-1], raw[0]
		if size == 4 {
			raw[1], raw[2] = raw[2], raw[1]
		}
	}
}
