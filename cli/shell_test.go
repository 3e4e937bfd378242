package cli

import (
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
)

func TestTheVersionIsThatOfThePackages(t *testing.T) {
	metadata, err := os.ReadFile("../FyneApp.toml")
	must(t, err)
	want := regexp.MustCompile(`(?m)^Version = "(.+)"`).FindSubmatch(metadata)[1]
	if got := call(t, 0, "--version").stdout; got != "resolvent version "+string(want)+"\n" {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestTheShellIsOfferedTheChoices(t *testing.T) {
	for line, want := range map[string]string{"mri --reg ti": "tikhonov\t", "deblur --psf mo": "motion:\t", "deblur --psf measured": ":0\n"} {
		if got := call(t, 0, "__complete "+line).stdout; !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
}

func TestProgressCanBeReadByAProgram(t *testing.T) {
	enter(t)
	got := call(t, 0, "deblur scene.png --psf gaussian:0.5 -o out.png --progress").stderr
	if !regexp.MustCompile(`^(progress \d\d?% \w.*\n){5,}progress 100% \w.*\n$`).MatchString(got) {
		t.Errorf("got %q", got)
	}
}

func TestASubcommandCollectsGarbageLateAndThenOften(t *testing.T) {
	call(t, 0, "list")
	runtime.GC()
	for debug.SetMemoryLimit(-1) != memoryLimit { // else a large picture would be collected without pause
		runtime.Gosched()
	}
	if got := debug.SetGCPercent(100); got != garbagePercent {
		t.Errorf("it runs with %d%%", got)
	}
	callWith(t.Context(), func([]string, bool) error { return nil }, "")
	if got := debug.SetGCPercent(100); got != 100 {
		t.Errorf("the window runs with %d%%", got)
	}
}
