package main

import (
	"os"
	"strings"
	"testing"

	"resolvent/internal/notices"
)

func TestTheNoticesAreThoseOfTheModules(t *testing.T) {
	if testing.Short() {
		t.Skip("it lists the packages of three systems")
	}
	files, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		if got, err := os.ReadFile("../" + name); err != nil || string(got) != want {
			t.Errorf("%s is out of date: run go generate ./internal/notices", name)
		}
	}
}

func TestCodeWithinModulesIsNoticed(t *testing.T) {
	for module, words := range map[string][]string{
		heicModule:                   {"GNU LESSER GENERAL PUBLIC LICENSE", "GNU GENERAL PUBLIC LICENSE"},
		"github.com/gen2brain/avif":  {"Alliance for Open Media"},
		"fyne.io/fyne/v2":            {"OPEN FONT LICENSE"},
		"github.com/go-gl/glfw/v3.3": {"Camilla"},
	} {
		text := ""
		for _, n := range notices.All() {
			if strings.HasPrefix(n.Title, module) {
				text += n.Text
			}
		}
		for _, word := range words {
			if !strings.Contains(text, word) {
				t.Errorf("the notice of %s lacks %q", module, word)
			}
		}
	}
}
