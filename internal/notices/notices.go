// Package notices holds the licences of the third-party code in the program.
package notices

import (
	_ "embed"
	"strings"
)

//go:generate go run ./generate
//go:embed modules.txt
var modules string

// Rule stands above and below each title.
const Rule = "================================================================================\n"

// Notice is what one work requires to be said.
type Notice struct {
	Title string `json:"title"`
	Text  string `json:"text"`
}

// Text returns all notices. They are those of the window on all three systems, so a build may hold less.
func Text() string { return heic + modules }

// All returns Text in its parts.
func All() (list []Notice) {
	for parts := strings.Split(Text(), Rule)[1:]; len(parts) >= 2; parts = parts[2:] {
		list = append(list, Notice{strings.TrimSpace(parts[0]), strings.Trim(parts[1], "\n")})
	}
	return list
}
