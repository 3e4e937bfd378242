// Package recon recovers sharp images from blurred pictures and undersampled MRI k-space.
// It opens no file and knows no window. Its functions may be called concurrently.
package recon

import (
	"context"

	"resolvent/recon/grid"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/task"
)

// Run reconstructs in. It calls progress, which may be nil, from any goroutine but never twice at once.
// Once ctx is cancelled it returns ctx's error. It uses up to GOMAXPROCS threads, with the same result for any number.
func Run(ctx context.Context, in Input, s Settings, progress func(Progress)) (*Result, error) {
	t, values, err := prepare(in, s)
	if err != nil {
		return nil, err
	}
	s.Focus.Frame = min(max(s.Focus.Frame, 0), in.Data.Frames-1)
	result, err := t.Run(ctx, task.Request{
		Input: in.internal(), Values: values, Trace: s.Trace, Wanted: s.Wanted, Focus: task.Focus(s.Focus), Reporter: newReporter(progress),
	})
	if err != nil {
		return nil, publicError(err)
	}
	return publicResult(result), nil
}

// Check returns the *SettingError that Run would return for s on any input, or nil.
func Check(s Settings) error {
	_, _, err := resolve(s)
	return err
}

// Detect returns the name of the task that in calls for.
func Detect(in Input) (string, error) {
	err := in.Data.Check()
	if err != nil {
		return "", err
	}
	for _, t := range tasks {
		if t.Claims != nil && t.Claims(in.internal()) {
			return t.Name, nil
		}
	}
	for _, t := range tasks {
		refusal := t.Accepts(in.internal())
		if refusal == nil {
			return t.Name, nil
		}
		if err == nil {
			err = refusal
		}
	}
	return "", err
}

// View returns in as the named task shows it beside its result: a picture as it is, k-space as its zero-filled image.
func View(in Input, taskName string) (*grid.Grid, error) {
	t, err := findTask(taskName)
	if err != nil {
		return nil, err
	}
	if err := accept(t, in); err != nil {
		return nil, err
	}
	view, err := t.View(in.internal())
	return view, publicError(err)
}

// Illustrate returns a small picture of the named setting, such as the PSF of "psf", or nil if it has none.
func Illustrate(s Settings, name string) (*grid.Grid, error) {
	t, values, err := resolve(s)
	if err != nil || t.Illustrate == nil {
		return nil, err
	}
	picture, err := t.Illustrate(name, values)
	return picture, publicError(err)
}

func prepare(in Input, s Settings) (*task.Task, param.Values, error) {
	t, values, err := resolve(s)
	if err == nil {
		err = accept(t, in)
	}
	return t, values, err
}

func accept(t *task.Task, in Input) error {
	if err := in.Data.Check(); err != nil {
		return err
	}
	if err := in.Description.Check(in.Data); err != nil {
		return err
	}
	return publicError(t.Accepts(in.internal()))
}

func resolve(s Settings) (*task.Task, param.Values, error) {
	t, err := findTask(s.Task)
	if err != nil {
		return nil, param.Values{}, err
	}
	values, err := param.Resolve(t.Params, s.Values, s.Grids)
	if err == nil && t.Check != nil {
		err = t.Check(values)
	}
	return t, values, publicError(err)
}
