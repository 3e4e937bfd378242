package imageio_test

import (
	"encoding/binary"
	"hash/crc32"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	imageio "resolvent/io"
)

func TestRefusalsNameTheFileAndTheCause(t *testing.T) {
	huge := bytesOf(t, save(t, "a.png", &imageio.File{Grid: ramp(1, 1, 4, 4)}))
	binary.BigEndian.PutUint32(huge[16:], 200_000)
	binary.BigEndian.PutUint32(huge[20:], 200_000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	for name, c := range map[string]struct {
		content []byte
		cause   string
	}{
		"empty.png":   {nil, "empty"},
		"words.png":   {[]byte("not a picture"), "not in a supported format"},
		"huge.png":    {huge, "limit"},
		"big.tif":     {[]byte("II+\x00\x08\x00\x00\x00"), "cut short"},
		"alone.cfl":   {make([]byte, 8), "alone.hdr is missing"},
		"huge.npy":    {npy("<f4", "False", "4000000000, 4000000000", []float32{1}), "cut short"},
		"nothing.npy": {npy("<f4", "False", "0, 3", []float32{}), "holds nothing"},
		"objects.npy": {npy("|O", "False", "1, 1", []float64{1}), "not supported"},
		"range.npy":   {npy("<f8", "False", "1, 1", []float64{1e300}), "single precision"},
		"five.npy":    {npy("<f4", "False", "2, 2, 2, 2, 2", make([]float32, 32)), "--axes"},
		"scan.dcm":    {append(make([]byte, 128), "DICM"...), "DICOM"},
		"scan.nii":    {bytesOf(t, save(t, "a.nii", &imageio.File{Grid: ramp(1, 1, 4, 4)})), "finished images"},
		"scan.gz":     {[]byte("\x1f\x8b\x08\x00"), "unpack it"},
		"pointer.h5":  {[]byte("version https://git-lfs.github.com/spec/v1\nsize 12\n"), "Git LFS"},
		"ragged.txt":  {[]byte("1 2\n3\n"), "line 2"},
		"word.csv":    {[]byte("1,2\n3,x\n"), `"x" is not a number`},
	} {
		path := put(t, name, c.content)
		_, err := imageio.Read(path, imageio.Options{})
		assertError(t, err, path, c.cause)
	}
	folder := t.TempDir()
	for path, cause := range map[string]string{folder: "folder", filepath.Join(folder, "gone.png"): "file"} {
		_, err := imageio.Read(path, imageio.Options{})
		assertError(t, err, path, cause)
	}
}

func TestWrongOptions(t *testing.T) {
	stack := &imageio.File{Grid: ramp(2, 1, 5, 6)}
	array, picture := save(t, "a.npy", stack), save(t, "a.tif", stack)
	for _, c := range []struct {
		path, cause string
		options     imageio.Options
	}{
		{array, "not one of row", imageio.Options{Axes: "x,y"}},
		{array, "one row, one col", imageio.Options{Axes: "row,row,col"}},
		{array, "names 2 axes", imageio.Options{Axes: "row,col"}},
		{array, "negative", imageio.Options{Slice: new(-1)}},
		{array, "no slice 2", imageio.Options{Slice: new(2)}},
		{picture, "no slice 2", imageio.Options{Slice: new(2)}},
		{picture, "1 of its 2 pages", imageio.Options{Axes: "row,col"}},
	} {
		_, err := imageio.Read(c.path, c.options)
		assertError(t, err, c.path, c.cause)
	}
}

// The values of this array are a hole in the file, which it would take a minute to look through.
func TestTooLargeAnArrayIsRefusedUnread(t *testing.T) {
	header := npyHeader("'<c8'", "False", "4096, 16, 128, 128")
	path := put(t, "a.npy", header)
	if runtime.GOOS == "windows" || os.Truncate(path, int64(len(header))+8<<30) != nil {
		t.Skip("the file system has no holes")
	}
	_, err := imageio.Read(path, imageio.Options{Domain: "auto"})
	assertError(t, err, path, "limit of 1073741824: read one frame with --slice")
	one, err := imageio.Read(path, imageio.Options{Axes: "slice,coil,row,col", Slice: new(4000)})
	if must(t, err); shape(one.Grid) != [4]int{1, 16, 128, 128} {
		t.Errorf("one slice is %v", shape(one.Grid))
	}
}

// Whatever is cut off or changed, the outcome is a sound grid or an error with the file's name.
func TestDamageAtEveryByte(t *testing.T) {
	for _, name := range []string{"a.png", "a.jpg", "a.tif", "a.npy"} {
		t.Run(name, func(t *testing.T) {
			path := save(t, name, &imageio.File{Grid: ramp(1, 3, 5, 6), Depth: 8})
			whole := bytesOf(t, path)
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			must(t, err)
			defer file.Close()
			read := func() (ok bool) {
				got, err := imageio.Read(path, imageio.Options{})
				if err != nil {
					assertError(t, err, path, "")
					return false
				}
				must(t, got.Grid.Check())
				return true
			}
			for at, b := range whole {
				for _, changed := range []byte{0, 0xff, b ^ 1, b} {
					_, err := file.WriteAt([]byte{changed}, int64(at))
					must(t, err)
					read()
				}
			}
			for length := len(whole) - 1; length >= 0; length-- {
				must(t, file.Truncate(int64(length)))
				if read() && length < len(whole)/2 {
					t.Fatalf("%d of %d bytes passed for a whole file", length, len(whole))
				}
			}
		})
	}
}
