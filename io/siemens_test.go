package imageio_test

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	imageio "resolvent/io"
	"resolvent/recon/grid"
)

// The flags of a Siemens readout.
const (
	lastScan        = 1
	phaseCorrection = 1 << 21
	referenceOnly   = 1 << 22
	reflected       = 1 << 24
	noiseScan       = 1 << 25
	dummyScan       = 1 << 51
)

const protocol = `
sSliceArray.asSlice[0].dReadoutFOV = 160
sSliceArray.asSlice[0].dPhaseFOV = 240.0
sSliceArray.asSlice[0].dThickness = 3
<ParamDouble."flReadoutOSFactor">  { <Precision> 6  1.000000 }
`

type readout struct {
	flags                                   uint64
	line, average, slice, partition, centre int
	echo, cut                               int
	position                                float32
	coils                                   [][]complex64
}

// siemens builds a file of the VB line, or of the VD line, whose first measurements are adjustments.
func siemens(vd bool, text string, measurements ...[]readout) []byte {
	le, content := binary.LittleEndian, []byte(nil)
	if vd {
		content = append(pack([]uint32{0, uint32(len(measurements))}), make([]byte, 152*len(measurements))...)
	}
	for i, readouts := range measurements {
		start := len(content)
		content = slices.Concat(content, pack([]uint32{uint32(15 + len(text)), 1}), []byte("Config\x00"+text))
		for _, r := range append(readouts, readout{flags: lastScan, coils: make([][]complex64, 1)}) {
			head, flagsAt, positionAt := make([]byte, 128), 20, 96
			if vd {
				head, flagsAt, positionAt = make([]byte, 192), 40, 100
			}
			le.PutUint64(head[flagsAt:], r.flags)
			le.PutUint32(head[positionAt:], math.Float32bits(r.position))
			for at, n := range map[int]int{8: len(r.coils[0]), 10: len(r.coils), 12: r.line, 14: r.average, 16: r.slice, 18: r.partition, 20: r.echo, 40: r.cut, 42: r.cut, 44: len(r.coils[0]) / 2, 56: r.centre} {
				le.PutUint16(head[flagsAt+at:], uint16(n))
			}
			if vd {
				content, head = append(content, head...), make([]byte, 32)
			}
			for _, samples := range r.coils {
				content = append(append(content, head...), pack(samples)...)
			}
		}
		if vd {
			copy(content[8+152*i+8:], pack([]int64{int64(start), int64(len(content) - start)}))
		}
	}
	return content
}

// acquire returns a readout for each row of each slice of k. Slices are measured in the reverse of their order in space.
func acquire(k tensor, change func(r *readout) (keep bool)) (readouts []readout) {
	count, rows, cols := k.shape[0], k.shape[2], k.shape[3]
	for i := range rows * count {
		slice := count - 1 - i%count
		r := readout{line: i / count, slice: i % count, centre: rows / 2, position: 4 * float32(slice)}
		for coil := range k.shape[1] {
			r.coils = append(r.coils, slices.Clone(k.values[((slice*k.shape[1]+coil)*rows+r.line)*cols:][:cols]))
		}
		if change == nil || change(&r) {
			readouts = append(readouts, r)
		}
	}
	return readouts
}

func TestSiemensSlicesAveragesAndOversampling(t *testing.T) {
	images := phantom(3, 2, 24, 16)
	wide := images.along("x", func(line []complex128) []complex128 { return slices.Concat(line[:8], line, line[8:]) }).along("yx", centredFFT)
	average := func(number int, offset complex64, flags uint64) []readout {
		return acquire(wide, func(r *readout) bool {
			r.average, r.flags, r.coils[1][3] = number, flags, r.coils[1][3]+offset
			return true
		})
	}
	readouts := slices.Concat(average(0, 5, 0), average(1, -5, 0), average(0, 99, phaseCorrection))
	for _, vd := range []bool{false, true} {
		file := understand(t, siemens(vd, strings.Replace(protocol, "1.0", "2.0", 1), readouts))
		assertClose(t, file.Grid, images.along("yx", centredFFT).grid(), closeEnough)
		if file.Spacing != [3]float64{10, 10, 4} {
			t.Errorf("the spacing is %v", file.Spacing)
		}
	}
}

