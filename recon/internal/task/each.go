package task

import (
	"context"

	"resolvent/recon/internal/vec"
)

// Each does the independent parts of a run, such as tiles or slices, in parallel. The first error stops the rest.
// What a part takes from its arena is reused by the next.
func Each(ctx context.Context, parts int, do func(ctx context.Context, part int, arena *vec.Arena) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	arenas := make([]vec.Arena, vec.Workers)
	vec.Parallel(parts, vec.Func(func(worker, part int) {
		if ctx.Err() != nil {
			return
		}
		defer arenas[worker].Scope()()
		if err := do(ctx, part, &arenas[worker]); err != nil {
			stop(err)
		}
	}))
	return context.Cause(ctx)
}
