package cli

import (
	"runtime"
	"runtime/debug"
)

// A subcommand's heap is nearly all planes without pointers, so collecting often costs little once it is large.
// It may grow to firstCollection bytes, and from then on holds at most garbagePercent of garbage.
const firstCollection, garbagePercent = 128 << 20, 10

// memoryLimit is the one that the process started with.
var memoryLimit = debug.SetMemoryLimit(-1)

// tuneCollector sets that policy for the process. The window's heap is of another kind, and keeps Go's own.
func tuneCollector() {
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(min(firstCollection, memoryLimit))
	runtime.AddCleanup(new(*int), func(struct{}) { // runs after the first collection
		debug.SetGCPercent(garbagePercent)
		debug.SetMemoryLimit(memoryLimit)
	}, struct{}{})
}
