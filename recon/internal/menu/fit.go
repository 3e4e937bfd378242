package menu

import (
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/solve"
)

// Fit says why the chosen algorithm cannot solve the problem that the settings pose, whatever the data, or returns nil.
// Quadratic is as in solve.Form.
func Fit(values param.Values, quadratic bool) error {
	on := values.Text["on"]
	if err := Chosen(values).Fit(solve.Form{Composite: true, Haar: on == param.Auto || on == linop.Haar.Name, Quadratic: quadratic}); err != nil {
		return &param.Error{Name: "algo", Reason: err.Error()}
	}
	return nil
}
