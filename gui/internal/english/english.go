// Package english makes Fyne's own dialogs speak the language of our labels. Without it, under LANG=C.UTF-8,
// Fyne logs an error while it is initialised, before every subcommand too.
//
// Go initialises ready packages in the order of their paths. This one comes before text/template,
// which Fyne's lang package waits for, as long as it imports nothing but os.
package english

import "os"

func init() { _ = os.Setenv("LANGUAGE", "en") }
