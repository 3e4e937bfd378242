package paper

import (
	"testing"

	"resolvent/recon/internal/scene"
)

func TestTheMetricLeadsOnlyRivalsWithABoundForAllOfF(t *testing.T) {
	report := repeat(t, bcvmfbPlan{side: 24, sweeps: 150}, scene.Casting(48, 48))
	verdicts(t, report, "yes", "metric (58) leads PALM and BC-FB, if", "Lemma 3.1")
	verdicts(t, report, "no", "and if it is for F's convex part")
	benchmark, sizes := report.Tables[1], report.Tables[2]
	for _, pair := range [][2]int{{blockMetric, printedMetric}, {blockMetric, convexBCFB}, {convexPALM, convexBCFB}, {wholePALM, wholeBCFB}} {
		for _, column := range []string{"G less the limit's", "distance"} {
			if ahead, behind := variants[pair[0]].name, variants[pair[1]].name; !(number(t, benchmark, ahead, column) < number(t, benchmark, behind, column)) {
				t.Errorf("%s does not lead %s: %v", ahead, behind, benchmark.Rows)
			}
		}
	}
	for _, row := range sizes.Rows {
		if row[len(row)-1] != "yes" {
			t.Errorf("%v does not arrive", row)
		}
	}
	if name := variants[blockMetric].name; !(2*number(t, sizes, name+"|4|", "sweeps") < number(t, sizes, name+"|256|", "sweeps")) {
		t.Errorf("small blocks should take longer steps: %v", sizes.Rows)
	}
}
