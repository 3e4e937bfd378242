//go:build noheic

package heif

import "errors"

func builtInHEVC(coded) (*frame, error) {
	return nil, errors.New("it is a HEIC picture, for which this build has no decoder: export a 16-bit TIFF from a program that opens it")
}
