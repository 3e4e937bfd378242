package xtest

import (
	"encoding/binary"
	"io"
	"net"
	"testing"
	"time"
)

// Numbers from the X11 core protocol.
const (
	opCreateWindow      = 1
	opInternAtom        = 16
	opChangeProperty    = 18
	opSetSelectionOwner = 22
	opSendEvent         = 25

	packetError           = 0
	packetReply           = 1
	eventSelectionRequest = 30
	eventSelectionNotify  = 31
	eventClientMessage    = 33

	classInputOnly = 2
)

var order = binary.LittleEndian

// conn speaks the little of X11 that a drag source needs. Any error fails the test.
type conn struct {
	t      testing.TB
	socket net.Conn
	window uint32 // our own, which is never shown
}

// packet is an event, or the start of a reply. Its first word holds its kind.
type packet [8]uint32

func (p packet) kind() byte { return byte(p[0]) & 0x7f } // the top bit marks events that a client sent

func dial(t testing.TB, display string) *conn {
	socket, err := net.Dial("unix", "/tmp/.X11-unix/X"+display)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { socket.Close() })
	c := &conn{t: t, socket: socket}

	c.write([]uint16{'l', 11, 0, 0, 0, 0}) // little-endian, version 11.0, no authorisation
	var head [4]uint16
	c.read(&head)
	setup := make([]byte, 4*int(head[3]))
	c.read(setup)
	if byte(head[0]) != 1 {
		t.Fatalf("the X server refused the connection: %s", setup)
	}
	vendor, formats := int(order.Uint16(setup[16:])), int(setup[21])
	root := order.Uint32(setup[32+padded(vendor)+8*formats:])
	c.window = order.Uint32(setup[4:]) // the first identifier that is ours to use
	c.request(opCreateWindow, []uint32{c.window, root, 0, halves(1, 1), halves(0, classInputOnly), 0, 0}, "")
	return c
}

// atom passes over any events that are waiting.
func (c *conn) atom(name string) uint32 {
	c.request(opInternAtom, []uint32{uint32(len(name))}, name)
	return c.await(packetReply)[2]
}

func (c *conn) request(opcode uint32, words []uint32, text string) {
	tail := make([]byte, padded(len(text)))
	copy(tail, text)
	c.write(halves(opcode, uint32(1+len(words)+len(tail)/4)))
	c.write(words)
	c.write(tail)
}

func (c *conn) send(window uint32, event packet) {
	c.request(opSendEvent, append([]uint32{window, 0}, event[:]...), "")
}

func (c *conn) message(window, kind uint32, data ...uint32) {
	event := packet{eventClientMessage | 32<<8, window, kind} // in items of 32 bits
	copy(event[3:], data)
	c.send(window, event)
}

func (c *conn) await(kind byte) packet {
	for {
		var p packet
		c.read(&p)
		switch p.kind() {
		case kind:
			return p
		case packetError:
			c.t.Fatalf("X error %d in a request with opcode %d", byte(p[0]>>8), byte(p[2]>>16))
		}
	}
}

// awaitMessage returns the data of the next client message of a kind.
func (c *conn) awaitMessage(kind uint32) []uint32 {
	for {
		if p := c.await(eventClientMessage); p[2] == kind {
			return p[3:]
		}
	}
}

func (c *conn) write(data any) { c.check(binary.Write(c.timed(), order, data)) }
func (c *conn) read(data any)  { c.check(binary.Read(c.timed(), order, data)) }

func (c *conn) timed() io.ReadWriter {
	c.check(c.socket.SetDeadline(time.Now().Add(patience)))
	return c.socket
}

func (c *conn) check(err error) {
	if err != nil {
		c.t.Fatal("talking to the X server: ", err)
	}
}

func halves(low, high uint32) uint32 { return low | high<<16 }

func padded(length int) int { return (length + 3) &^ 3 }
