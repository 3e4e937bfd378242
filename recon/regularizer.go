package recon

import (
	"fmt"
	"slices"

	"resolvent/recon/internal/menu"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
)

// Regularizer is a penalty φ on the size t of a picture's coefficients, where t = 1 is an ordinary edge.
// φ starts at 0 and rises with a finite slope. It is concave in t or, if that slope starts at 0, in t².
type Regularizer struct {
	Name, Title, Help string
	// Value is φ, and Slope its derivative. They are called concurrently.
	Value, Slope func(t float64) float64
}

// AddRegularizer offers r as a value of "reg" for deblurring and MRI, with every algorithm and an automatic weight.
// Call it while nothing else uses this package, such as from an init function.
func AddRegularizer(r Regularizer) error {
	if r.Name == "" || r.Name == Auto || r.Value == nil || r.Slope == nil || param.Pick(menu.Penalties, r.Name, nil) != nil {
		return fmt.Errorf("regularizer %q: it needs a name of its own, a Value and a Slope", r.Name)
	}
	kind, err := penalty.Custom(param.Entry{Name: r.Name, Title: r.Title, Help: r.Help}, r.Value, r.Slope)
	if err != nil {
		return fmt.Errorf("regularizer %q: %w", r.Name, err)
	}
	shared := func(p param.Param) bool {
		return slices.EqualFunc(p.Choices, menu.Penalties, func(e param.Entry, k *penalty.Kind) bool { return e.Name == k.Name })
	}
	for _, t := range tasks {
		if i := slices.IndexFunc(t.Params, shared); i >= 0 {
			t.Params[i].Choices = append(slices.Clip(t.Params[i].Choices), kind.Entry)
		}
	}
	menu.Penalties = append(menu.Penalties, kind)
	return nil
}