func TestASiemensVolumeIsSlicedAlongItsReadout(t *testing.T) {
	planes := phantom(6, 2, 10, 8).along("sy", centredFFT)
	readouts := acquire(planes.along("x", centredFFT), func(r *readout) bool {
		r.partition, r.slice, r.position = 5-r.slice, 0, 0
		return true
	})
	file := understand(t, siemens(true, protocol, readouts))
	if assertClose(t, file.Grid, planes.as("xcsy").grid(), closeEnough); file.Spacing != [3]float64{0.5, 24, 20} {
		t.Errorf("the spacing is %v", file.Spacing)
	}
}

func TestSiemensIntegratedCalibrationLinesJoinTheImage(t *testing.T) {
	k := phantom(1, 2, 16, 16).along("yx", centredFFT)
	readouts := acquire(k, func(r *readout) bool { r.flags = referenceOnly * uint64(r.line%2); return true })
	assertClose(t, understand(t, siemens(true, protocol, readouts)).Grid, k.grid(), 0)
	if file := understand(t, siemens(true, protocol+"sPat.ucRefScanMode = 0x4\n", readouts)); file.Grid.Re[16] != 0 {
		t.Error("a line of a separate scan is in the image")
	}
}

func TestSiemensPartialFourierAndSeparateCalibration(t *testing.T) {
	k := phantom(1, 2, 32, 16).along("yx", centredFFT)
	image := acquire(k, func(r *readout) bool {
		r.line, r.centre = r.line-8, 8
		return r.line >= 0 && r.line%2 == 0 || r.line == 23
	})
	reference := acquire(k, func(r *readout) bool {
		r.flags, r.line = referenceOnly, r.line-10
		return r.line >= 0 && r.line < 12
	})
	only := func(keep func(row int) bool) tensor {
		return build(k.axes, k.shape, func(i []int) complex64 {
			if keep(i[2]) {
				return k.at(i...)
			}
			return 0
		})
	}
	file := understand(t, siemens(true, protocol, slices.Concat(reference, image)))
	assertClose(t, file.Grid, only(func(row int) bool { return row >= 8 && row%2 == 0 || row == 31 }).grid(), 0)
	assertClose(t, file.Arrays["calibration"], only(func(row int) bool { return row >= 10 && row < 22 }).grid(), 0)
}

// The image's lines are the noise scan again, so they must come out with equal and independent coils.
func TestANoiseScanWhitensTheCoils(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	noise := build("scyx", []int{1, 2, 8, 32}, func([]int) complex64 { return complex64(complex(random.NormFloat64(), random.NormFloat64())) }).
		along("c", func(z []complex128) []complex128 { return []complex128{z[0], 3*z[1] + 2i*z[0]} })
	adjustment := acquire(noise, func(r *readout) bool { r.flags = noiseScan; return true })
	g := understand(t, siemens(true, protocol, adjustment, acquire(noise, nil))).Grid
	var covariance [2][2]complex64
	for i := range 4 * 256 {
		a, b, n := i%2, i/2%2, i/4
		covariance[a][b] += complex(g.Re[256*a+n], g.Im[256*a+n]) * complex(g.Re[256*b+n], -g.Im[256*b+n])
	}
	for _, z := range []complex64{covariance[0][1] / covariance[0][0], covariance[1][1]/covariance[0][0] - 1} {
		if !(math.Hypot(float64(real(z)), float64(imag(z))) < closeEnough) {
			t.Fatalf("the covariance is %v", covariance)
		}
	}
}

