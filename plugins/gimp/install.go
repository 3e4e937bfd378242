package gimp

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

//go:embed resolvent.py
var python string

// Folders returns the plug-ins folders of the versions of GIMP that this user has started, and that the plug-in runs in.
func Folders() (folders []string) {
	settings, err := os.UserConfigDir()
	if err != nil {
		return nil
	}
	versions, _ := os.ReadDir(filepath.Join(settings, "GIMP"))
	for _, version := range versions {
		if name := version.Name(); strings.HasPrefix(name, "3.") || name == "2.10" && runtime.GOOS == "linux" {
			folders = append(folders, filepath.Join(settings, "GIMP", name, "plug-ins"))
		}
	}
	return folders
}

// File returns the name within a plug-ins folder, and the content, of a plug-in that starts program.
// The folder is GIMP 2.10's if its parent has that name.
func File(folder, program string) (name string, content []byte) {
	if filepath.Base(filepath.Dir(folder)) == "2.10" {
		return "resolvent/resolvent", fmt.Appendf(nil, "#!/bin/sh\nexec '%s' %s \"$@\"\n", strings.ReplaceAll(program, "'", `'\''`), Command)
	}
	literal, _ := json.Marshal(program) // which Python reads alike
	return "resolvent/resolvent.py", []byte(strings.Replace(python, `"@PROGRAM@"`, string(literal), 1))
}
