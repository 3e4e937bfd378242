package jpeg

import "slices"

// acTable is added to the number of a Huffman table for AC coefficients.
const acTable = 0x10

// huffman holds the number of codes of each length from 1 to 16, and their symbols in order.
type huffman struct{ counts, symbols []byte }

func readTables(data []byte, tables map[byte]*huffman) (ok bool) {
	for len(data) > 16 {
		end := 17
		for _, n := range data[1:17] {
			end += int(n)
		}
		if end > len(data) {
			return false
		}
		tables[data[0]], data = &huffman{data[1:17], data[17:end]}, data[end:]
	}
	return len(data) == 0
}

// scan decodes the blocks of one scan (T.81, F.2.2 and G.2). A sequential one is a first pass over all coefficients.
type scan struct {
	data        []byte
	held, count int // bits
	damaged     bool

	first, last int // coefficients
	refining    bool
	step        int16 // the value of the lowest bit
	emptyBlocks int   // EOBRUN
}

func (m *frame) readScan(s segment, tables map[byte]*huffman, interval int) (ok bool) {
	if len(s.data) < 6 || len(s.data) != 4+2*int(s.data[0]) {
		return false
	}
	var components []*component
	list, band := s.data[1:len(s.data)-3], s.data[len(s.data)-3:]
	for entry := range slices.Chunk(list, 2) {
		at := slices.IndexFunc(m.components, func(c *component) bool { return c.id == entry[0] })
		if at < 0 {
			return false
		}
		c := m.components[at]
		c.dc, c.ac, c.predictor, components = tables[entry[1]>>4], tables[acTable|entry[1]&15], 0, append(components, c)
	}
	r, restartAt := &scan{data: s.blocks, first: int(band[0]), last: int(band[1]), refining: band[2]>>4 > 0, step: 1 << (band[2] & 15)}, interval
	return r.last < 64 && m.walk(components, func(unit int, c *component, b *block) bool {
		if interval > 0 && unit == restartAt {
			r.restart(unit/interval-1, components)
			restartAt += interval
		}
		if r.refining {
			r.refine(c, b)
		} else {
			r.begin(c, b)
		}
		return !r.damaged
	})
}

func (r *scan) restart(number int, components []*component) {
	for len(r.data) > 2 && r.data[0] == 0xff && r.data[1] == 0xff { // fill
		r.data = r.data[1:]
	}
	if len(r.data) < 2 || r.data[0] != 0xff || r.data[1] != byte(firstRestart+number%8) {
		r.damaged = true
		return
	}
	r.data, r.count, r.emptyBlocks = r.data[2:], 0, 0
	for _, c := range components {
		c.predictor = 0
	}
}

func (r *scan) bits(n int) int {
	for ; r.count < n; r.count += 8 {
		if len(r.data) == 0 || r.data[0] == 0xff && (len(r.data) == 1 || r.data[1] != 0) {
			r.damaged = true
			return 0
		}
		if r.held, r.data = r.held<<8|int(r.data[0]), r.data[1:]; r.held&0xff == 0xff {
			r.data = r.data[1:] // the stuffed zero
		}
	}
	r.count -= n
	return r.held >> r.count & (1<<n - 1)
}

// symbol returns the halves of the next symbol: a run of zeros, and the bits of a coefficient.
func (r *scan) symbol(h *huffman) (zeros, size int) {
	for length, code, passed := 0, 0, 0; h != nil && length < 16; length++ {
		n := int(h.counts[length])
		if code = code<<1 | r.bits(1); code < n {
			return int(h.symbols[passed+code] >> 4), int(h.symbols[passed+code] & 15)
		}
		code, passed = code-n, passed+n
	}
	r.damaged = true
	return 0, 0
}

func (r *scan) signed(size int) int16 {
	v := r.bits(size)
	if 2*v < 1<<size {
		v -= 1<<size - 1
	}
	return int16(v)
}

// begin reads the leading bits of a block's coefficients.
func (r *scan) begin(c *component, b *block) {
	if r.first == 0 {
		_, size := r.symbol(c.dc)
		c.predictor += r.signed(size)
		b[0] = c.predictor * r.step
	}
	for k := max(r.first, 1); k <= r.last && r.emptyBlocks == 0; k++ {
		zeros, size := r.symbol(c.ac)
		if size == 0 && zeros < 15 {
			r.emptyBlocks = 1<<zeros + r.bits(zeros)
		} else if k += zeros; k > r.last {
			r.damaged = true
		} else {
			b[k] = r.signed(size) * r.step
		}
	}
	r.emptyBlocks = max(r.emptyBlocks-1, 0)
}

// refine reads one more bit of each.
func (r *scan) refine(c *component, b *block) {
	if r.first == 0 {
		b[0] |= int16(r.bits(1)) * r.step
		return
	}
	for k := r.first; k <= r.last; k++ {
		zeros, value := len(b), int16(0)
		if r.emptyBlocks == 0 {
			run, size := r.symbol(c.ac)
			if size == 0 && run < 15 {
				r.emptyBlocks = 1<<run + r.bits(run)
			} else {
				zeros, value = run, r.signed(size)*r.step
			}
		}
		for ; k <= r.last; k++ { // those that are not zero get their bit on the way
			if b[k] != 0 {
				b[k] += int16(r.bits(1)) * min(max(b[k], -1), 1) * r.step
			} else if zeros--; zeros < 0 {
				b[k] = value
				break
			}
		}
	}
	r.emptyBlocks = max(r.emptyBlocks-1, 0)
}