func TestSiemensRefusals(t *testing.T) {
	k := phantom(1, 2, 8, 16)
	whole := siemens(true, protocol, acquire(k, nil))
	for cause, content := range map[string][]byte{
		"echo-planar":       siemens(true, protocol, acquire(k, func(r *readout) bool { r.flags = reflected * uint64(r.line%2); return true })),
		"non-Cartesian":     siemens(true, protocol+"sKSpace.ucTrajectory = 0x2\n", acquire(k, nil)),
		"multiband":         siemens(true, protocol+"sSliceAcceleration.lMultiBandFactor = 2\n", acquire(k, nil)),
		"no phase encoding": siemens(true, protocol, acquire(k, func(r *readout) bool { return r.line == 0 })),
		"longer than":       siemens(true, protocol, acquire(k, func(r *readout) bool { r.line *= 9000; return true })),
		"cut short":         whole[:len(whole)/2],
	} {
		path := put(t, "meas.dat", content)
		_, err := imageio.Read(path, imageio.Options{})
		assertError(t, err, path, cause)
	}
}

func TestSiemensHabits(t *testing.T) {
	k := phantom(1, 2, 16, 16).along("yx", centredFFT)
	whole := acquire(k, nil)
	before := func(change func(r *readout)) []byte {
		extra := acquire(k, func(r *readout) bool {
			middle := r.line == 8
			r.coils[0][8] += 9
			change(r)
			return middle
		})
		return siemens(true, protocol, slices.Concat(extra, whole))
	}
	unfinished := siemens(true, protocol, whole[:2:2], whole)
	clear(unfinished[8+16:][:8])
	clear(unfinished[8+152+16:][:8])
	for name, content := range map[string][]byte{
		"lengths of zero":               unfinished,
		"a dummy scan":                  before(func(r *readout) { r.flags = dummyScan }),
		"a readout that repeats a line": before(func(r *readout) { r.line = 0 }),
		"lines that count from one":     siemens(true, protocol, acquire(k, func(r *readout) bool { r.line++; return true })),
		"a scan of the body coil":       before(func(r *readout) { r.coils = r.coils[:1] }),
		"lines without a number":        siemens(true, protocol, acquire(k, func(r *readout) bool { r.line, r.centre = 0, 0; return true })),
		"a counted preparation": siemens(true, protocol, slices.Concat(
			acquire(k, func(r *readout) bool { r.coils, r.centre = r.coils[:1], 0; return r.line < 3 }),
			acquire(k, func(r *readout) bool { r.line, r.centre = r.line+3, 0; return true }))),
		"samples to cut off": siemens(true, protocol, acquire(k, func(r *readout) bool {
			for c, line := range r.coils {
				r.cut, r.coils[c] = 2, slices.Concat([]complex64{9, 9}, line, []complex64{9, 9})
			}
			return true
		})),
	} {
		t.Run(name, func(t *testing.T) { assertClose(t, understand(t, content).Grid, k.grid(), 0) })
	}
}

func TestAVolumeHasItsReferenceScanInEachSlice(t *testing.T) {
	planes := phantom(12, 2, 16, 8).along("sy", centredFFT)
	volume := func(keep func(r *readout) bool) []readout {
		return acquire(planes.along("x", centredFFT), func(r *readout) bool {
			r.partition, r.slice, r.position = 11-r.slice, 0, 0
			return keep(r)
		})
	}
	image := volume(func(r *readout) bool { return r.line%2 == 0 })
	reference := volume(func(r *readout) bool { // counted from zero, apart from the image
		r.flags, r.line, r.partition = referenceOnly, r.line-4, r.partition-3
		return r.line >= 0 && r.line < 8 && r.partition >= 0 && r.partition < 6
	})
	want := build(planes.axes, planes.shape, func(i []int) complex64 {
		if i[0] < 3 || i[0] >= 9 || i[2] < 4 || i[2] >= 12 {
			return 0
		}
		return planes.at(i...)
	}).as("xcsy").grid()
	path := put(t, "meas.dat", siemens(true, protocol, slices.Concat(reference, image)))
	assertClose(t, load(t, path).Arrays["calibration"], want, closeEnough)
	one, err := imageio.Read(path, imageio.Options{Slice: new(3)})
	must(t, err)
	assertClose(t, one.Arrays["calibration"], want.Frame(3), closeEnough)
}

