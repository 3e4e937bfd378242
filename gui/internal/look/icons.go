package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// FlipIcon is two triangles, mirrored about a line.
var FlipIcon = theme.NewThemedResource(fyne.NewStaticResource("flip.svg", []byte(
	`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="M9 6v12H2zM15 6l7 12h-7zM11.25 3h1.5v18h-1.5z"/></svg>`)))
