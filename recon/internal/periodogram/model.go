package periodogram

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"resolvent/recon/internal/vec"
)

// Model explains a periodogram as response·scene + floor. The scene's spectrum is a power law that may depend on direction.
// The floor is white noise, and a few Gaussian bumps about zero frequency for what else the blur does not explain.
type Model struct {
	power  []float32
	traits [][]float32 // the scene's logarithm is a sum of multiples of these
	floors [][]float32
	usual  []float64 // of each coefficient, traits first
	spread []float64
}

// Fit is a Model's best account of the power, given the response of a blur.
type Fit struct {
	// Cost is Whittle's negative log-likelihood for each frequency, less that of a perfect account.
	Cost float64
	// Signal is the power of the blurred scene, and Floor the rest.
	Signal, Floor []float32
	// White is the variance of the floor's white part.
	White float64

	coefficients []float64
}

// floorWidths, in cycles a pixel, are those of white noise; of noise that demosaicking, resizing or JPEG has smoothed;
// and of the edges of JPEG's blocks, which lie along the axes.
var floorWidths = []struct{ down, across float32 }{{1e9, 1e9}, {0.3, 0.3}, {0.15, 0.15}, {0.06, 0.4}, {0.4, 0.06}}

// NewModel prepares to explain power. A soft scene may have any Gaussian blur of its own.
func (p *Plan) NewModel(power []float32, soft bool) *Model {
	m := &Model{}
	add := func(to *[][]float32, usual, spread float64, at func(y, x, square float32) float32) []float32 {
		values := make([]float32, len(power))
		for i, y := range p.Down {
			values[i] = at(y, p.Across[i], y*y+p.Across[i]*p.Across[i])
		}
		*to, m.usual, m.spread = append(*to, values), append(m.usual, usual), append(m.spread, spread)
		return values
	}
	const middle, free = 0.1, 100 // the frequency at which the scene's level is taken; a spread that binds nothing
	knee, ridge := float32(0.01), float32(2)/float32(min(p.Rows, p.Cols))
	slant := 0.5
	add(&m.traits, -6, free, func(_, _, _ float32) float32 { return 1 })
	octave := add(&m.traits, -1.3, 0.25, func(_, _, square float32) float32 { return (square + knee*knee) / (middle * middle) })
	vec.Log(octave, octave)
	bend := add(&m.traits, 0, 0.02, func(_, _, _ float32) float32 { return 0 })
	vec.Mul(bend, octave, octave)
	add(&m.traits, 0, slant, func(y, x, square float32) float32 { return (x*x - y*y) / square })
	add(&m.traits, 0, slant, func(y, x, square float32) float32 { return 2 * x * y / square })
	add(&m.traits, 0, slant, func(y, x, square float32) float32 { return 1 - 8*x*x*y*y/(square*square) })
	// Uprights and horizons put their power on the axes.
	add(&m.traits, 0, 2, func(y, _, _ float32) float32 { return ridge * ridge / (ridge*ridge + y*y) })
	add(&m.traits, 0, 2, func(_, x, _ float32) float32 { return ridge * ridge / (ridge*ridge + x*x) })

	if soft {
		add(&m.traits, 0, 30, func(_, _, square float32) float32 { return square })
	}

	for _, width := range floorWidths {
		bump := add(&m.floors, 0, 10, func(y, x, _ float32) float32 {
			return max(-y*y/(width.down*width.down)-x*x/(width.across*width.across), -30)
		})
		vec.Exp(bump, bump)
	}
	return m.of(power)
}

// of returns a like model of another periodogram.
func (m Model) of(power []float32) *Model {
	m.power, m.usual = make([]float32, len(power)), slices.Clone(m.usual)
	vec.AtLeast(m.power, power, 1e-12)
	quiet := math.Log(float64(vec.Quantile(m.power, 0.1)))
	for i := range m.floors {
		m.usual[len(m.traits)+i] = quiet
	}
	return &m
}

