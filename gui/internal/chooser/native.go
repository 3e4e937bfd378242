//go:build windows || darwin

package chooser

import (
	"errors"
	"strings"

	"github.com/sqweek/dialog"
)

// Find returns the system's dialogs, which take one file at a time.
func Find() Chooser { return choose }

func choose(r Request) ([]string, error) {
	var extensions []string
	for _, extension := range r.Extensions {
		extensions = append(extensions, strings.TrimPrefix(extension, "."))
	}
	file := dialog.File().Title(r.Title).SetStartDir(r.Folder).SetStartFile(r.Name).Filter("Supported files", extensions...)
	show := file.Load
	switch r.Kind {
	case Save:
		show = file.Save
	case Folder:
		show = dialog.Directory().Title(r.Title).SetStartDir(r.Folder).Browse
	}
	switch path, err := show(); {
	case errors.Is(err, dialog.ErrCancelled):
		return nil, nil
	case err != nil:
		return nil, err
	default:
		return []string{path}, nil
	}
}
