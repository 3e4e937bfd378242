package xtest

import "net/url"

// Drop drags a file onto the window, as a file manager does in version 5 of the XDND protocol.
func (p *Program) Drop(path string) {
	p.t.Helper()
	const version, now = 5, 0
	c, target := p.display.conn, p.window()
	var (
		enter, position, status = c.atom("XdndEnter"), c.atom("XdndPosition"), c.atom("XdndStatus")
		drop, finished          = c.atom("XdndDrop"), c.atom("XdndFinished")
		selection, actionCopy   = c.atom("XdndSelection"), c.atom("XdndActionCopy")
		uriList                 = c.atom("text/uri-list")
	)
	c.request(opSetSelectionOwner, []uint32{c.window, selection, now}, "")
	c.message(target, enter, c.window, version<<24, uriList)
	c.message(target, position, c.window, 0, halves(screenHeight/2, screenWidth/2), now, actionCopy)
	if c.awaitMessage(status)[1]&1 == 0 {
		p.t.Fatal("the window refuses files")
	}

	c.message(target, drop, c.window, 0, now)
	asked := c.await(eventSelectionRequest)
	when, requestor, property := asked[1], asked[3], asked[6]
	list := (&url.URL{Scheme: "file", Path: path}).String() + "\r\n"
	c.request(opChangeProperty, []uint32{requestor, property, uriList, 8, uint32(len(list))}, list) // in items of 8 bits
	c.send(requestor, packet{eventSelectionNotify, when, requestor, selection, uriList, property})
	c.awaitMessage(finished)
}
