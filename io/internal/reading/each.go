package reading

import (
	"cmp"
	"runtime"
	"sync"
)

// Each does n parts of a job on all cores. It returns the error of the first part that fails, whatever their number.
func Each(n int, do func(part int) error) error {
	workers := min(n, runtime.GOMAXPROCS(0))
	errs := make([]error, workers)
	var group sync.WaitGroup
	for w := range workers {
		group.Go(func() {
			for part := w * n / workers; part < (w+1)*n/workers && errs[w] == nil; part++ {
				errs[w] = do(part)
			}
		})
	}
	group.Wait()
	return cmp.Or(errs...)
}