// Fit maximises the likelihood by Fisher scoring. A near fit to start from, which may be nil, saves most of the steps.
func (m *Model) Fit(response []float32, near *Fit) *Fit {
	start := m.usual
	if near != nil {
		start = near.coefficients
	}
	n := len(m.power)
	scratch := make([]float32, (len(start)+2)*n)
	fit := m.try(response, start, scratch)
	for range 30 {
		step, gain := m.step(fit, scratch)
		if gain < 1e-4 {
			break
		}
		better := fit
		for length := 1.0; better.Cost >= fit.Cost; length /= 3 {
			if length < 0.02 {
				return fit
			}
			next := slices.Clone(fit.coefficients)
			for i := range next {
				next[i] += length * step[i]
			}
			better = m.try(response, next, scratch)
		}
		fit = better
	}
	return fit
}

const (
	// outlier is the ratio of power to its expectation beyond which the cost grows only with the logarithm: a fence or a weave.
	outlier = 5
	// witnesses weighs the data against the priors. A scene departs from the model in broad patterns, so it is far below the count of frequencies.
	witnesses = 300
)

// try evaluates coefficients. It leaves the expected power, and the data's clipped ratio to it, at the start of scratch.
func (m *Model) try(response []float32, coefficients []float64, scratch []float32) *Fit {
	n := len(m.power)
	f := &Fit{Signal: make([]float32, n), Floor: make([]float32, n), White: math.Exp(coefficients[len(m.traits)]), coefficients: coefficients}
	for i, trait := range m.traits {
		vec.Add(f.Signal, float32(coefficients[i]), trait)
	}
	vec.AtMost(f.Signal, f.Signal, 30)
	vec.Exp(f.Signal, f.Signal)
	vec.Mul(f.Signal, f.Signal, response)
	for i, floor := range m.floors {
		vec.Add(f.Floor, float32(math.Exp(coefficients[len(m.traits)+i])), floor)
	}
	expected, clipped, logs, ones := vec.Part(scratch, 0, n), vec.Part(scratch, 1, n), vec.Part(scratch, 2, n), m.traits[0]
	vec.Combine(expected, 1, f.Signal, 1, f.Floor)
	vec.Div(logs, m.power, expected)
	vec.AtMost(clipped, logs, outlier)
	vec.Log(logs, logs)
	all := vec.Dot(logs, ones)
	vec.AtMost(logs, logs, float32(math.Log(outlier)))
	within := vec.Dot(logs, ones)
	f.Cost = (vec.Dot(clipped, ones)-within+(outlier-1)*(all-within))/float64(n) - 1
	for i, c := range coefficients {
		z := (c - m.usual[i]) / m.spread[i]
		f.Cost += z * z / (2 * witnesses)
	}
	return f
}

// step returns the change of coefficients after the last try, and how much lower it should make the cost.
func (m *Model) step(f *Fit, scratch []float32) (step []float64, gain float64) {
	n, count := len(m.power), len(f.coefficients)
	expected, surprise := vec.Part(scratch, 0, n), vec.Part(scratch, 1, n)
	slope := func(i int) []float32 { return vec.Part(scratch, 2+i, n) } // of the expected power's logarithm
	vec.Affine(surprise, 1, surprise, -1)
	vec.Div(slope(0), f.Signal, expected)
	for i := 1; i < len(m.traits); i++ {
		vec.Mul(slope(i), slope(0), m.traits[i])
	}
	for i := len(m.traits); i < count; i++ {
		vec.Scale(slope(i), float32(math.Exp(f.coefficients[i])), m.floors[i-len(m.traits)])
		vec.Div(slope(i), slope(i), expected)
	}
	information, descent := mat.NewSymDense(count, nil), mat.NewVecDense(count, nil)
	for i := range count {
		for j := range i {
			information.SetSym(i, j, vec.Dot(slope(i), slope(j))/float64(n))
		}
		prior := 1 / (m.spread[i] * m.spread[i] * witnesses)
		pull := vec.Dot(slope(i), surprise)/float64(n) - prior*(f.coefficients[i]-m.usual[i])
		descent.SetVec(i, pull)
		// The pull's own size damps a coefficient that hardly matters yet, whose logarithm would leap.
		information.SetSym(i, i, vec.Dot(slope(i), slope(i))/float64(n)+prior+math.Abs(pull)/8)
	}
	var factor mat.Cholesky
	change := mat.NewVecDense(count, nil)
	if !factor.Factorize(information) || factor.SolveVecTo(change, descent) != nil {
		return nil, 0
	}
	return change.RawVector().Data, mat.Dot(change, descent) / 2
}
