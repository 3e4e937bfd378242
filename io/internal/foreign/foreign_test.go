package foreign

import (
	"strings"
	"testing"

	"resolvent/io/internal/sample"
)

func TestRefusalsSayWhatTheFileIs(t *testing.T) {
	for head, what := range map[string]string{
		"\x00\x00\x00\x18ftypisom\x00\x00\x00\x00isommp42": "video",
		"\x00\x00\x00\x18ftypcrx \x00\x00\x00\x01":         "camera raw",
		"FUJIFILMCCD-RAW 0201":                             "camera raw",
	} {
		if err := Refuse(sample.Source(t, []byte(head))); err == nil || !strings.Contains(err.Error(), what) || !strings.Contains(err.Error(), "16-bit TIFF") {
			t.Errorf("got %v, want %s and the way out", err, what)
		}
	}
	if err := Refuse(sample.Source(t, []byte("a heic title\n1 2"))); err != nil {
		t.Error(err)
	}
}
