package jpeg

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"resolvent/io/internal/reading"
)

// block holds coefficients in zigzag order.
type block [64]int16

type component struct {
	id           byte
	across, down int // its blocks in a minimum coded unit (MCU)
	blocks       []block

	// Of the scan in hand.
	dc, ac    *huffman
	predictor int16
}

// frame is a picture as coefficients.
type frame struct {
	cols, rows   int
	across, down int // MCUs
	components   []*component
}

// withoutRestarts returns the same coefficients in one plain scan if Go's decoder would misread the file, and else nil.
// Where a scan has a single component, that decoder counts the restart interval in MCUs of the frame, not in blocks.
func (f file) withoutRestarts() ([]byte, error) {
	at := slices.IndexFunc(f.segments, func(s segment) bool { return s.marker >= baseline && s.marker <= progressive })
	if at < 0 || !slices.ContainsFunc(f.segments, func(s segment) bool { return s.marker == restartInterval }) ||
		!slices.ContainsFunc(f.segments, func(s segment) bool { return s.marker == startOfScan && len(s.data) == 6 }) {
		return nil, nil
	}
	m := readFrame(f.segments[at].data)
	if m == nil || len(m.components) == 1 || m.components[0].across*m.components[0].down == 1 {
		return nil, nil
	}
	if f.trailer == nil || reading.CheckSize(m.rows, m.cols, 3) != nil {
		return nil, reading.ErrDamaged
	}
	for _, c := range m.components {
		c.blocks = make([]block, m.across*c.across*m.down*c.down)
	}
	out, tables, interval := []byte{0xff, startOfImage}, map[byte]*huffman{}, 0
	for _, s := range f.segments {
		ok := true
		switch s.marker {
		case huffmanTables:
			ok = readTables(s.data, tables)
		case restartInterval:
			if ok = len(s.data) == 2; ok {
				interval = int(binary.BigEndian.Uint16(s.data))
			}
		case startOfScan:
			ok = m.readScan(s, tables, interval)
		case progressive:
			s.marker = baseline
			fallthrough
		default:
			out = s.appendTo(out)
		}
		if !ok {
			return nil, reading.ErrDamaged
		}
	}
	return append(m.appendScan(out), 0xff, endOfImage), nil
}

// readFrame returns nil unless the first component has the most samples, as Go's decoder requires too.
func readFrame(data []byte) *frame {
	if len(data) < 9 || len(data) != 6+3*int(data[5]) || data[5] > 4 {
		return nil
	}
	m := &frame{rows: int(binary.BigEndian.Uint16(data[1:])), cols: int(binary.BigEndian.Uint16(data[3:]))}
	for entry := range slices.Chunk(data[6:], 3) {
		c := &component{id: entry[0], across: int(entry[1] >> 4), down: int(entry[1] & 15)}
		m.components = append(m.components, c)
		if first := m.components[0]; c.across*c.down == 0 || c.across > min(first.across, 4) || c.down > min(first.down, 4) {
			return nil
		}
	}
	m.across, m.down = ceilDiv(m.cols, 8*m.components[0].across), ceilDiv(m.rows, 8*m.components[0].down)
	return m
}

func ceilDiv(n, by int) int { return (n + by - 1) / by }

// walk visits blocks in the order of a scan of these components (T.81, A.2), with the number of their MCU, until visit returns false.
func (m *frame) walk(components []*component, visit func(unit int, c *component, b *block) bool) bool {
	if c, first := components[0], m.components[0]; len(components) == 1 {
		across, down := ceilDiv(m.cols*c.across, 8*first.across), ceilDiv(m.rows*c.down, 8*first.down)
		for unit := range across * down {
			if !visit(unit, c, &c.blocks[unit/across*m.across*c.across+unit%across]) {
				return false
			}
		}
		return true
	}
	for unit := range m.across * m.down {
		for _, c := range components {
			for i := range c.across * c.down {
				row, col := unit/m.across*c.down+i/c.across, unit%m.across*c.across+i%c.across
				if !visit(unit, c, &c.blocks[row*m.across*c.across+col]) {
					return false
				}
			}
		}
	}
	return true
}

// appendScan writes a sequential scan of all components. Its Huffman code gives each symbol its own eight bits.
func (m *frame) appendScan(out []byte) []byte {
	table := make([]byte, 16, 16+255)
	table[7] = 255
	for symbol := range byte(255) {
		table = append(table, symbol)
	}
	out = segment{marker: huffmanTables, data: slices.Concat([]byte{0}, table, []byte{acTable}, table)}.appendTo(out)
	head := []byte{byte(len(m.components))}
	for _, c := range m.components {
		head, c.predictor = append(head, c.id, 0), 0
	}
	out = segment{marker: startOfScan, data: append(head, 0, 63, 0)}.appendTo(out)

	held, count := 0, 0
	put := func(value, n int) {
		for held, count = held<<n|value&(1<<n-1), count+n; count >= 8; count -= 8 {
			if out = append(out, byte(held>>(count-8))); out[len(out)-1] == 0xff {
				out = append(out, 0)
			}
		}
	}
	coefficient := func(zeros, v int) {
		size := bits.Len(uint(max(v, -v)))
		put(zeros<<4|size, 8)
		put(v+min(max(v, -1), 0), size)
	}
	m.walk(m.components, func(_ int, c *component, b *block) bool {
		coefficient(0, int(b[0]-c.predictor))
		c.predictor = b[0]
		zeros := 0
		for _, v := range b[1:] {
			if v == 0 {
				zeros++
				continue
			}
			for ; zeros > 15; zeros -= 16 {
				coefficient(15, 0)
			}
			coefficient(zeros, int(v))
			zeros = 0
		}
		if zeros > 0 {
			coefficient(0, 0)
		}
		return true
	})
	put(0x7f, 7)
	return out
}
