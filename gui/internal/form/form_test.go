package form

import (
	"image"
	"maps"
	"slices"
	"strings"
	"testing"

	"resolvent/recon"
	"resolvent/recon/grid"
)

func number(name, value string) recon.Param {
	return recon.Param{Name: name, Kind: recon.KindNumber, Default: value, Max: 100}
}

var task = recon.Entry{Name: "task", Params: []recon.Param{
	{Name: "psf", Kind: recon.KindSpec, Choices: []recon.Entry{
		{Name: "disc", Params: []recon.Param{number("radius", "3")}},
		{Name: "motion", Params: []recon.Param{number("length", "9"), number("degrees", "0")}},
	}},
	{Name: "reg", Kind: recon.KindChoice, Default: recon.Auto, Choices: []recon.Entry{
		{Name: "lp", Params: []recon.Param{number("p", "0.5")}},
	}},
	{Name: "mask", Kind: recon.KindGrid},
}}

func expect(t *testing.T, f *Form, want map[string]string) {
	t.Helper()
	if got := f.Settings().Values; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyActiveValuesAreSentAndTheOthersAreKept(t *testing.T) {
	f := New(task, recon.Settings{})
	f.Fields[0].Value = "disc"
	expect(t, f, map[string]string{"psf": "disc:3", "reg": "auto"})

	reg := f.Fields[1]
	reg.Value = "lp"
	reg.Children()[0].Value = "0.8"
	reg.Value = recon.Auto
	expect(t, f, map[string]string{"psf": "disc:3", "reg": "auto"})
	reg.Value = "lp"
	expect(t, f, map[string]string{"psf": "disc:3", "reg": "lp", "p": "0.8"})
}

func TestPresetComesBackUnchanged(t *testing.T) {
	values := map[string]string{"psf": "motion:15,30", "reg": "lp", "p": "0.7"}
	expect(t, New(task, recon.Settings{Values: values}), values)
}

func TestGridStandsInForASpec(t *testing.T) {
	psf := grid.New(1, 1, 3, 3)
	f := New(task, recon.Settings{Grids: map[string]*grid.Grid{"psf": psf}})
	expect(t, f, map[string]string{"reg": "auto"})
	if f.Settings().Grids["psf"] != psf || len(f.Active()) != len(task.Params) {
		t.Error("the grid should be sent, and the choice's numbers inactive")
	}
}

func TestScale(t *testing.T) {
	for want, c := range map[string]struct {
		param    recon.Param
		position float64
	}{
		"1":    {recon.Param{Kind: recon.KindNumber, Min: 0.01, Max: 100}, 0.5},
		"90":   {recon.Param{Kind: recon.KindNumber, Min: -180, Max: 180}, 0.75},
		"0":    {recon.Param{Kind: recon.KindNumber, Default: "1e-4", Max: 1}, 0},
		"0.01": {recon.Param{Kind: recon.KindNumber, Default: "0.01", Max: 1}, 0.5},
		"100":  {recon.Param{Kind: recon.KindInteger, Min: 1, Max: 10000}, 0.5},
	} {
		s := NewScale(c.param)
		if got := s.Value(c.position); got != want {
			t.Errorf("position %g gives %s, want %s", c.position, got, want)
		}
		if got, _ := s.Position(want); got < c.position-1e-9 || got > c.position+1e-9 {
			t.Errorf("%s lies at %g, want %g", want, got, c.position)
		}
	}
}

func TestEveryTaskRunsAsItIsAndSlidersStayInRange(t *testing.T) {
	for _, task := range recon.Tasks() {
		f := New(task, recon.Settings{})
		if err := recon.Check(f.Settings()); err != nil {
			t.Fatalf("%s: %v", task.Name, err)
		}
		for _, field := range f.Active() {
			if field.Kind != recon.KindNumber && field.Kind != recon.KindInteger {
				continue
			}
			before := field.Value
			for step := range 101 {
				field.Value = NewScale(field.Param).Value(float64(step) / 100)
				if err := recon.Check(f.Settings()); err != nil {
					t.Errorf("%s: %v", task.Name, err)
				}
			}
			field.Value = before
		}
	}
}

func TestALineSetsLengthAndAngleWhicheverWayItIsDrawn(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		f := New(task, recon.Settings{})
		f.Fields[0].SetLine(4*sign, -3*sign)
		expect(t, f, map[string]string{"psf": "motion:5,36.9", "reg": "auto"})
	}
}

func TestRegion(t *testing.T) {
	field, drawn := &Field{Param: recon.Param{Kind: recon.KindRegion, Default: recon.Auto}}, image.Rect(1, 2, 11, 22)
	if field.SetRegion(drawn); field.Value != "1,2,10,20" || field.Region() != drawn {
		t.Errorf("%v became %q", drawn, field.Value)
	}
	if field.SetRegion(image.Rectangle{}); field.Value != recon.Auto || !field.Region().Empty() {
		t.Errorf("no region became %q", field.Value)
	}
}

