package paper

import (
	"image/color"
	"image/png"
	"math"
	"os"
	"strconv"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
)

func number(t *testing.T, table Table, row, column int) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(table.Rows[row][column], 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func repeat(t *testing.T, e *Experiment, input *grid.Grid) *Report {
	t.Helper()
	if testing.Short() {
		t.Skip("thousands of iterations")
	}
	report, err := e.Run(t.Context(), input, task.NewReporter(nil))
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestThePlusMatchesThePaperAndSPAApproachesRSTLN(t *testing.T) {
	table := repeat(t, spa, scene.Harbour(32, 32)).Tables[0]
	input, rstln, last := number(t, table, 0, 2), number(t, table, 1, 2), number(t, table, 4, 2)
	if math.Abs(input-0.2725) > 2e-4 || math.Abs(rstln/0.0405-1) > 0.2 || last > 1.25*rstln {
		t.Errorf("%v", table.Rows)
	}
}

func TestSPAMatchesThePaperOnTheCameraman(t *testing.T) {
	file, err := os.Open("../../../../shared/data/sharp/grey01.png")
	if err != nil {
		t.Skip("the cameraman is absent")
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	g := grid.New(1, 1, picture.Bounds().Dy(), picture.Bounds().Dx())
	for i := range g.Re {
		g.Re[i] = float32(color.GrayModel.Convert(picture.At(i%g.Cols, i/g.Cols)).(color.Gray).Y) / 255
	}
	table := repeat(t, spa, g).Tables[1]
	for row, want := range []float64{0.1327, 0.0868, 0.0657} {
		if got := number(t, table, row, 2); math.Abs(got/want-1) > 0.03 {
			t.Errorf("row %d: %g, want %g", row, got, want)
		}
	}
}

func TestNestedStepsBeatSPA(t *testing.T) {
	table := repeat(t, nam, scene.Harbour(64, 64)).Tables[0]
	for row := 3; row < len(table.Rows); row++ {
		if number(t, table, row, 2) > 0.1 || number(t, table, row, 3) > number(t, table, 1, 3) {
			t.Errorf("%v, beside %v", table.Rows[row], table.Rows[1])
		}
	}
}

func TestCPALMImprovesOnZeroFillingAndDescends(t *testing.T) {
	for _, table := range repeat(t, cpalm, scene.Head(64, 64)).Tables {
		for row := 1; row < len(table.Rows); row++ {
			if number(t, table, row, 1) < number(t, table, 0, 1)+2 || cpalmRuns[row-1].printed && table.Rows[row][4] != "no" {
				t.Errorf("%s: %v, beside %v", table.Title, table.Rows[row], table.Rows[0])
			}
		}
	}
}

func TestASAPRemovesFringesAndLeadsPALM(t *testing.T) {
	table := repeat(t, asap, scene.Harbour(64, 80)).Tables[0]
	if number(t, table, 1, 1) < number(t, table, 0, 1)+12 || number(t, table, 1, 2) >= number(t, table, 2, 2) || table.Rows[1][5] != "no" {
		t.Errorf("%v", table.Rows)
	}
}

func TestTheBlocksMetricLeadsThePapersAndBCFB(t *testing.T) {
	report := repeat(t, bcvmfb, scene.Casting(32, 32))
	table := report.Tables[1]
	if block := number(t, table, 1, 2); block >= number(t, table, 0, 2) || block >= number(t, table, 2, 2) {
		t.Errorf("%v", table.Rows)
	}
	for _, row := range table.Rows[:5] {
		if row[4] != "no" {
			t.Errorf("the objective rises: %v", row)
		}
	}
	if sizes := report.Plots[1].Curves[0].X; len(sizes) < 4 {
		t.Errorf("only the block sizes %v arrived", sizes)
	}
}

func TestUnfitInputIsRefused(t *testing.T) {
	for _, e := range Experiments {
		for _, input := range []*grid.Grid{grid.New(1, 1, 32, 32), scene.Head(4, 40)} {
			if _, err := e.Run(t.Context(), input, task.NewReporter(nil)); err == nil {
				t.Errorf("%s took a %d × %d picture", e.Name, input.Rows, input.Cols)
			}
		}
	}
}
