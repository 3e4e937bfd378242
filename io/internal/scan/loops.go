package scan

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Loop is one of the nested loops in which a sequence measured its readouts.
type Loop struct {
	Name  string
	Count int // 0 for the lines, which are as many as the rest leave
}

var loopSetters = map[string]func(r *Readout, index int){
	"line":       func(r *Readout, i int) { r.Line = i },
	"partition":  func(r *Readout, i int) { r.Partition = i },
	"slice":      func(r *Readout, i int) { r.Slice = i },
	"average":    func(r *Readout, i int) { r.Average = i },
	"echo":       func(r *Readout, i int) { r.Counters[Echo] = uint16(i) },
	"repetition": func(r *Readout, i int) { r.Counters[Repetition] = uint16(i) },
}

// ParseLoops reads a list such as "line,echo=3", the outermost loop first. The empty list gives nil.
func ParseLoops(list string) (loops []Loop, err error) {
	if list == "" {
		return nil, nil
	}
	seen := map[string]bool{}
	for item := range strings.SplitSeq(list, ",") {
		name, count, counted := strings.Cut(strings.TrimSpace(item), "=")
		n, _ := strconv.Atoi(count)
		if loopSetters[name] == nil || seen[name] || counted == (name == "line") || counted && (n < 1 || n > MaxSide) {
			return nil, fmt.Errorf("%q is not line, nor one of echo, slice, partition, repetition, average with its count, each named once", item)
		}
		loops, seen[name] = append(loops, Loop{name, n}), true
	}
	if !seen["line"] {
		return nil, fmt.Errorf("%q must name line, as in line,echo=3", list)
	}
	return loops, nil
}

// Counted reports whether the readouts of the image carry no labels but a running number, or not even that.
func (s *Scan) Counted() bool {
	s.dropPreparation()
	images := s.images()
	for i, r := range images {
		if r.frame() != images[0].frame() || r.Partition != images[0].Partition || r.Average != images[0].Average ||
			r.Line-images[0].Line != i*min(max(images[min(1, i)].Line-images[0].Line, 0), 1) {
			return false
		}
	}
	return len(images) > 1
}

// Unnumbered reports whether the readouts of the image all have the same labels.
func (s *Scan) Unnumbered() bool { return s.Counted() && s.images()[0].Line == s.images()[1].Line }

// Label gives the readouts of a Counted scan the labels of these loops. With none, they are the lines of one picture.
func (s *Scan) Label(loops []Loop) error {
	if len(loops) == 0 {
		loops = []Loop{{Name: "line"}}
	}
	if !s.Counted() {
		return errors.New("its readouts have labels of their own: leave out --loops, or give just line")
	}
	images := s.images()
	lines := len(images)
	for _, loop := range loops {
		if lines%max(loop.Count, 1) != 0 {
			return fmt.Errorf("its %d readouts cannot be divided as --loops says", len(images))
		}
		lines /= max(loop.Count, 1)
	}
	for i, r := range images {
		for _, loop := range slices.Backward(loops) {
			count := loop.Count
			if count == 0 {
				count = lines
			}
			loopSetters[loop.Name](r, i%count)
			i /= count
		}
	}
	s.Lines, s.Partitions = Steps{}, Steps{}
	return nil
}

// Reverse turns round the readouts of a frame.
func (s *Sorted) Reverse(frame int) {
	for _, r := range s.frames[frame].image {
		r.Reversed = !r.Reversed
	}
}

func (s *Scan) images() (images []*Readout) {
	for i := range s.signal {
		if s.signal[i].Image {
			images = append(images, &s.signal[i])
		}
	}
	return images
}
