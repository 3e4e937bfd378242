//go:build (linux || darwin) && (amd64 || arm64) && (cgo || darwin || !nodynamic)

package heif

import (
	"runtime"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

// bind loads the newest of a library's versions that the system has, and points each of functions to the symbol of its name.
func bind(library string, versions []string, functions map[string]any) bool {
	for _, version := range versions {
		paths := []string{library + ".so." + version}
		if name := library + "." + version + ".dylib"; runtime.GOOS == "darwin" {
			paths = []string{"/opt/homebrew/lib/" + name, "/usr/local/lib/" + name}
		}
		for _, path := range paths {
			handle, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
			if err != nil {
				continue
			}
			for name, function := range functions {
				symbol, err := purego.Dlsym(handle, name)
				if err != nil {
					return false
				}
				purego.RegisterFunc(function, symbol)
			}
			return true
		}
	}
	return false
}

// systemHEVC decodes with libde265.
var systemHEVC = sync.OnceValue(func() decoder {
	var (
		open                      func() uintptr
		push                      func(context uintptr, unit []byte, length int32, time int64, user uintptr) int32
		free, flush, warning      func(context uintptr) int32
		decode                    func(context uintptr, more *int32) int32
		picture                   func(context uintptr) uintptr
		width, height, sampleBits func(picture uintptr, plane int32) int32
		samples                   func(picture uintptr, plane int32, stride *int32) *byte
	)
	if !bind("libde265", []string{"0"}, map[string]any{
		"de265_new_decoder": &open, "de265_push_NAL": &push, "de265_free_decoder": &free, "de265_flush_data": &flush,
		"de265_get_warning": &warning, "de265_decode": &decode, "de265_peek_next_picture": &picture, "de265_get_image_width": &width,
		"de265_get_image_height": &height, "de265_get_bits_per_pixel": &sampleBits, "de265_get_image_plane": &samples,
	}) {
		return nil
	}
	return func(c coded) (*frame, error) {
		units, err := hevcUnits(c.config, c.data)
		if err != nil {
			return nil, err
		}
		context := open()
		if context == 0 {
			return nil, errUndecodable
		}
		defer free(context)
		for _, unit := range units {
			push(context, unit, int32(len(unit)), 0, 0)
		}
		flush(context)
		for more := int32(1); more != 0 && picture(context) == 0; {
			if decode(context, &more) != 0 {
				return nil, errUndecodable
			}
		}
		decoded := picture(context)
		if decoded == 0 || warning(context) != 0 { // it conceals damage, and only warns
			return nil, errUndecodable
		}
		m := newFrame(c.format)
		for plane := range int32(c.planes()) {
			var stride int32
			cols, rows := c.planeSize(int(plane))
			first := samples(decoded, plane, &stride)
			if first == nil || int(width(decoded, plane)) != cols || int(height(decoded, plane)) != rows || int(sampleBits(decoded, plane)) != c.depth {
				return nil, errUndecodable
			}
			m.setPlane(int(plane), unsafe.Slice(first, (rows-1)*int(stride)+cols*c.sampleBytes()), int(stride))
		}
		return m, nil
	}
})

// opaque is room for a structure of dav1d's, or for the rest of one, whose size depends on the version.
type opaque [128]uint64

// dav1dPicture begins alike in all versions that are bound.
type dav1dPicture struct {
	_                         [2]uintptr
	planes                    [3]*byte
	strides                   [2]int
	cols, rows, layout, depth int32
	_                         opaque
}

// dav1dSettings likewise.
type dav1dSettings struct {
	threads, frameDelay, _, _, allLayers int32
	_                                    opaque
}

// systemAV1 decodes with dav1d 1.0 or later.
var systemAV1 = sync.OnceValue(func() decoder {
	var (
		defaults func(*dav1dSettings)
		open     func(context *uintptr, settings *dav1dSettings) int32
		create   func(data *opaque, length int) *byte
		send     func(context uintptr, data *opaque) int32
		receive  func(context uintptr, picture *dav1dPicture) int32
		freeData func(*opaque)
		release  func(*dav1dPicture)
		free     func(context *uintptr)
	)
	if !bind("libdav1d", []string{"7", "6"}, map[string]any{
		"dav1d_default_settings": &defaults, "dav1d_open": &open, "dav1d_data_create": &create, "dav1d_send_data": &send,
		"dav1d_get_picture": &receive, "dav1d_data_unref": &freeData, "dav1d_picture_unref": &release, "dav1d_close": &free,
	}) {
		return nil
	}
	return func(c coded) (*frame, error) {
		var (
			settings dav1dSettings
			context  uintptr
			data     opaque
			decoded  dav1dPicture
		)
		defaults(&settings)
		settings.threads, settings.frameDelay, settings.allLayers = int32(min(runtime.GOMAXPROCS(0), 8)), 1, 0
		if open(&context, &settings) != 0 {
			return nil, errUndecodable
		}
		defer free(&context)
		buffer := create(&data, len(c.data))
		if buffer == nil {
			return nil, errUndecodable
		}
		defer freeData(&data)
		copy(unsafe.Slice(buffer, len(c.data)), c.data)
		if send(context, &data) != 0 || receive(context, &decoded) != 0 {
			return nil, errUndecodable
		}
		defer release(&decoded)
		if (format{int(decoded.cols), int(decoded.rows), int(decoded.depth), spans[decoded.layout&3], c.CICP}) != c.format {
			return nil, errUndecodable
		}
		m := newFrame(c.format)
		for plane := range c.planes() {
			_, rows := c.planeSize(plane)
			stride := decoded.strides[min(plane, 1)]
			m.setPlane(plane, unsafe.Slice(decoded.planes[plane], rows*stride), stride)
		}
		return m, nil
	}
})
