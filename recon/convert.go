package recon

import (
	"errors"

	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
	"resolvent/recon/internal/task"
)

// The public types are declared here, and not as aliases, so that go doc shows them and the engine's own can change.

func each[From, To any](items []From, convert func(From) To) (converted []To) {
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

func publicEntry(e param.Entry) Entry {
	return Entry{Name: e.Name, Title: e.Title, Help: e.Help, Outputs: each(e.Outputs, publicEntry), Params: each(e.Params, func(p param.Param) Param {
		return Param{p.Name, p.Title, p.Help, Kind(p.Kind), p.Default, p.Min, p.Max, each(p.Choices, publicEntry), p.Advanced}
	})}
}

func publicError(err error) error {
	if wrong, ok := errors.AsType[*param.Error](err); ok {
		return (*SettingError)(wrong)
	}
	return err
}

func publicPoint(p solve.TracePoint) TracePoint { return TracePoint(p) }

func publicResult(r *task.Result) *Result {
	return &Result{
		Image: r.Image, Frame: r.Frame, Row: r.Row, Col: r.Col, Grids: r.Grids, Values: r.Values, Noise: r.Noise, Notes: r.Notes,
		Trace: each(r.Trace, publicPoint), Stop: string(r.Stop), Confidence: (*Confidence)(r.Confidence),
	}
}

func (in Input) internal() task.Input {
	inner := task.Input{Data: in.Data, Camera: in.Camera, Arrays: in.Arrays, Description: in.Description, Expendable: in.Expendable}
	if in.Memo != nil {
		inner.Memo = &in.Memo.memo
	}
	return inner
}

func newReporter(progress func(Progress)) *task.Reporter {
	if progress == nil {
		return task.NewReporter(nil)
	}
	var trace []TracePoint
	return task.NewReporter(func(p task.Progress) {
		trace = append(trace, each(p.Trace[min(len(trace), len(p.Trace)):], publicPoint)...)
		public := Progress{Fraction: p.Fraction, Stage: p.Stage, Trace: trace[:len(trace):len(trace)]}
		if p.Patch != nil {
			public.Patch = func() Patch { return Patch(p.Patch()) }
		}
		progress(public)
	})
}
