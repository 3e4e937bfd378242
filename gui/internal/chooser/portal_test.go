//go:build !windows && !darwin

package chooser

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/godbus/dbus/v5"
)

// startBus gives the test a session bus of its own, on which nothing starts by itself.
func startBus(t *testing.T) {
	t.Helper()
	folder := t.TempDir()
	config := filepath.Join(folder, "bus.conf")
	const policy = `<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>`
	if err := os.WriteFile(config, []byte("<busconfig><listen>unix:tmpdir="+os.TempDir()+"</listen>"+policy+"</busconfig>"), 0o600); err != nil {
		t.Fatal(err)
	}
	daemon := exec.CommandContext(t.Context(), "dbus-daemon", "--nofork", "--print-address", "--config-file", config)
	daemon.Cancel = func() error { return daemon.Process.Signal(os.Interrupt) } // so that it removes its socket
	out, err := daemon.StdoutPipe()
	if err == nil {
		err = daemon.Start()
	}
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = daemon.Wait() })
	lines := bufio.NewScanner(out)
	lines.Scan()
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", lines.Text())
}

// portal answers a request before the call has returned, as a real one may.
type portal struct {
	bus    *dbus.Conn
	asked  chan map[string]dbus.Variant
	answer chan []any // nil leaves the bus
}

func (p *portal) Get(string, string) (dbus.Variant, *dbus.Error) {
	return dbus.MakeVariant(uint32(4)), nil
}

func (p *portal) SaveFile(parent, title string, options map[string]dbus.Variant) (dbus.ObjectPath, *dbus.Error) {
	const handle = portalPath + "/request/1"
	options["parent"], options["title"] = dbus.MakeVariant(parent), dbus.MakeVariant(title)
	p.asked <- options
	var err error
	if answer := <-p.answer; answer == nil {
		_, err = p.bus.ReleaseName(portalName)
	} else {
		err = p.bus.Emit(handle, portalRequest+".Response", answer...)
	}
	if err != nil {
		return "", dbus.MakeFailedError(err)
	}
	return handle, nil
}

func TestThePortalIsUsedWhereThereIsOne(t *testing.T) {
	if startBus(t); Find() != nil {
		t.Fatal("an empty bus has dialogs")
	}
	bus, err := connect()
	if err != nil {
		t.Fatal(err)
	}
	p := &portal{bus, make(chan map[string]dbus.Variant, 1), make(chan []any, 1)}
	for _, name := range []string{fileChooser, "org.freedesktop.DBus.Properties"} {
		if err := bus.Export(p, portalPath, name); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := bus.RequestName(portalName, 0); err != nil {
		t.Fatal(err)
	}
	choose := Find()
	if choose == nil {
		t.Fatal("the portal was not found")
	}

	response := func(status uint32, uris ...string) []any {
		return []any{status, map[string]dbus.Variant{"uris": dbus.MakeVariant(uris)}}
	}
	for _, c := range []struct {
		answer []any
		want   []string
		fails  bool
	}{
		{response(0, "file:///a+b/%C3%A9%20%231.png"), []string{"/a+b/é #1.png"}, false},
		{response(1), nil, false}, {response(2), nil, false}, {response(0, "sftp://elsewhere/a.png"), nil, true}, {nil, nil, true},
	} {
		p.answer <- c.answer
		got, err := choose(Request{Kind: Save, Title: "Export", Folder: "/a", Name: "b.png", Extensions: []string{".png"}, X11Window: 255})
		if !slices.Equal(got, c.want) || (err != nil) != c.fails {
			t.Errorf("%v gave %q and %v", c.answer, got, err)
		}
		asked := <-p.asked
		if folder, _ := asked["current_folder"].Value().([]byte); string(folder) != "/a\x00" || asked["parent"].Value() != "x11:ff" || asked["current_name"].Value() != "b.png" {
			t.Errorf("the portal was asked %v", asked)
		}
	}
	if signature := dbus.SignatureOf(options(Request{})["filters"]).String(); signature != "a(sa(us))" {
		t.Errorf("the filters are sent as %s", signature)
	}
}
