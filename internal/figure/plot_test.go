package figure

import (
	"bytes"
	"image/png"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot"

	"resolvent/recon"
)

func TestAxesHaveRoundLabels(t *testing.T) {
	for _, c := range []struct {
		ticks []plot.Tick
		want  []string
	}{
		{evenTicks(50, 5000, 7), []string{"1000", "2000", "3000", "4000", "5000"}},
		{evenTicks(0.03, 0.31, 7), []string{"0.05", "0.1", "0.15", "0.2", "0.25", "0.3"}},
		{logTicks(0.004, 30, 7), []string{"0.01", "0.1", "1", "10"}},
		{logTicks(0.15, 6, 7), []string{"0.2", "0.5", "1", "2", "5"}},
	} {
		var got []string
		for _, tick := range c.ticks {
			if tick.Label != "" {
				got = append(got, tick.Label)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}

func TestCurvesThatAxesCannotShowStillGiveAPlot(t *testing.T) {
	for _, y := range [][]float64{nil, {1}, {0, -1}, {2, 2}, {1, math.NaN(), math.Inf(1), 3}} {
		var file bytes.Buffer
		curve := recon.Curve{Name: "curve", X: []float64{1, 2, 3, 4}[:len(y)], Y: y}
		if err := render(&file, recon.Plot{LogX: true, LogY: true, Curves: []recon.Curve{curve}}); err != nil {
			t.Fatalf("%v: %v", y, err)
		}
		if _, err := png.Decode(&file); err != nil {
			t.Errorf("%v: %v", y, err)
		}
	}
}
