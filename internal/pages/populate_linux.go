package pages

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// populate maps the pages of x, half of them on another core. Kernels before 5.14 refuse, which costs only time.
func populate(x []float32) {
	page := uintptr(unix.Getpagesize())
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), 4*len(x))
	bytes = bytes[-uintptr(unsafe.Pointer(&bytes[0]))%page:]
	half := uintptr(len(bytes)) / 2 / page * page
	go func() { _ = unix.Madvise(bytes[half:], unix.MADV_POPULATE_WRITE) }()
	_ = unix.Madvise(bytes[:half], unix.MADV_POPULATE_WRITE)
}
