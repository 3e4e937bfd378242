package gimp

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"

	imageio "resolvent/io"
)

// request is what a host says on the command line.
type request struct {
	mode, format, cols, rows, options string
}

// inWindow is the mode in which the user finds the result. In any other it is automatic.
const inWindow = "window"

// filter reads pixels and writes the deblurred ones, or nothing if the window was closed without saving.
// Messages are lines: those of --progress, and notes. It ends, and leaves no file, as soon as in is closed.
func filter(ctx context.Context, r request, in io.Reader, out, messages io.Writer) error {
	signal.Ignore(syscall.SIGPIPE) // the host may be killed, and the folder must still be removed
	l, err := parseLayout(r.format)
	if err != nil {
		return err
	}
	const longestSide, mostValues = 1 << 19, 1 << 30 // GIMP's limit, and that of files
	cols, _ := strconv.Atoi(r.cols)
	rows, _ := strconv.Atoi(r.rows)
	if min(cols, rows) < 1 || max(cols, rows) > longestSide || cols*rows*l.colours > mostValues {
		return fmt.Errorf("%s × %s pixels cannot be deblurred: select a smaller part", r.cols, r.rows)
	}
	pixels := make([]byte, cols*rows*l.pixelSize())
	if _, err := io.ReadFull(in, pixels); err != nil {
		return fmt.Errorf("the layer did not arrive: %w", err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, in)
		cancel()
	}()

	folder, err := os.MkdirTemp("", "resolvent")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	layer, result := filepath.Join(folder, "Layer.tif"), filepath.Join(folder, "Result.tif")
	if _, err := imageio.Write(layer, l.file(pixels, cols, rows)); err != nil {
		return err
	}
	args := []string{"deblur", layer, "-o", result, "--progress"}
	if l.depth == 32 { // left to itself, the engine takes floating point for light as it is
		args = append(args, "--light=linear")
	}
	args = append(args, flags(r.options)...)
	if r.mode == inWindow {
		args, result = []string{"--edit", layer}, layer
	}
	longAgo := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC) // a file that keeps this date was not saved
	if err := os.Chtimes(layer, longAgo, longAgo); err != nil {
		return err
	}
	if err := run(ctx, args, layer, messages); err != nil {
		return err
	}
	if info, err := os.Stat(result); err != nil || info.ModTime().Equal(longAgo) {
		return err
	}
	sharp, err := imageio.Read(result, imageio.Options{})
	if err != nil {
		return err
	}
	if g := sharp.Grid; g.Frames != 1 || g.Channels != l.colours || g.Rows != rows || g.Cols != cols {
		return errors.New("the result has another shape than the layer")
	}
	l.setColours(pixels, sharp.Grid)
	_, err = out.Write(pixels)
	return err
}

// flags reads options as ImageJ's macros have them: psf=[my psf.npy] refine reg=tv.
func flags(options string) (list []string) {
	for _, option := range regexp.MustCompile(`(?:--)?(?:([^\s=]+=)\[([^\]]*)\]|(\S+))`).FindAllStringSubmatch(options, -1) {
		list = append(list, "--"+option[1]+option[2]+option[3])
	}
	return list
}

// run starts the program, and passes on what it says without the name of the layer's file. If it fails, that is the error.
func run(ctx context.Context, args []string, layer string, messages io.Writer) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, program, args...)
	stderr, err := cmd.StderrPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	var notes []string
	reword := strings.NewReplacer("resolvent: ", "", layer+": ", "", layer, "the layer")
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		if line := lines.Text(); strings.HasPrefix(line, "progress ") {
			fmt.Fprintln(messages, line)
		} else if line = reword.Replace(line); !strings.HasPrefix(line, "See '") && !strings.HasPrefix(line, "Sure:") {
			notes = append(notes, line) // GIMP shows a long note as a warning, so "Sure:" is left out
		}
	}
	if err := cmd.Wait(); err != nil {
		return errors.New(cmp.Or(strings.Join(notes, "\n"), err.Error()))
	}
	if args[0] == "deblur" { // the window has shown its own
		_, err = io.WriteString(messages, strings.Join(notes, "\n"))
	}
	return err
}
