package gimp

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// The messages of GIMP 2.10's protocol.
const (
	quit             = 0
	configuration    = 1
	tileRequest      = 2
	tileReceipt      = 3
	tileData         = 4
	procedureCall    = 5
	procedureReturn  = 6
	procedureInstall = 9
)

// The types of its values.
const (
	intType      = 0
	floatType    = 3
	stringType   = 4
	itemType     = 11
	displayType  = 12
	imageType    = 13
	drawableType = 16
	statusType   = 21
)

// How a procedure can end.
const (
	failed    = 0
	succeeded = 3
	cancelled = 4
)

// value is an argument or a result of a procedure.
type value struct {
	kind   int
	number int
	real   float64
	text   string
}

func integer(n int) value { return value{kind: intType, number: n} }
func text(s string) value { return value{kind: stringType, text: s} }

// wire is the pair of pipes to GIMP. After an error it does nothing and reads zeros, so that a caller checks once.
type wire struct {
	in  *bufio.Reader
	out io.Writer
	err error
}

func encode(out []byte, fields ...any) []byte {
	for _, field := range fields {
		switch f := field.(type) {
		case int:
			out = binary.BigEndian.AppendUint32(out, uint32(f))
		case string:
			out = append(append(encode(out, len(f)+1), f...), 0)
		case []byte:
			out = append(out, f...)
		case []value:
			out = encode(out, len(f))
			for _, v := range f {
				switch out = encode(out, v.kind); v.kind {
				case floatType:
					out = binary.BigEndian.AppendUint64(out, math.Float64bits(v.real))
				case stringType:
					out = encode(out, v.text)
				default:
					out = encode(out, v.number)
				}
			}
		}
	}
	return out
}

func (w *wire) send(fields ...any) {
	if w.err == nil {
		_, w.err = w.out.Write(encode(nil, fields...))
	}
}

func (w *wire) bytes(n int) []byte {
	const longest = 1 << 24
	if n < 0 || n > longest {
		n, w.err = 0, cmp.Or(w.err, errors.New("GIMP's message is not understood"))
	}
	data := make([]byte, n)
	if w.err == nil {
		_, w.err = io.ReadFull(w.in, data)
	}
	return data
}

func (w *wire) int() int { return int(int32(binary.BigEndian.Uint32(w.bytes(4)))) }

func (w *wire) string() string { return strings.TrimSuffix(string(w.bytes(w.int())), "\x00") }

func (w *wire) expect(message int) {
	if got := w.int(); got != message && w.err == nil {
		w.err = fmt.Errorf("GIMP sent message %d in place of %d", got, message)
	}
}

// values reads those types that the procedures here take and return.
func (w *wire) values() (list []value) {
	for n := w.int(); n > 0 && w.err == nil; n-- {
		v := value{kind: w.int()}
		if v.kind == stringType {
			v.text = w.string()
		} else {
			v.number = w.int()
		}
		list = append(list, v)
	}
	return list
}

// skipTo reads up to the call of one of the procedures. Messages carry no length, and the configuration that comes first
// has grown with the releases of 2.10.
func (w *wire) skipTo(list []procedure) (p procedure) {
	for seen := []byte{}; w.err == nil; seen = append(seen, w.bytes(1)...) {
		for _, p := range list {
			if bytes.HasSuffix(seen, encode(nil, procedureCall, p.name)) {
				return p
			}
		}
	}
	return p
}

// call runs a procedure of GIMP's, and returns so many results.
func (w *wire) call(results int, name string, args ...value) []value {
	w.send(procedureCall, name, args)
	w.expect(procedureReturn)
	w.string()
	list := w.values()
	if w.err == nil && (len(list) <= results || list[0].number != succeeded) {
		w.err = fmt.Errorf("GIMP refused %s", name)
	}
	if w.err != nil {
		return make([]value, results)
	}
	return list[1:]
}
