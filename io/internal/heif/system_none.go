//go:build !((linux || darwin) && (amd64 || arm64) && (cgo || darwin || !nodynamic))

package heif

func systemHEVC() decoder { return nil }

func systemAV1() decoder { return nil }
