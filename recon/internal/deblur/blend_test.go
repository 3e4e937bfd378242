package deblur

import (
	"image"
	"math"
	"slices"
	"testing"

	"resolvent/recon/grid"
	"resolvent/recon/internal/check"
	"resolvent/recon/internal/scene"
	"resolvent/recon/internal/task"
	"resolvent/recon/internal/vec"
)

func TestTilesThatDisagreeFadeIntoEachOther(t *testing.T) {
	picture := grid.New(1, 1, 700, 900)
	vec.Fill(picture.Re, 1)
	s := newShot(picture, false)
	tiles, covered := s.tiles(image.Pt(8, 8), wholeSide, task.Focus{})
	assemble := func(tiles []tile) []float32 {
		result := grid.New(1, 1, s.Rows, s.Cols)
		var overlaps []overlap
		for _, tile := range tiles {
			x := make([]float32, tile.area.Dx()*tile.area.Dy())
			vec.Fill(x, float32(min(tile.core.Min.X, 1)+min(tile.core.Min.Y, 1)))
			s.write(result, tile.core.Min, x, tile, tile.core)
			overlaps = append(overlaps, s.overlaps(tile, x, covered)...)
		}
		blend(result, overlaps)
		return result.Re
	}
	got := assemble(tiles)
	// A step of 1 is spread over 20 pixels, along the first row and the first column.
	for stride, n := range map[int]int{1: s.Cols, s.Cols: s.Rows} {
		var steepest float64
		for i := 1; i < n; i++ {
			steepest = max(steepest, math.Abs(float64(got[i*stride]-got[(i-1)*stride])))
		}
		if math.Abs(steepest-0.05) > 1e-4 {
			t.Errorf("the steepest step is %g", steepest)
		}
	}
	if slices.Reverse(tiles); !slices.Equal(got, assemble(tiles)) {
		t.Error("the order of the tiles matters")
	}
}

func TestAResultInTheInputsMemoryIsTheSame(t *testing.T) {
	shot := photograph(scene.Harbour(700, 1300), 0.01, clamp)
	run := func(expendable bool) *grid.Grid {
		values := check.Values(t, Task.Params, "psf", spec, "reg", "tv", "iters", "2", "amount", "0.5", "light", "stored")
		focus := task.Focus{Area: image.Rect(600, 400, 700, 500)} // which changes the order of the tiles
		result, err := Task.Run(t.Context(), task.Request{Input: task.Input{Data: shot, Expendable: expendable}, Values: values, Focus: focus, Reporter: task.NewReporter(nil)})
		if err != nil {
			t.Fatal(err)
		}
		if shared := &result.Image.Re[0] == &shot.Re[0]; shared != expendable {
			t.Errorf("expendable is %v, and the memory is shared: %v", expendable, shared)
		}
		return result.Image
	}
	if apart := run(false); !slices.Equal(apart.Re, run(true).Re) {
		t.Error("a tile read what another had written")
	}
}
