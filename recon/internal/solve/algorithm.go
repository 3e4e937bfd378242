// Package solve holds the algorithms, one to a file, and the one loop that drives them.
package solve

import (
	"context"
	"errors"
)

// Algorithm is a way to solve a problem. Its fields are its options.
type Algorithm interface {
	// Fit returns nil if the algorithm can solve problems of this form, else the reason.
	Fit(Form) error
	// Start prepares that many iterations on a problem that fits. The inner loops end early once ctx is cancelled.
	Start(ctx context.Context, p Posed, iterations int) *Method
}

// Posed is a *Problem or *Blocks.
type Posed interface{ Form() Form }

// Form is what an algorithm must know of a problem to say whether it fits.
type Form struct {
	// Composite is a Problem, and the next three say more about that.
	Composite bool
	Haar      bool // the prior looks at the Haar frame
	// Quadratic says that the data term is one in x: the operator is linear and the noise Gaussian.
	Quadratic bool
	Model     bool // the operator is to be corrected

	// Proximal is Blocks whose data term has a proximal map in each block.
	Proximal bool
}

var errNotComposite = errors.New("it needs a data term on one operator, and a regularizer on one transform")

// composite is the Fit of an algorithm that solves any Problem, and nothing else.
func composite(f Form) error {
	if !f.Composite {
		return errNotComposite
	}
	return nil
}

// Method is an algorithm at work on one problem.
type Method struct {
	X []float32 // the iterate
	// Step does iteration k, counted from 0.
	Step func(k int)
	// Objective is the function that the method minimises. For a penalty method, that includes the coupling.
	Objective func() float64
	// Unexplained is the share of the observations' energy that X misses, which is 1 for a black X.
	Unexplained func() float64
	// Ramp is the number of iterations during which the method changes its own parameters, and so must not be stopped.
	Ramp int
}
