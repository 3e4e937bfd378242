package vec

// Arena hands out buffers and takes them all back at once, so that one tile reuses the memory of the last.
// The zero value is ready. It is not safe for concurrent use.
type Arena struct {
	free, used [][]float32
}

// Floats returns n zeros.
func (a *Arena) Floats(n int) []float32 {
	best := -1
	for i, buffer := range a.free {
		if cap(buffer) >= n && cap(buffer) <= 2*n && (best < 0 || cap(buffer) < cap(a.free[best])) {
			best = i
		}
	}
	var buffer []float32
	if best < 0 {
		buffer = make([]float32, n)
	} else {
		buffer = a.free[best][:n]
		a.free = append(a.free[:best], a.free[best+1:]...)
		clear(buffer)
	}
	a.used = append(a.used, buffer)
	return buffer
}

// Clone returns a copy of x.
func (a *Arena) Clone(x []float32) []float32 {
	buffer := a.Floats(len(x))
	copy(buffer, x)
	return buffer
}

// Scope returns a function that takes back every buffer handed out from now on.
func (a *Arena) Scope() (release func()) {
	mark := len(a.used)
	return func() {
		a.free = append(a.free, a.used[mark:]...)
		a.used = a.used[:mark]
	}
}
