package stored

// Bits returns the i-th number of so many bits, up to 32, in a row that packs them from the highest bit down.
func Bits(raw []byte, i, bits int) uint32 {
	from, to := i*bits, (i+1)*bits
	var word uint64
	for _, b := range raw[from/8 : (to+7)/8] {
		word = word<<8 | uint64(b)
	}
	return uint32(word >> (-to & 7) & (1<<bits - 1))
}
