package paper

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"resolvent/recon/grid"
	"resolvent/recon/internal/linop"
	"resolvent/recon/internal/param"
	"resolvent/recon/internal/penalty"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/solve"
)

var spa = &Experiment{
	Entry: param.Entry{Name: "spa", Title: "SPA", Help: "Beck, Sabach and Teboulle: deblurring with an inexact PSF, beside RSTLN."},
	usual: spaPlan{draws: 3, arm: plusArm}, full: spaPlan{draws: spaDraws, arm: plusArm},
}

type spaPlan struct{ draws, arm int } // of Table 1, and of its plus

const (
	spaLambda    = 1e-3
	plusArm      = 7 // pixels wide
	spaDraws     = 100
	spaAgreement = 0.03 // one draw's relative error is the paper's if it is within this share of that
	drawSpread   = 0.2  // that share for the exact minimum, which follows the noise
)

// checkpoint is the paper's relative error after so many iterations.
type checkpoint struct {
	iteration     int
	relativeError float64
}

var (
	plusCheckpoints       = []checkpoint{{972, 0.0405}, {2500, 0.0288}, {4500, 0.0252}}
	photographCheckpoints = []checkpoint{{50, 0.0868}, {200, 0.0657}}
	exampleColumns        = []string{"method", "iterations", "relative error", "the paper's", "objective", "seconds"}
)

func (s spaPlan) run(ctx context.Context, input *grid.Grid, p progress) (*Report, error) {
	picture, err := testPicture(input, harbour)
	if err != nil {
		return nil, err
	}
	report, claims := &Report{}, newClaims()
	if err := plusExample(ctx, report, claims, p.between(0, 0.1).named("Example 5.1")); err != nil {
		return nil, err
	}
	if err := s.times(ctx, report, claims, p.between(0.1, 0.9).named("Table 1")); err != nil {
		return nil, err
	}
	if err := photographExample(ctx, picture, report, claims, p.between(0.9, 1).named("Example 5.2")); err != nil {
		return nil, err
	}
	report.Tables = append(report.Tables, claims.Table)
	return report, nil
}

func harbour() *grid.Grid { return scene.Harbour(256, 256) }

// plusProblem is Example 5.1, with λ on the scale of (5.2).
func plusProblem(arm int, sigmaW, sigmaE float64, draw int) *rstls {
	g := grid.New(1, 1, 3*arm, 3*arm)
	for i := range g.Re {
		if i/g.Cols/arm == 1 || i%g.Cols/arm == 1 {
			g.Re[i] = 1
		}
	}
	return rstls{truth: g, sigmaW: sigmaW, sigmaE: sigmaE, weight: spaLambda, penalty: penalty.L1, filters: linop.Pixels}.observe(2, draw, (*rand.Rand).NormFloat64)
}

// photographProblem is Example 5.2, with λ on the scale of (2.6).
func photographProblem(picture *grid.Grid) *rstls {
	const sigma = 1e-3
	r := rstls{truth: picture, sigmaW: sigma, sigmaE: sigma, weight: spaLambda * sigma * sigma, penalty: penalty.L1, filters: linop.Gradient}
	return r.observe(4, 0, (*rand.Rand).NormFloat64)
}

// paperSPA bounds the dual steps as the paper does.
var paperSPA = solve.SPA{DualSteps: 12}

// trajectory is a run that has passed some checkpoints.
type trajectory struct {
	errors   Curve // against seconds
	pictures []*grid.Grid
	gap      float64 // the largest share by which an error differs from the paper's
}

// runTo runs an algorithm to the last checkpoint, and adds a row to table for each.
func (r *rstls) runTo(ctx context.Context, name string, a solve.Algorithm, checkpoints []checkpoint, table *Table, p progress) (trajectory, error) {
	c := trajectory{errors: Curve{Name: name}}
	err := eachIterate(ctx, a, r.problem(), checkpoints[len(checkpoints)-1].iteration, p, func(m iterate) bool {
		c.errors.add(m.seconds, r.relativeError(m.X))
		if mark := checkpoints[len(c.pictures)]; m.iteration == mark.iteration {
			table.add(name, m.iteration, c.errors.last(), mark.relativeError, fmt.Sprintf("%.7g", 2*m.Objective()), m.seconds)
			c.pictures, c.gap = append(c.pictures, r.picture(m.X)), max(c.gap, math.Abs(c.errors.last()/mark.relativeError-1))
		}
		return true
	})
	return c, err
}

