package pages

import (
	"syscall"
	"unsafe"
)

// preferHuge asks for transparent huge pages, which many distributions give only on request, and Go does not request.
// The range is rounded outwards, so that planes smaller than such a page share one. A refusal costs only time.
func preferHuge(x []float32) {
	const page = 2 << 20
	start := uintptr(unsafe.Pointer(unsafe.SliceData(x)))
	length := start%page + 4*uintptr(len(x))
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start-start%page, (length+page-1)/page*page, syscall.MADV_HUGEPAGE)
}
