//go:build race

package fft

const race = true
