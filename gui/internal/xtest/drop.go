package xtest

import (
	"net/url"

	"github.com/jezek/xgb/xproto"
)

// Drop drags a file onto the window, as a file manager does in version 5 of the XDND protocol.
func (p *Program) Drop(path string) {
	p.t.Helper()
	const version, middle = 5, screenWidth/2<<16 | screenHeight/2
	c, target := p.display.conn, p.window()
	own, selection, uriList := uint32(c.window), c.atom("XdndSelection"), c.atom("text/uri-list")
	c.check(xproto.SetSelectionOwnerChecked(c.Conn, c.window, selection, xproto.TimeCurrentTime).Check())
	c.message(target, "XdndEnter", [5]uint32{own, version << 24, uint32(uriList)})
	c.message(target, "XdndPosition", [5]uint32{own, 0, middle, xproto.TimeCurrentTime, uint32(c.atom("XdndActionCopy"))})
	if c.awaitMessage("XdndStatus")[1]&1 == 0 {
		p.t.Fatal("the window refuses files")
	}

	c.message(target, "XdndDrop", [5]uint32{own})
	asked, list := await[xproto.SelectionRequestEvent](c), (&url.URL{Scheme: "file", Path: path}).String()+"\r\n"
	c.check(xproto.ChangePropertyChecked(c.Conn, xproto.PropModeReplace, asked.Requestor, asked.Property, uriList, 8, uint32(len(list)), []byte(list)).Check())
	c.send(asked.Requestor, xproto.SelectionNotifyEvent{Time: asked.Time, Requestor: asked.Requestor, Selection: selection, Target: uriList, Property: asked.Property})
	c.awaitMessage("XdndFinished")
}
