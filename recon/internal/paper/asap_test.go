package paper

import (
	"math"
	"testing"

	"resolvent/recon/internal/scene"
)

func TestAlgorithm3RemovesFringesAndNeedsBothTerms(t *testing.T) {
	report := repeat(t, asapPlan{iterations: 300}, scene.Harbour(96, 128))
	verdicts(t, report, "yes", "Algorithm 3 removes", "Proposition 3")
	table := report.Tables[0]
	whole := number(t, table, "Algorithm 3", "SNR, dB")
	for _, run := range []string{"without the term in Dʰy", "without the mask"} {
		if lacking := number(t, table, run, "SNR, dB"); !(lacking < whole-1) {
			t.Errorf("%.1f dB %s, and %.1f with it", lacking, run, whole)
		}
	}
	if drawn := snr(picture(t, report, "scene"), picture(t, report, "reference")); math.Abs(drawn-whole) > 0.01 {
		t.Errorf("Figure 1 has %.2f dB, and Algorithm 3 %.2f", drawn, whole)
	}
}