func plusExample(ctx context.Context, report *Report, claims *claims, p progress) error {
	r, table := plusProblem(plusArm, 1e-4, 1e-4, 0), Table{Title: "Example 5.1: a plus of 21 × 21 pixels, with ℓ1", Columns: exampleColumns}
	table.add("input", 0, r.relativeError(r.blurred), 0.2725, "", "")
	newton, err := r.runTo(ctx, "RSTLN", rstln{r}, []checkpoint{{8, 0.0405}}, &table, p.part(0, 3))
	if err != nil {
		return err
	}
	ours, err := r.runTo(ctx, "SPA", paperSPA, plusCheckpoints, &table, p.part(1, 3))
	if err != nil {
		return err
	}
	r.weight *= r.sigmaW * r.sigmaW
	printed, err := r.runTo(ctx, "SPA, λ as in (2.6)", paperSPA, plusCheckpoints[2:], &table, p.part(2, 3))
	if err != nil {
		return err
	}

	const worse = 1.25 // the paper's RSTLN ends at 1.6 times SPA's error
	claims.check("SPA's errors in Example 5.1", ours.gap < spaAgreement, "within %.1f%%", 100*ours.gap)
	claims.check("SPA ends much nearer the truth than RSTLN", newton.errors.last() > worse*ours.errors.last(),
		"%.4f, and RSTLN %.4f", ours.errors.last(), newton.errors.last())
	claims.check("RSTLN's error of 0.0405", newton.gap < drawSpread, "%.4f", newton.errors.last())
	apart := relativeError(newton.pictures[0].Re, ours.pictures[0].Re)
	claims.check("RSTLN's picture is 0.047 from SPA's after 972 iterations", math.Abs(apart/0.047-1) < drawSpread, "%.3f", apart)
	report.note("Example 5.1 reproduces with λ‖x‖₁ beside the plain squared residual, as in (5.2). Scaled as in (2.6), its ℓ1 term has no effect.")
	report.note("RSTLN is not the worse minimiser: its objective is the lower. The minimum is flat and follows the noise, and SPA gains by stopping short of it.")
	report.note("If (5.2) is solved only roughly, RSTLN does as well as SPA. Here it is solved exactly, as in the paper.")
	report.note("The paper does not give its plus. One with arms 7 wide, out to the edges, has its input error.")
	const zoom = 10
	report.show("figure-1", montage(2, enlarge(r.truth, zoom), enlarge(r.picture(r.blurred), zoom)))
	results := slices.Concat(newton.pictures, ours.pictures)
	for i := range results {
		results[i] = enlarge(results[i], zoom)
	}
	report.show("figure-2", montage(2, results...))
	report.Tables = append(report.Tables, table)
	report.Plots = append(report.Plots, Plot{
		Name: "plus-error", Title: table.Title, X: "seconds", Y: "relative error", LogX: true, LogY: true, Curves: []Curve{ours.errors, newton.errors, printed.errors},
	})
	return nil
}

func photographExample(ctx context.Context, picture *grid.Grid, report *Report, claims *claims, p progress) error {
	r, table := photographProblem(picture), Table{Title: "Example 5.2: a photograph, with anisotropic TV", Columns: exampleColumns}
	table.add("input", 0, r.relativeError(r.blurred), 0.1327, "", "")
	ours, err := r.runTo(ctx, "SPA", paperSPA, photographCheckpoints, &table, p)
	if err != nil {
		return err
	}
	claims.check("SPA's errors in Example 5.2, on the cameraman", ours.gap < spaAgreement, "within %.1f%%, on this picture", 100*ours.gap)
	report.note("Only the cameraman, given as --input, can match Example 5.2. It does so with λ scaled as in (2.6), at which TV has no effect.")
	report.show("figure-3", montage(2, picture, r.picture(r.blurred)))
	report.show("figure-4", montage(2, ours.pictures...))
	report.Tables = append(report.Tables, table)
	return nil
}
