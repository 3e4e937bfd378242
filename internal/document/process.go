package document

import (
	"context"
	"os"
)

// Outcome is what became of one input of a batch.
type Outcome struct {
	Skipped bool // its results were there already
	Err     error
}

// Tally counts the outcomes of a batch.
type Tally struct{ Done, Skipped, Failed int }

// Process calls do for each input of a batch that is not to be skipped, and report for all.
// One that fails does not stop the rest. Only the end of ctx does, whose error it then returns.
func Process(ctx context.Context, skip []bool, do func(i int) error, report func(i int, o Outcome)) (t Tally, err error) {
	for i := range skip {
		var o Outcome
		switch {
		case ctx.Err() != nil:
			o.Err = ctx.Err()
		case skip[i]:
			o.Skipped = true
		default:
			o.Err = do(i)
		}
		report(i, o)
		switch {
		case o.Skipped:
			t.Skipped++
		case o.Err == nil:
			t.Done++
		case ctx.Err() != nil:
			return t, ctx.Err()
		default:
			t.Failed++
		}
	}
	return t, nil
}

// Written reports whether there is a file for every path. As files appear whole or not at all, those are finished.
func Written(paths ...string) bool {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
			return false
		}
	}
	return true
}
