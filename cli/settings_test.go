package cli

import (
	"maps"
	"testing"

	"github.com/spf13/cobra"

	"resolvent/recon"
)

func TestFlagsOfATaskThatIsNotInTheCatalogue(t *testing.T) {
	enter(t)
	put(t, "ring", "1 2\n") // a choice wins over a file of its name
	shared := []recon.Param{{Name: "width", Kind: recon.KindNumber, Default: "1", Max: 9}}
	cmd := &cobra.Command{}
	flags := addSettingFlags(cmd, recon.Entry{Name: "new", Params: []recon.Param{
		{Name: "mode", Kind: recon.KindChoice, Default: "a", Choices: []recon.Entry{{Name: "a", Params: shared}, {Name: "b", Params: shared}}},
		{Name: "shape", Kind: recon.KindSpec, Choices: []recon.Entry{{Name: "ring"}}},
		{Name: "outline", Kind: recon.KindSpec, Choices: []recon.Entry{{Name: "box", Params: []recon.Param{{Name: "side"}}}}},
		{Name: "support", Kind: recon.KindGrid},
		{Name: "quick", Kind: recon.KindSwitch, Default: "false"},
	}})
	assertHas(t, cmd.Flags().FlagUsages(), "--width NUMBER", "with --mode a or b: 0 to 9", "box:SIDE | FILE")

	must(t, cmd.ParseFlags([]string{"--quick", "--width", "3", "--shape", "ring", "--outline", "ring", "--support", "scene.png"}))
	got, err := flags.read()
	must(t, err)
	if !maps.Equal(got.Values, map[string]string{"quick": "true", "width": "3", "shape": "ring"}) {
		t.Errorf("got the values %v", got.Values)
	}
	if got.Task != "new" || len(got.Grids) != 2 || got.Grids["outline"].Cols != 2 || got.Grids["support"].Cols != 72 {
		t.Errorf("got %+v", got)
	}
}
