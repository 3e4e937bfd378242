//go:build !linux

package pages

// populate leaves the pages to be mapped on their first use.
func populate([]float32) {}