func TestRefiningNeedsAGuessAndARegionNeedsAnEstimate(t *testing.T) {
	for _, c := range []struct {
		psf, refine     string
		refines, judges bool
	}{{"auto", "true", false, true}, {"disc:3", "false", true, false}, {"disc:3", "true", true, true}} {
		f := New(recon.Tasks()[0], recon.Settings{Values: map[string]string{"psf": c.psf, refine: c.refine, region: "0,0,99,99"}})
		if refines, judges := f.WhyUnused(f.Find(refine)) == "", !f.Region().Empty(); refines != c.refines || judges != c.judges {
			t.Errorf("%+v: got %v and %v", c, refines, judges)
		}
	}
}

func TestDescribeNamesWhatWasChanged(t *testing.T) {
	strength := number("strength", "1")
	strength.Title = "Strength"
	menu := recon.Param{Name: "algo", Kind: recon.KindChoice, Default: "a", Choices: []recon.Entry{{Name: "a", Title: "ADMM"}}}
	f := New(recon.Entry{Params: []recon.Param{menu, strength}}, recon.Settings{Values: map[string]string{"strength": "2"}})
	if short, long := f.Describe(false), f.Describe(true); short != "Strength 2" || long != "ADMM · Strength 2" {
		t.Errorf("got %q and %q", short, long)
	}
}

func TestTheMenusOfferExactlyWhatRuns(t *testing.T) {
	scene := grid.New(1, 1, 32, 32)
	for i := range scene.Re {
		scene.Re[i] = float32(i/32/8+i%32/8) / 8
	}
	for i, task := range recon.Tasks()[:2] {
		sample, err := recon.Simulate(scene, recon.Settings{Task: recon.Simulators()[i].Name})
		if err != nil {
			t.Fatal(err)
		}
		refused := 0
		for _, other := range []string{"reg", "on", "noise"} {
			f := New(task, recon.Settings{Values: map[string]string{"psf": "disc:2", "iters": "1"}})
			menu, algo := f.Find(other), f.Find("algo")
			if menu == nil {
				continue
			}
			for _, choice := range menu.Choices {
				menu.Value, algo.Value = choice.Name, algo.Default
				offered := f.Offered(algo)
				for _, a := range algo.Choices {
					algo.Value = a.Name
					_, err := recon.Run(t.Context(), sample.Input, f.Settings(), nil)
					if listed := slices.ContainsFunc(offered, func(e recon.Entry) bool { return e.Name == a.Name }); listed != (err == nil) {
						t.Errorf("%s, %s %s with %s: offered is %v, and the run says %v", task.Name, other, choice.Name, a.Name, listed, err)
					} else if !listed {
						refused++
					}
				}
			}
		}
		if refused == 0 {
			t.Errorf("%s: everything was offered, though BC-VMFB needs Haar coefficients", task.Name)
		}
	}
}

func TestWhatARunDidNotUseIsIdleUnlessTheUserHasToUndoIt(t *testing.T) {
	f := New(recon.Tasks()[0], recon.Settings{Values: map[string]string{"psf": "disc:2", "light": "linear"}})
	f.SetOutcome(&recon.Result{Values: map[string]string{"psf": "disc:2", strength: "1"}}, true)
	for name, idle := range map[string]bool{strength: false, "algo": true, mask: true, "light": false} {
		if reason := f.WhyUnused(f.Find(name)); (reason != "") != idle {
			t.Errorf("%s has the reason %q", name, reason)
		}
	}
}

func TestAFieldWithoutEffectSaysWhy(t *testing.T) {
	for _, c := range []struct {
		values       map[string]string
		solving      bool
		name, reason string
	}{
		{nil, true, strength, ""}, {nil, false, strength, "nothing to restore"}, {nil, false, amount, "nothing to restore"},
		{map[string]string{"psf": "disc:2"}, false, amount, ""}, {map[string]string{amount: "0"}, false, amount, ""},
		{map[string]string{weight: "0.1"}, true, strength, "weight is given"},
		{map[string]string{"psf": none}, true, amount, "None"}, {map[string]string{"psf": none}, false, "psf", ""},
		{map[string]string{"psf": "disc:2"}, true, "uncertainty", "refining"}, {map[string]string{"psf": "disc:2", refine: "true"}, true, "uncertainty", ""},
	} {
		f := New(recon.Tasks()[0], recon.Settings{Values: c.values})
		if f.SetOutcome(&recon.Result{}, c.solving); (f.WhyUnused(f.Find(c.name)) == "") != (c.reason == "") || !strings.Contains(f.WhyUnused(f.Find(c.name)), c.reason) {
			t.Errorf("%+v: the reason is %q", c, f.WhyUnused(f.Find(c.name)))
		}
	}
}
