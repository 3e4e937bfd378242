package state

import (
	"path/filepath"
	"strings"
)

// Export writes result to path, in the format of its extension, and replaces any file there but the input.
func (s *State) Export(result *Result, path string) {
	s.update(func(now *Snapshot) { now.Exporting, now.Problem = true, "" })
	s.exports.Go(func() {
		notes, err := guard(func() ([]string, error) { return result.Source.Export(path, result.Image) })
		s.update(func(now *Snapshot) {
			now.Exporting = false
			if err != nil {
				now.Problem = "Could not export " + err.Error()
				return
			}
			now.Exported = now.Exported || result == now.Result
			now.Status = strings.Join(append([]string{"Exported " + filepath.Base(path) + "."}, notes...), " ")
		})
	})
}
