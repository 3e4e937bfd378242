//go:build noheic

package notices

// Prominent is empty, as this build holds no code under the LGPL.
const Prominent = ""

const heic = ""
