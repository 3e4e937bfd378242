// Generate writes the notices from the licence files of the modules that the program is built of.
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"resolvent/internal/notices"
)

// heicModule is left out by the tag noheic, and so are its notices.
const heicModule = "github.com/gen2brain/heic"

//go:embed lgpl.txt
var lgpl string

//go:embed within.txt
var withinWasm string

var licenceName = regexp.MustCompile(`(?i)^(.*[-_])?(licen[cs]e|copying|notice|patents|ofl)([-_.].*)?$`)

func main() {
	files, err := generate()
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

type module struct {
	version, root string
	licences      map[string]bool // their paths
}

// generate returns the files by their names.
func generate() (map[string]string, error) {
	modules, err := builtOf()
	if err != nil {
		return nil, err
	}
	files := map[string]string{"heic.txt": titled("libheif and libde265", strings.ReplaceAll(lgpl, "@VERSION@", modules[heicModule].version))}
	for _, path := range slices.Sorted(maps.Keys(modules)) {
		m, name := modules[path], "modules.txt"
		if path == heicModule {
			name = "heic.txt"
		}
		var texts []string
		for _, licence := range slices.Sorted(maps.Keys(m.licences)) {
			text, err := os.ReadFile(licence)
			if err != nil {
				return nil, err
			}
			text = bytes.ToValidUTF8(bytes.ReplaceAll(text, []byte("\r"), nil), nil)
			texts = append(texts, fmt.Sprintf("[%s]\n\n%s", filepath.ToSlash(licence[len(m.root)+1:]), strings.ReplaceAll(string(bytes.TrimSpace(text)), notices.Rule, "\n")))
		}
		if texts == nil {
			return nil, fmt.Errorf("%s has no licence file", path)
		}
		files[name] += titled(strings.TrimSpace(path+" "+m.version), strings.Join(texts, "\n\n"))
	}
	files["modules.txt"] += titled("libyuv, wasi-libc and LLVM", withinWasm)
	return files, nil
}

func titled(title, text string) string {
	return notices.Rule + title + "\n" + notices.Rule + "\n" + strings.TrimSpace(text) + "\n\n"
}

// builtOf returns the modules of the program with its window, on any system, and Go itself.
func builtOf() (map[string]module, error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, err
	}
	goroot := strings.TrimSpace(string(root))
	modules := map[string]module{"Go": {"", goroot, map[string]bool{filepath.Join(goroot, "LICENSE"): true}}}
	for _, system := range []string{"linux", "windows", "darwin"} {
		list := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}", "resolvent")
		list.Env, list.Stderr = append(os.Environ(), "GOOS="+system, "GOARCH=amd64", "CGO_ENABLED=1", "GOFLAGS="), os.Stderr
		out, err := list.Output()
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(out)) {
			fields := strings.Split(strings.TrimSpace(line), "\t")
			if _, known := modules[fields[0]]; !known {
				modules[fields[0]] = module{fields[1], fields[2], map[string]bool{}}
			}
			if err := modules[fields[0]].addLicences(fields[3]); err != nil {
				return nil, err
			}
		}
	}
	return modules, nil
}

// addLicences looks in a package's folder and in those above it. It also looks in those below that are no packages
// themselves, where fonts, C and WebAssembly are kept.
func (m module) addLicences(folder string) error {
	return filepath.WalkDir(m.root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case !entry.IsDir():
			if licenceName.MatchString(entry.Name()) && filepath.Ext(path) != ".go" {
				m.licences[path] = true
			}
		case within(folder, path):
		case !within(path, folder) || strings.HasPrefix(entry.Name(), "test") || entry.Name() == "cmd" || isPackage(path):
			return filepath.SkipDir
		}
		return nil
	})
}

func within(path, folder string) bool {
	return path == folder || strings.HasPrefix(path, folder+string(filepath.Separator))
}

// isPackage does not count the files that only make go mod vendor copy a folder of C.
func isPackage(folder string) bool {
	sources, _ := filepath.Glob(filepath.Join(folder, "*.go"))
	return slices.ContainsFunc(sources, func(path string) bool { return filepath.Base(path) != "dummy.go" })
}
