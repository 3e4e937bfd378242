package paper

import (
	"testing"

	"resolvent/recon/internal/scene"
)

func TestTheMetricLeadsOnlyRivalsWithABoundForAllOfF(t *testing.T) {
	report := repeat(t, bcvmfbPlan{side: 24, sweeps: 150}, scene.Casting(48, 48))
	verdicts(t, report, "yes", "metric (58) leads PALM and BC-FB, if", "Lemma 3.1")
	verdicts(t, report, "no", "and if it is for F's convex part")
	race, sizes := report.Tables[1], report.Tables[2]
	for _, pair := range [][2]int{{blockMetric, printedMetric}, {blockMetric, convexBCFB}, {convexPALM, convexBCFB}, {wholePALM, wholeBCFB}} {
		for _, column := range []string{"G less the limit's", "distance"} {
			if ahead, behind := racers[pair[0]].name, racers[pair[1]].name; !(number(t, race, ahead, column) < number(t, race, behind, column)) {
				t.Errorf("%s does not lead %s: %v", ahead, behind, race.Rows)
			}
		}
	}
	for _, row := range sizes.Rows {
		if row[len(row)-1] != "yes" {
			t.Errorf("%v does not arrive", row)
		}
	}
	if name := racers[blockMetric].name; !(2*number(t, sizes, name+"|4|", "sweeps") < number(t, sizes, name+"|256|", "sweeps")) {
		t.Errorf("small blocks should take longer steps: %v", sizes.Rows)
	}
}
