package mri

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"resolvent/recon/internal/vec"
)

const (
	// mostUnexplained is the share of the signal's energy that a model which fits may miss.
	mostUnexplained = 0.03
	// A ghost is detail that correlates this well with itself, a whole fraction of the field of view away, and so many times
	// better than at shifts nearby.
	ghostCorrelation, ghostContrast = 0.04, 2.5
	overChance                      = 8 // times the correlation that noise has by chance
	mostFolds                       = 8
	// strayLine is the energy of a line, over that of its neighbours and its mirror image, that no object gives.
	strayLine = 10
	// darkSlice is the brightness, over that of the brightest, below which a slice is not worth a warning.
	darkSlice = 0.2
)

// misfits returns the signs that a slice's data do not fit the model of one still object.
func (s *slice) misfits() (misfits []string) {
	if s.fraction == 0 {
		return nil
	}
	if s.unexplained > mostUnexplained && s.k.Channels > 1 {
		cause := "The object may have moved, or the calibration lines may be of another scan."
		if s.given != nil {
			cause = "They may be shifted, conjugated or of another scan."
		}
		misfits = append(misfits, fmt.Sprintf("the coil maps leave %.0f%% of the signal unexplained. %s", 100*s.unexplained, cause))
	}
	detail, power := fineDetail(s.magnitude, s.k.Cols), make([]float32, len(s.measured))
	rootSumOfSquares(power, s.k, 1)
	vec.Mul(power, power, power)
	for _, axis := range []struct {
		name string
		direction
	}{{"row", direction{s.k.Rows, s.k.Cols}}, {"column", direction{s.k.Cols, 1}}} {
		if folds := axis.ghost(detail); folds > 0 {
			misfits = append(misfits, fmt.Sprintf("its detail repeats after 1/%d of its %ss. Unless the object does, that is a ghost or folding that remains.", folds, axis.name))
		}
		if line := axis.stray(power, s.measured); line >= 0 {
			misfits = append(misfits, fmt.Sprintf("%s %d of k-space contradicts its neighbours, as after a spike or a misplaced readout.", axis.name, line))
		}
	}
	return misfits
}

// warnings returns the misfits of the first slice that has any, and names the others.
func warnings(summaries []summary, first int, brightest float64) (notes []string) {
	var misfits, numbers []string
	for i, a := range summaries {
		if len(a.misfits) > 0 && a.brightness >= darkSlice*brightest {
			if numbers = append(numbers, fmt.Sprint(first+i)); misfits == nil {
				misfits = a.misfits
			}
		}
	}
	for _, misfit := range misfits {
		subject := "this picture"
		if len(summaries) > 1 {
			subject = "slice " + numbers[0]
		}
		notes = append(notes, "Do not trust "+subject+": "+misfit)
	}
	if len(numbers) > 1 {
		notes = append(notes, "These slices do not fit their data either: "+strings.Join(numbers[1:], ", ")+".")
	}
	return notes
}

// fineDetail returns the mixed difference of a picture's magnitude over two pixels. That leaves out straight edges along the axes,
// and the finest noise.
func fineDetail(magnitude []float32, cols int) []float32 {
	detail := make([]float32, len(magnitude))
	for i := range len(detail) - 2*cols - 2 {
		detail[i] = magnitude[i] - magnitude[i+2] - magnitude[i+2*cols] + magnitude[i+2*cols+2]
	}
	return detail
}

// direction is an axis of a plane: its length, and the distance between its values.
type direction struct{ length, stride int }

// ghost returns the fraction of the axis after which the detail repeats best, or 0 if there is none that stands out.
func (d direction) ghost(detail []float32) (folds int) {
	const nearby = 4 // pixels, beyond the reach of the differences
	all := vec.Dot(detail, detail)
	correlation := func(shift int) (sum float64) {
		n, by := d.length*d.stride, shift*d.stride
		for line := range slices.Chunk(detail, n) {
			sum += vec.Dot(line[:n-by], line[by:]) + vec.Dot(line[n-by:], line[:by])
		}
		return sum / all
	}
	best := max(ghostCorrelation, overChance/math.Sqrt(float64(len(detail))))
	for p := 2; p <= mostFolds && d.length/p >= 4*nearby; p++ {
		shift := int(math.Round(float64(d.length) / float64(p)))
		if c := correlation(shift); c > best && c > ghostContrast*max(math.Abs(correlation(shift-nearby)), math.Abs(correlation(shift+nearby))) {
			best, folds = c, p
		}
	}
	return folds
}

// stray returns a fully measured line that is far stronger than those next to it, or -1. The centre is so by nature,
// and so are the lines of a regular grid, which come in mirrored pairs.
func (d direction) stray(power, measured []float32) int {
	const reach = 4
	sums, counts := make([]float64, d.length), make([]float64, d.length)
	for start := 0; start < len(power); start += d.length * d.stride {
		for line := range d.length {
			for at := start + line*d.stride; at < start+(line+1)*d.stride; at++ {
				sums[line], counts[line] = sums[line]+float64(power[at]), counts[line]+float64(measured[at])
			}
		}
	}
	most := slices.Max(counts)
	var lines []int
	for line, count := range counts {
		if count > 0.9*most {
			lines = append(lines, line)
		}
	}
	for i, line := range lines {
		mirror := d.length/2*2 - line
		usual := slices.Max(sums[max(mirror-2, 0):min(mirror+3, d.length)])
		for _, other := range lines[max(i-reach, 0):min(i+reach+1, len(lines))] {
			if other != line {
				usual = max(usual, sums[other])
			}
		}
		if len(lines) > 4*reach && sums[line] > strayLine*usual && max(line-mirror, mirror-line) > d.length/4 {
			return line
		}
	}
	return -1
}
