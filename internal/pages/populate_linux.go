package pages

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// hugePage is the usual size of a transparent huge page. Many distributions give those only on request, and Go does not ask.
const hugePage = 2 << 20

// populate maps the pages of x, half of them on another core. It asks for huge ones, in a range that is rounded outwards
// so that smaller planes share them. An old kernel refuses, which costs only time.
func populate(x []float32) {
	start, size := uintptr(unsafe.Pointer(unsafe.SliceData(x))), 4*uintptr(len(x))
	advise(start, start+size, hugePage, unix.MADV_HUGEPAGE)
	page := uintptr(unix.Getpagesize())
	go advise(start+size/2, start+size, page, unix.MADV_POPULATE_WRITE)
	advise(start, start+size/2, page, unix.MADV_POPULATE_WRITE)
}

// advise takes the whole pages that a range touches. Neither advice changes what the memory holds.
func advise(from, to, page, advice uintptr) {
	from -= from % page
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, (to-from+page-1)/page*page, advice)
}
