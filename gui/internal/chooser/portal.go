//go:build !windows && !darwin

package chooser

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

// The names of the XDG desktop portal. It is called directly, as the library that Fyne brings turns a plus in a path into a space.
const (
	portalName    = "org.freedesktop.portal.Desktop"
	portalPath    = "/org/freedesktop/portal/desktop"
	fileChooser   = "org.freedesktop.portal.FileChooser"
	portalRequest = "org.freedesktop.portal.Request"
	// withFolders is the first version of the interface that can ask for a folder.
	withFolders = 3
)

// Find returns the desktop's dialogs, or nil if it has none. It may take seconds, as the portal starts on demand.
func Find() Chooser {
	bus, err := connect()
	if err != nil {
		return nil
	}
	defer func() { _ = bus.Close() }()
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	var version uint32
	call := bus.Object(portalName, portalPath).CallWithContext(ctx, "org.freedesktop.DBus.Properties.Get", 0, fileChooser, "version")
	if call.Store(&version) != nil || version < withFolders {
		return nil
	}
	return choose
}

func connect() (*dbus.Conn, error) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup()
	if err != nil {
		return nil, err
	}
	if err = bus.Auth(nil); err == nil {
		err = bus.Hello()
	}
	if err != nil {
		return nil, errors.Join(err, bus.Close())
	}
	return bus, nil
}

// choose has a connection to itself, so any response on it is to its request.
func choose(r Request) ([]string, error) {
	bus, err := connect()
	if err != nil {
		return nil, err
	}
	defer func() { _ = bus.Close() }()
	signals := make(chan *dbus.Signal, 8)
	bus.Signal(signals)
	method, parent := ".OpenFile", ""
	if r.Kind == Save {
		method = ".SaveFile"
	}
	if r.X11Window != 0 {
		parent = fmt.Sprintf("x11:%x", r.X11Window)
	}
	if err := errors.Join(
		bus.AddMatchSignal(dbus.WithMatchInterface(portalRequest), dbus.WithMatchMember("Response")),
		bus.AddMatchSignal(dbus.WithMatchMember("NameOwnerChanged"), dbus.WithMatchArg(0, portalName)),
		bus.Object(portalName, portalPath).Call(fileChooser+method, 0, parent, r.Title, options(r)).Err,
	); err != nil {
		return nil, err
	}
	for signal := range signals {
		switch {
		case signal.Name == portalRequest+".Response":
			return paths(signal.Body)
		case strings.HasSuffix(signal.Name, ".NameOwnerChanged") && signal.Body[len(signal.Body)-1] == "":
			return nil, errors.New("the desktop's portal has stopped")
		}
	}
	return nil, errors.New("the session bus has closed")
}

func options(r Request) map[string]any {
	type pattern struct {
		Kind uint32 // 0 is a glob
		Glob string
	}
	type filter struct {
		Name     string
		Patterns []pattern
	}
	o := map[string]any{"accept_label": r.Verb, "current_folder": []byte(r.Folder + "\x00")}
	if r.Kind == Save {
		o["current_name"] = r.Name
	} else {
		o["multiple"], o["directory"] = r.Kind == Files, r.Kind == Folder
	}
	if r.Kind != Folder {
		known := filter{Name: "Supported files"}
		for _, extension := range r.Extensions {
			known.Patterns = append(known.Patterns, pattern{Glob: "*" + extension}, pattern{Glob: "*" + strings.ToUpper(extension)})
		}
		o["filters"] = []filter{known, {"All files", []pattern{{Glob: "*"}}}}
	}
	return o
}

// paths reads a response. Some desktops end a dialog that was closed with status 2, so only 0 is told apart.
func paths(response []any) (chosen []string, err error) {
	var status uint32
	var results map[string]dbus.Variant
	if err := dbus.Store(response, &status, &results); err != nil || status != 0 {
		return nil, err
	}
	uris, _ := results["uris"].Value().([]string)
	for _, uri := range uris {
		parsed, err := url.Parse(uri)
		if err != nil || parsed.Scheme != "file" {
			return nil, fmt.Errorf("%s is not a file on this computer", uri)
		}
		chosen = append(chosen, parsed.Path)
	}
	return chosen, nil
}
