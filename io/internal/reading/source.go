// Package reading is what every reader needs: the open file, its progress, and the limits on sizes.
package reading

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// MaxValues is the most numbers that one file may put into memory: 4 GiB, or 350 megapixels of RGB.
const MaxValues = 1 << 30

// BestDeflate is the highest ratio to which Deflate compresses.
const BestDeflate = 1032

// ErrDamaged is a file that is cut short, or contradicts itself.
var ErrDamaged = errors.New("the file is cut short or damaged")

// Damaged explains an error of another package's decoder.
func Damaged(err error) error { return fmt.Errorf("%w (%w)", ErrDamaged, err) }

// Source is an open file.
type Source struct {
	*os.File
	Size    int64
	Monitor *Monitor
}

// Open opens a regular file that is not empty.
func Open(path string) (Source, error) {
	info, err := os.Stat(path) // first, because opening a pipe would block
	switch {
	case err != nil:
		return Source{}, err
	case !info.Mode().IsRegular():
		return Source{}, errors.New("it is a folder or a device, not a file")
	case info.Size() == 0:
		return Source{}, errors.New("the file is empty")
	}
	file, err := os.Open(path)
	return Source{File: file, Size: info.Size()}, err
}

// Head returns the first n bytes, or as many as there are.
func (s Source) Head(n int) string {
	head := make([]byte, min(int64(n), s.Size))
	n, _ = s.ReadAt(head, 0)
	return string(head[:n])
}

// Begins reports whether the file starts with magic.
func (s Source) Begins(magic string) bool { return s.Head(len(magic)) == magic }

// Stream returns a new reader of the whole file.
func (s Source) Stream() *bufio.Reader {
	return bufio.NewReaderSize(io.NewSectionReader(s, 0, s.Size), 1<<16)
}

// CheckLength returns an error unless size bytes can hold an array of that shape at so many bytes for each value.
func CheckLength(size int64, bytesPerValue float64, shape ...int) error {
	if !(product(shape)*bytesPerValue <= float64(size)) {
		return fmt.Errorf("%w: %d bytes cannot hold %s values", ErrDamaged, size, Shape(shape))
	}
	return nil
}

// CheckSize returns an error unless an array of that shape has from one to MaxValues values, and fits into memory.
func CheckSize(shape ...int) error {
	for _, n := range shape {
		if n < 1 {
			return fmt.Errorf("its size is %s, so it holds nothing", Shape(shape))
		}
	}
	if product(shape) > MaxValues {
		return fmt.Errorf("%s values are more than the limit of %d", Shape(shape), MaxValues)
	}
	return checkMemory(shape, installedMemory())
}

// Shape spells out sizes: 8 × 230 × 180.
func Shape(shape []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", " × ")
}

// product is in floating point, so that no header can make it overflow.
func product(shape []int) float64 {
	total := 1.0
	for _, n := range shape {
		total *= float64(n)
	}
	return total
}
