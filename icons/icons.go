// Package icons holds the program's icon. The PNG is resolvent.svg drawn at 512 × 512.
package icons

import _ "embed" // for the directive below

// PNG is the icon of the window and of packaged builds.
//
//go:embed resolvent.png
var PNG []byte