func TestUnlabelledReadoutsAreAskedAbout(t *testing.T) {
	const pulseq = protocol + "tSequenceFileName = \"%CustomerSeq%\\pulseq\"\n"
	one := phantom(1, 4, 48, 40)
	echoes := build("scyx", []int{3, 4, 48, 40}, func(i []int) complex64 {
		return one.at(0, i[1], i[2], i[3]) * complex64(cmplx.Rect(1-0.2*float64(i[0]), float64(i[0])))
	}).along("yx", centredFFT)
	k, pair := one.along("yx", centredFFT), echoes
	pair.shape, pair.values = []int{2, 4, 48, 40}, echoes.values[:2*len(k.values)]
	// counted numbers the readouts of k's frames in the given order, and reverses some.
	counted := func(k tensor, number func(frame, line int) int, reversed func(number int) bool) []byte {
		all := acquire(k, func(r *readout) bool {
			r.line, r.slice, r.centre, r.position = number(k.shape[0]-1-r.slice, r.line), 0, 0, 0
			for _, line := range r.coils {
				if reversed(r.line) {
					slices.Reverse(line)
				}
			}
			return true
		})
		slices.SortFunc(all, func(a, b readout) int { return a.line - b.line })
		return siemens(true, pulseq, all)
	}
	never, odd := func(int) bool { return false }, func(n int) bool { return n%2 == 1 }
	assertClose(t, understand(t, counted(k, func(_, line int) int { return line }, never)).Grid, k.grid(), 0)
	for says, c := range map[string]struct {
		content []byte
		want    *grid.Grid
	}{
		"--loops line,echo=3":  {counted(echoes, func(frame, line int) int { return 3*line + frame }, never), echoes.grid()},
		"--loops slice=3,line": {counted(echoes, func(frame, line int) int { return 48*frame + line }, never), echoes.grid()},
		"--loops line,echo=2":  {counted(pair, func(frame, line int) int { return 2*line + frame }, odd), pair.grid()},
		"echo-planar":          {counted(k, func(_, line int) int { return line }, odd), nil},
		"begin or end":         {counted(k, func(_, line int) int { return max(2*(line-24), 2*(24-line)-1) }, never), nil},
	} {
		t.Run(says, func(t *testing.T) {
			path := put(t, "meas.dat", c.content)
			_, err := imageio.Read(path, imageio.Options{})
			assertError(t, err, path, says)
			if question, ok := errors.AsType[*imageio.AmbiguousError](err); ok && c.want != nil {
				file, err := imageio.Read(path, question.Answers[0].Options)
				must(t, err)
				assertClose(t, file.Grid, c.want, 0)
			}
		})
	}
	path := put(t, "meas.dat", siemens(true, pulseq, acquire(echoes, nil)))
	for loops, cause := range map[string]string{"line,echo=3": "labels of their own", "echo=3": "must name line", "line,echo": "with its count"} {
		_, err := imageio.Read(path, imageio.Options{Loops: loops})
		assertError(t, err, path, cause)
	}
}

func TestReadingReportsAndCanBeCancelled(t *testing.T) {
	path := put(t, "meas.dat", siemens(true, protocol, acquire(phantom(4, 2, 16, 16).along("yx", centredFFT), nil)))
	var fractions []float64
	stages := map[string]bool{}
	_, err := imageio.ReadContext(t.Context(), path, imageio.Options{}, func(fraction float64, stage string) {
		fractions, stages[stage] = append(fractions, fraction), true
	})
	if must(t, err); !slices.IsSorted(fractions) || slices.Max(fractions) < 0.8 || !stages["reading"] || !stages["preparing k-space"] {
		t.Errorf("got %v in %v", fractions, stages)
	}
	ctx, cancel := context.WithCancel(t.Context())
	last := 0.0
	_, err = imageio.ReadContext(ctx, path, imageio.Options{}, func(fraction float64, _ string) {
		if last = fraction; fraction > 0.2 {
			cancel()
		}
	})
	if cancel(); !errors.Is(err, context.Canceled) || last > 0.5 {
		t.Errorf("it went on to %g, and ended with %v", last, err)
	}
}
