package heif

import (
	"fmt"
	"image"
	"sync"
	"sync/atomic"
	"time"

	"resolvent/io/internal/reading"
)

// tiling is how a picture is stored: as a grid of coded tiles, as phones do, or as a single one.
type tiling struct {
	size, tile image.Point
	across     int
	tiles      []*item
}

func tilingOf(it *item) (t tiling, err error) {
	t = tiling{size: image.Pt(it.size()), across: 1, tiles: []*item{it}}
	down := 1
	if it.kind == "grid" {
		const longest = 12
		data, err := it.read(longest)
		if err != nil {
			return t, err
		}
		b := bits{data: data}
		b.skip(15)
		wide := b.flag()
		down, t.across = b.uint(8)+1, b.uint(8)+1
		t.size, t.tiles = image.Pt(b.field(wide), b.field(wide)), it.to["dimg"]
	}
	if err := reading.CheckSize(t.size.Y, t.size.X, 4); err != nil {
		return t, err
	}
	if len(t.tiles) != down*t.across {
		return t, reading.ErrDamaged
	}
	t.tile = image.Pt(t.tiles[0].size())
	for _, tile := range t.tiles {
		if _, known := codecs[tile.kind]; !known {
			return t, unsupported(fmt.Sprintf("its picture is stored as %q", tile.kind))
		}
		if image.Pt(tile.size()) != t.tile {
			return t, reading.ErrDamaged
		}
	}
	if t.tile.X < 1 || t.tile.Y < 1 || (t.size.X-1)/t.tile.X != t.across-1 || (t.size.Y-1)/t.tile.Y != down-1 {
		return t, fmt.Errorf("%w: its tiles do not make up %d × %d pixels", reading.ErrDamaged, t.size.X, t.size.Y)
	}
	return t, reading.CheckSize(down*t.tile.Y, t.across*t.tile.X, 4)
}

// reader decodes the pictures of one file.
type reader struct {
	src    reading.Source
	choose func(codec) decoder
}

// decode returns the picture of an item, and reports progress from the fraction from to the fraction to.
func (r reader) decode(it *item, from, to float64) (*frame, error) {
	t, err := tilingOf(it)
	if err != nil {
		return nil, err
	}
	var (
		whole  *frame
		first  sync.Once
		done   atomic.Int32
		failed atomic.Bool
	)
	defer failed.Store(true) // after a cancellation, no further tile is begun
	decodeTile := func(i int) error {
		tile, err := r.decodeTile(t.tiles[i], it)
		if err != nil {
			return err
		}
		f := tile.format
		f.cols, f.rows = t.size.X, t.size.Y
		first.Do(func() {
			whole = newFrame(f)
			whole.coded = tile.coded
		})
		if f != whole.format {
			return fmt.Errorf("%w: its tiles are not coded alike", reading.ErrDamaged)
		}
		if len(t.tiles) > 1 && (tile.cols != t.tile.X || tile.rows != t.tile.Y) {
			padded := tile
			f.cols, f.rows = t.tile.X, t.tile.Y
			tile = newFrame(f)
			tile.paste(padded, image.Point{})
		}
		whole.paste(tile, image.Pt(i%t.across*t.tile.X, i/t.across*t.tile.Y))
		done.Add(1)
		return nil
	}
	result := make(chan error, 1)
	go func() {
		result <- reading.Each(len(t.tiles), func(i int) (err error) {
			if !failed.Load() {
				if err = decodeTile(i); err != nil {
					failed.Store(true)
				}
			}
			return err
		})
	}()

	// A decoder reports no progress while it starts, nor within a tile. That share of the work is estimated from the time.
	const tick, halfway, startingShare = 100 * time.Millisecond, 4 * time.Second, 0.3
	timedShare := max(startingShare, 1/float64(len(t.tiles)))
	for start := time.Now(); ; {
		elapsed := time.Since(start).Seconds()
		fraction := timedShare*elapsed/(elapsed+halfway.Seconds()) + (1-timedShare)*float64(done.Load())/float64(len(t.tiles))
		if err := r.src.Monitor.Reach(from+fraction*(to-from), "decoding"); err != nil {
			return nil, err
		}
		select {
		case err := <-result:
			return whole, err
		case <-time.After(tick):
		}
	}
}

// decodeTile takes the description of the colours from the whole picture, else from the tile, else from its coded data.
func (r reader) decodeTile(tile, whole *item) (*frame, error) {
	codec := codecs[tile.kind]
	c, err := codec.load(tile, r.src.Size)
	if err != nil {
		return nil, err
	}
	if b := (bits{data: colourProperty("nclx", whole, tile)}); b.more() {
		c.Primaries, c.Curve, c.Matrix, c.FullRange = b.uint(16), b.uint(16), b.uint(16), b.flag()
	}
	m, err := r.choose(codec)(c)
	if err == nil {
		m.coded = c.format
	}
	return m, err
}
