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

// Process does each of a batch's inputs but those to skip, and tells how it went. One that fails does not stop the rest.
// Only the end of ctx does, whose error it then returns.
func Process(ctx context.Context, skip []bool, do func(i int) error, tell func(i int, o Outcome)) (t Tally, err error) {
	for i, skipped := range skip {
		o := Outcome{Err: ctx.Err()}
		if o.Skipped = skipped && o.Err == nil; !skipped && o.Err == nil {
			o.Err = do(i)
		}
		switch tell(i, o); {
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
