package heif

import (
	"errors"
	"fmt"

	"resolvent/io/internal/reading"
)

// mostPadding bounds the pixels by which an encoder may round a side up, to fill its blocks.
const mostPadding = 256

var errUndecodable = fmt.Errorf("%w: its pixels cannot be decoded", reading.ErrDamaged)

// coded is a compressed picture whose size has been checked.
type coded struct {
	format
	config, data []byte
}

type decoder func(coded) (*frame, error)

type codec struct {
	config  string // the property that configures it
	headers func(config, data []byte) ([]format, error)
	system  func() decoder // nil if the system has none
	builtIn decoder
}

// codecs are by the kind of item.
var codecs = map[string]codec{
	"hvc1": {"hvcC", hevcHeaders, systemHEVC, builtInHEVC},
	"av01": {"av1C", av1Headers, systemAV1, builtInAV1},
}

// load reads an item. A decoder allocates by the headers within the data, so they must agree with the size that the item declares.
func (c codec) load(it *item, limit int64) (coded, error) {
	data, err := it.read(limit)
	if err != nil {
		return coded{}, err
	}
	config := find(it.properties, c.config)
	formats, err := c.headers(config, data)
	if err != nil || len(formats) == 0 {
		return coded{}, errUndecodable
	}
	cols, rows := it.size()
	for _, f := range formats {
		if f != formats[0] || min(f.cols-cols, f.rows-rows) < 0 || max(f.cols-cols, f.rows-rows) > mostPadding {
			return coded{}, fmt.Errorf("%w: it declares %d × %d pixels and holds %d × %d", reading.ErrDamaged, cols, rows, f.cols, f.rows)
		}
	}
	return coded{formats[0], config, data}, nil
}

func unsupported(cause string) error {
	return errors.New(cause + ", which is not supported: export a 16-bit TIFF from a program that opens it")
}
