package gimp

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
)

type procedure struct{ name, mode, label, help string }

// procedures are those of resolvent.py too.
var procedures = []procedure{
	{"plug-in-resolvent-deblur", "automatic", "Deblur", "Find the blur of the layer or selection, and undo it"},
	{"plug-in-resolvent-window", inWindow, "Deblur in Resolvent...", "Open the layer or selection in Resolvent's window"},
}

// serve answers GIMP 2.10 on two of its pipes: with the procedures, or by running one.
func serve(in, out, purpose string) error {
	var pipes [2]*os.File
	for i, name := range []string{in, out} {
		fd, err := strconv.Atoi(name)
		if err != nil {
			return fmt.Errorf("GIMP's pipe: %w", err)
		}
		syscall.CloseOnExec(fd)
		pipes[i] = os.NewFile(uintptr(fd), "GIMP's pipe")
		defer pipes[i].Close()
	}
	w := &wire{in: bufio.NewReader(pipes[0]), out: pipes[1]}
	switch purpose {
	case "-query":
		w.register()
	case "-run":
		w.answer()
	}
	w.send(quit)
	return w.err
}

func (w *wire) register() {
	const plugIn = 1
	for _, p := range procedures {
		w.send(procedureInstall, p.name, p.help, p.help, "Resolvent", "Resolvent", "", p.label, "RGB*, GRAY*", plugIn, 4, 0,
			intType, "run-mode", "The run mode", imageType, "image", "The image", drawableType, "drawable", "The layer",
			stringType, "options", "Flags of resolvent deblur, such as: psf=disc:4 refine")
		w.call(0, "gimp-plugin-menu-register", text(p.name), text("<Image>/Filters/Enhance"))
	}
}

func (w *wire) answer() {
	w.expect(configuration)
	w.int() // the version
	t := tiles{wire: w, size: image.Pt(w.int(), w.int())}
	memory, p := w.int(), w.skipTo(procedures)
	args := append(w.values(), make([]value, 4)...) // a menu passes no options
	if w.err != nil {
		return
	}
	var err error
	outcome := []value{{kind: statusType, number: succeeded}}
	if t.shared, err = attach(memory, t.size); err == nil {
		err = t.deblur(args[2].number, request{mode: p.mode, options: args[3].text})
	}
	if err = cmp.Or(w.err, err); errors.Is(err, errUnsaved) {
		outcome[0].number = cancelled
	} else if err != nil {
		outcome = []value{{kind: statusType, number: failed}, text(err.Error())}
	}
	w.err = nil
	w.send(procedureReturn, p.name, outcome)
}

var errUnsaved = errors.New("the window was closed without saving")

func (t tiles) deblur(id int, r request) error {
	drawable, item := value{kind: drawableType, number: id}, value{kind: itemType, number: id}
	t.call(0, "gimp-plugin-enable-precision")
	if t.call(1, "gimp-item-is-group", item)[0].number != 0 || t.call(1, "gimp-item-get-lock-content", item)[0].number != 0 {
		return errors.New("a group or a locked layer cannot be changed: choose another layer")
	}
	bounds := t.call(5, "gimp-drawable-mask-intersect", drawable)
	if bounds[0].number == 0 {
		return errors.New("the selection lies outside the layer")
	}
	r.format, r.cols, r.rows = t.call(1, "gimp-drawable-get-format", drawable)[0].text, strconv.Itoa(bounds[3].number), strconv.Itoa(bounds[4].number)
	l, err := parseLayout(r.format)
	if err != nil {
		return err
	}
	status := "Deblurring"
	if r.mode == inWindow {
		status = "Waiting for Resolvent's window"
	}
	t.call(0, "gimp-progress-init", text(status), value{kind: displayType, number: -1})

	size := image.Pt(t.call(1, "gimp-drawable-width", drawable)[0].number, t.call(1, "gimp-drawable-height", drawable)[0].number)
	p := part{Rectangle: image.Rect(0, 0, bounds[3].number, bounds[4].number).Add(image.Pt(bounds[1].number, bounds[2].number)), pixelSize: l.pixelSize()}
	p.pixels = make([]byte, p.Dx()*p.Dy()*p.pixelSize)
	if t.read(id, size, p); t.err != nil {
		return t.err
	}
	if p.pixels, err = t.runFilter(r, p.pixels); err != nil {
		return err
	}
	t.write(id, size, p)
	t.call(0, "gimp-drawable-merge-shadow", drawable, integer(1))
	t.call(0, "gimp-drawable-update", drawable, bounds[1], bounds[2], bounds[3], bounds[4])
	t.call(0, "gimp-displays-flush")
	return nil
}

// runFilter shows the progress and the notes of a filter in another process.
func (w *wire) runFilter(r request, pixels []byte) ([]byte, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	var result bytes.Buffer
	cmd := exec.Command(program, Command, r.mode, r.format, r.cols, r.rows, r.options)
	cmd.Stdout, cmd.SysProcAttr = &result, &syscall.SysProcAttr{Setsid: true} // to outlive a cancellation, and tidy up
	in, errIn := cmd.StdinPipe()
	messages, errMessages := cmd.StderrPipe()
	if err := cmp.Or(errIn, errMessages, cmd.Start()); err != nil {
		return nil, err
	}
	_, _ = in.Write(pixels) // if it has ended, it says why
	var notes []string
	for lines := bufio.NewScanner(messages); lines.Scan(); {
		var percent float64
		if _, err := fmt.Sscanf(lines.Text(), "progress %g%%", &percent); err != nil {
			notes = append(notes, strings.TrimPrefix(lines.Text(), "resolvent: "))
		} else if w.call(0, "gimp-progress-update", value{kind: floatType, real: percent / 100}); w.err != nil {
			in.Close()
		}
	}
	switch err := cmd.Wait(); {
	case err != nil:
		return nil, errors.New(cmp.Or(strings.Join(notes, "\n"), err.Error()))
	case result.Len() != len(pixels):
		return nil, errUnsaved
	case notes != nil:
		w.call(0, "gimp-message", text(strings.Join(notes, " "))) // one line may go into the status bar
	}
	return result.Bytes(), nil
}
