package array

import (
	"errors"
	"fmt"
	"io"

	"resolvent/io/internal/reading"
)

// MaxRatio is how many times its stored size compressed data may claim to be. Deflate cannot pass 1,032.
const MaxRatio = 1100

// Stream gives random access to compressed data, without holding it: going back starts again from the beginning.
type Stream struct {
	Open func() (io.Reader, error)

	reader io.Reader
	at     int64
}

// ReadAt fills p or fails.
func (s *Stream) ReadAt(p []byte, offset int64) (n int, err error) {
	if s.reader == nil || offset < s.at {
		if s.reader, err = s.Open(); err != nil {
			return 0, s.failed(err)
		}
		s.at = 0
	}
	if _, err = io.CopyN(io.Discard, s.reader, offset-s.at); err == nil {
		n, err = io.ReadFull(s.reader, p)
	}
	s.at = offset + int64(n)
	return n, s.failed(err)
}

// Close frees the decompressor, which the next read makes anew.
func (s *Stream) Close() { s.reader = nil }

// Verify reads on to the end, where the checksum is.
func (s *Stream) Verify() error {
	if s.reader == nil {
		return nil
	}
	_, err := io.Copy(io.Discard, s.reader)
	s.reader = nil
	return s.failed(err)
}

func (s *Stream) failed(err error) error {
	if err == nil {
		return nil
	}
	s.reader = nil
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return reading.ErrDamaged
	}
	return fmt.Errorf("its compressed data are damaged (%w)", err)
}
