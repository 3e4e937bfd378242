//go:build !linux

package pages

// preferHuge does nothing: Windows and macOS offer no large pages for memory that is already allocated.
func preferHuge([]float32) {}
