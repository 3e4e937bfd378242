package task

import "sync"

// Memo keeps what runs have found out about one input. The zero value is ready, and it is safe for concurrent use.
type Memo struct{ found sync.Map }

// Remember returns what find gave for this key before, or else calls it. Errors are not kept. The memo may be nil.
// The key must hold every setting that the answer depends on, and the answer must not be modified.
func Remember[T any](memo *Memo, key any, find func() (T, error)) (T, error) {
	if memo == nil {
		return find()
	}
	if known, ok := memo.found.Load(key); ok {
		return known.(T), nil
	}
	answer, err := find()
	if err == nil {
		memo.found.Store(key, answer)
	}
	return answer, err
}
