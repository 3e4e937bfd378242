//go:build !purego

package vec

import "golang.org/x/sys/cpu"

func init() { Assembly = cpu.X86.HasAVX2 && cpu.X86.HasFMA }
