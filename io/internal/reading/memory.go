package reading

import (
	"fmt"
	"math"
	"os"
	"strings"
	"sync"
)

// checkMemory refuses what would get the program killed: an input and its result, at four bytes a value.
func checkMemory(shape []int, installed float64) error {
	if needed := 2 * 4 * product(shape); needed > installed {
		return fmt.Errorf("%s values need %.1f GB of memory, and the limit here is %.1f GB", Shape(shape), needed/1e9, installed/1e9)
	}
	return nil
}

// installedMemory returns the bytes that Linux can give this program, swap included. Other systems swap without a fixed limit.
var installedMemory = sync.OnceValue(func() float64 {
	number := func(path, after string, otherwise float64) (n float64) {
		text, _ := os.ReadFile(path)
		_, rest, _ := strings.Cut(string(text), after)
		if _, err := fmt.Sscan(rest, &n); err != nil {
			return otherwise
		}
		return n
	}
	machine, container := 1024*number("/proc/meminfo", "MemTotal:", math.Inf(1)), number("/sys/fs/cgroup/memory.max", "", math.Inf(1))
	return min(machine, container) + 1024*number("/proc/meminfo", "SwapTotal:", 0)
})
