package gimp

import (
	"errors"
	"fmt"
	"image"
	"os"

	"golang.org/x/sys/unix"
)

// tiles is how pixels travel: one tile at a time, through shared memory unless GIMP was started without that.
type tiles struct {
	*wire
	size   image.Point
	shared []byte
}

// attach maps the memory, which is POSIX's or System V's according to how GIMP was built.
func attach(id int, size image.Point) ([]byte, error) {
	if id == -1 {
		return nil, nil
	}
	file, err := os.OpenFile(fmt.Sprintf("/dev/shm/gimp-shm-%d", id), os.O_RDWR, 0)
	if err != nil {
		return unix.SysvShmAttach(id, 0, 0)
	}
	defer file.Close()
	const largestPixel = 32
	return unix.Mmap(int(file.Fd()), 0, size.X*size.Y*largestPixel, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
}

// part is the pixels of a rectangle of a drawable.
type part struct {
	image.Rectangle
	pixelSize int
	pixels    []byte
}

// paste copies where the two overlap.
func (p part) paste(from part) {
	at := func(p part, x, y int) int { return ((y-p.Min.Y)*p.Dx() + x - p.Min.X) * p.pixelSize }
	both := p.Intersect(from.Rectangle)
	for y := both.Min.Y; y < both.Max.Y; y++ {
		copy(p.pixels[at(p, both.Min.X, y):at(p, both.Max.X, y)], from.pixels[at(from, both.Min.X, y):])
	}
}

// each visits the tiles under p, of a drawable of this size, with their numbers.
func (t tiles) each(p part, size image.Point, visit func(number int, tile part)) {
	across := (size.X + t.size.X - 1) / t.size.X
	for row := p.Min.Y / t.size.Y; row*t.size.Y < p.Max.Y; row++ {
		for col := p.Min.X / t.size.X; col*t.size.X < p.Max.X && t.err == nil; col++ {
			corner := image.Pt(col*t.size.X, row*t.size.Y)
			r := image.Rectangle{corner, corner.Add(t.size)}.Intersect(image.Rectangle{Max: size})
			visit(row*across+col, part{r, p.pixelSize, make([]byte, r.Dx()*r.Dy()*p.pixelSize)})
		}
	}
}

// request asks for a tile, and returns the length of its pixels and whether they are in the shared memory.
func (t tiles) request(drawable, number int) (length int, shared bool) {
	t.send(tileRequest, drawable, number, 0)
	t.expect(tileData)
	t.bytes(3 * 4) // the request again
	return t.int() * t.int() * t.int(), t.int() != 0
}

func (t tiles) read(drawable int, size image.Point, into part) {
	t.each(into, size, func(number int, tile part) {
		length, shared := t.request(drawable, number)
		if length != len(tile.pixels) && t.err == nil {
			t.err = errors.New("GIMP sent a tile of another size")
		}
		if shared {
			copy(tile.pixels, t.shared)
		} else {
			copy(tile.pixels, t.bytes(length))
		}
		t.send(tileReceipt)
		into.paste(tile)
	})
}

// write fills the drawable's shadow, which GIMP then merges through the selection.
func (t tiles) write(drawable int, size image.Point, from part) {
	const toWrite, shadow = -1, 1
	t.each(from, size, func(number int, tile part) {
		tile.paste(from)
		header := []any{tileData, drawable, number, shadow, tile.pixelSize, tile.Dx(), tile.Dy()}
		if _, shared := t.request(toWrite, 0); shared {
			copy(t.shared, tile.pixels)
			t.send(append(header, 1)...)
		} else {
			t.send(append(header, 0, tile.pixels)...)
		}
		t.expect(tileReceipt)
	})
}
