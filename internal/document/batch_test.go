package document

import (
	"path/filepath"
	"strings"
	"testing"

	imageio "resolvent/io"
)

func TestBatchNames(t *testing.T) {
	for _, c := range []struct {
		batch       Batch
		input, want string
	}{
		{Batch{Folder: "out"}, "in/Été #1.v2.JPG", "out/Été #1.v2.JPG"},
		{Batch{Suffix: "-sharp"}, "in/a.WebP", "in/a-sharp.png"},
		{Batch{Folder: "out"}, "a.csv", "out/a.npy"},
		{Batch{Folder: "out", Extension: "tif"}, "a.png", "out/a.tif"},
	} {
		if got, err := c.batch.Plan([]string{c.input}); err != nil || filepath.ToSlash(got[0]) != c.want {
			t.Errorf("got %q and %v, want %s", got, err, c.want)
		}
	}
}

func TestBatchRefusesToLoseAFile(t *testing.T) {
	existing := save(t, "a.png", imageio.File{Grid: row(0)})
	for _, c := range []struct {
		batch  Batch
		inputs []string
		cause  string
	}{
		{Batch{}, []string{existing}, "never replaced"},
		{Batch{Folder: "out"}, []string{"x/a.png", "y/a.bmp"}, "x/a.png and y/a.bmp"},
		{Batch{Folder: "out"}, []string{"É.png", "e\u0301.PNG"}, "two results"},
		{Batch{Folder: "out", Extension: "doc"}, []string{"a.png"}, "must end in"},
	} {
		if _, err := c.batch.Plan(c.inputs); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q: got %v, want %q", c.inputs, err, c.cause)
		}
	}
}
