//go:build !noheic

package heif

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	_ "unsafe" // for go:linkname

	_ "github.com/gen2brain/heic" // for its WebAssembly
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
)

// libheifWasm is the module's build of libheif and libde265. The module's own Decode cannot be used: it garbles pictures that are
// deep or narrow, refuses grey ones, and frees its buffer before returning it, which overwrites the first pixels.
//
//go:linkname libheifWasm github.com/gen2brain/heic.heifWasm
var libheifWasm []byte

type program struct {
	wazero.Runtime
	code wazero.CompiledModule
}

var libheif = sync.OnceValues(func() (p program, err error) {
	packed, err := gzip.NewReader(bytes.NewReader(libheifWasm))
	if err != nil {
		return p, err
	}
	wasm, err := io.ReadAll(packed)
	if err != nil {
		return p, err
	}
	ctx := context.Background()
	p.Runtime = wazero.NewRuntime(ctx)
	if _, err := wasi_snapshot_preview1.Instantiate(ctx, p.Runtime); err != nil {
		return p, err
	}
	p.code, err = p.CompileModule(ctx, wasm)
	return p, err
})

// decode returns the first size bytes of a file's planes, which lie end to end, or nil. Each call has a memory of its own.
func (p program) decode(file []byte, size int) []byte {
	ctx := context.Background()
	instance, err := p.InstantiateModule(ctx, p.code, wazero.NewModuleConfig().WithName(""))
	if err != nil {
		return nil
	}
	defer instance.Close(ctx)
	call := func(name string, args ...uint64) uint64 {
		if results, err := instance.ExportedFunction(name).Call(ctx, args...); err == nil {
			return results[0]
		}
		return 0
	}
	const resultBytes = 5 * 4 // for the size and the layout, which are known already
	in, out, at := call("malloc", uint64(len(file))), call("malloc", uint64(size)), call("malloc", resultBytes)
	if in == 0 || out == 0 || at == 0 || size >= 1<<31 || !instance.Memory().Write(uint32(in), file) ||
		call("decode", in, uint64(len(file)), 0, at, at+4, at+8, at+12, at+16, out) == 0 {
		return nil
	}
	planes, _ := instance.Memory().Read(uint32(out), uint32(size))
	return planes
}

// builtInHEVC runs libheif as WebAssembly.
func builtInHEVC(c coded) (*frame, error) {
	p, err := libheif()
	if err != nil {
		return nil, fmt.Errorf("the HEIC decoder does not start: %w", err)
	}
	// libheif works in 4:4:4, and rounds to 8 bits on its way back to the chroma format of the configuration.
	const chromaFormat, narrowest, alignment = 16, 64, 16
	config, f := slices.Clone(c.config), c.format
	if config[chromaFormat] |= 3; f.planes() > 1 {
		f.span = spans[3]
	}
	stride := (max(c.cols, narrowest)*c.sampleBytes() + alignment - 1) / alignment * alignment
	raw := p.decode(singleItemFile("heic", "hvc1", c.data, box{"hvcC", config}, extents(c.cols, c.rows)), 3*c.rows*stride)
	if raw == nil {
		return nil, errUndecodable
	}
	m := newFrame(f)
	for plane := range f.planes() {
		if m.setPlane(plane, raw[plane*c.rows*stride:], stride); plane > 0 && c.span == spans[1] && min(c.cols, c.rows) >= 4 {
			m.extrapolateBorder(m.samples[plane])
		}
	}
	return m, nil
}

// extrapolateBorder replaces the outermost chroma, which libheif 1.18 takes from the wrong places, and which would show every tile.
// It solves the bilinear interpolation of the next two pixels for the sample at the border.
func (m *frame) extrapolateBorder(chroma []uint16) {
	extrapolate := func(at, inwards int) {
		chroma[at] = uint16(min(max((3*int(chroma[at+inwards])-int(chroma[at+2*inwards]))/2, 0), 1<<m.depth-1))
	}
	for col := range m.cols {
		extrapolate(col, m.cols)
		extrapolate((m.rows-1)*m.cols+col, -m.cols)
	}
	for row := range m.rows {
		extrapolate(row*m.cols, 1)
		extrapolate((row+1)*m.cols-1, -1)
	}
}
