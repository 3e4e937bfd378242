package xtest

import (
	"io"
	"testing"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
)

// conn is a client of the X server, such as a file manager. Any error fails the test.
type conn struct {
	*xgb.Conn
	t      testing.TB
	window xproto.Window // our own, which is never shown
}

func dial(t testing.TB, display string) *conn {
	xgb.Logger.SetOutput(io.Discard) // it remarks on the lack of a cookie, which Xvfb does not ask for
	x, err := xgb.NewConnDisplay(":" + display)
	c := &conn{Conn: x, t: t}
	c.check(err)
	t.Cleanup(x.Close)
	c.window, err = xproto.NewWindowId(x)
	c.check(err)
	c.check(xproto.CreateWindowChecked(x, 0, c.window, xproto.Setup(x).DefaultScreen(x).Root, 0, 0, 1, 1, 0, xproto.WindowClassInputOnly, 0, 0, nil).Check())
	return c
}

func (c *conn) atom(name string) xproto.Atom {
	reply, err := xproto.InternAtom(c.Conn, false, uint16(len(name)), name).Reply()
	c.check(err)
	return reply.Atom
}

// send returns once the server has the event, which is then ahead of any later key.
func (c *conn) send(window xproto.Window, event xgb.Event) {
	c.check(xproto.SendEventChecked(c.Conn, false, window, 0, string(event.Bytes())).Check())
}

func (c *conn) message(window xproto.Window, kind string, data [5]uint32) {
	c.send(window, xproto.ClientMessageEvent{Format: 32, Window: window, Type: c.atom(kind), Data: xproto.ClientMessageDataUnionData32New(data[:])})
}

// await returns the next event of a type.
func await[E xgb.Event](c *conn) E {
	for deadline := time.Now().Add(timeout); time.Now().Before(deadline); {
		event, err := c.PollForEvent()
		if c.check(err); event == nil {
			time.Sleep(10 * time.Millisecond)
		} else if wanted, ok := event.(E); ok {
			return wanted
		}
	}
	var none E
	c.t.Fatalf("waited in vain for a %T", none)
	return none
}

// awaitMessage returns the data of the next client message of a kind.
func (c *conn) awaitMessage(kind string) []uint32 {
	for {
		if message := await[xproto.ClientMessageEvent](c); message.Type == c.atom(kind) {
			return message.Data.Data32
		}
	}
}

func (c *conn) check(err error) {
	if err != nil {
		c.t.Fatal("talking to the X server: ", err)
	}
}
