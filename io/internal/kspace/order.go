package kspace

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"resolvent/io/internal/array"
	"resolvent/io/internal/scan"
	"resolvent/recon/grid"
)

const (
	// mirroredGain is how much better lines must agree once half of them are reversed. Correct scans gave up to 1.1, reversed ones from 1.3.
	mirroredGain = 1.25
	// pairedGain is how much better two echoes of one line agree than neighbouring lines.
	pairedGain = 1.25
	// A period counts if its power is so many times that of chance, and this share of the power of what all lines have in common.
	periodOverChance, periodShare = 3, 0.08
	longestPeriod                 = 16
	// A further centre of k-space has this share of the energy of the strongest line, and lies so many lines from any other.
	centreShare, centreDistance = 0.3, 16
)

// sortReadouts sorts a scan by its labels or by the user's loops. Where the labels may be missing, it checks them against the content.
func sortReadouts(s *scan.Scan, loops []scan.Loop) (*scan.Sorted, error) {
	if len(loops) > 1 || s.Unlabelled && s.Unnumbered() {
		if err := s.Label(loops); err != nil {
			return nil, err
		}
	}
	sorted, err := s.Sort()
	if err != nil {
		return nil, err
	}
	frames, _, partitions, lines, _ := sorted.Size()
	if partitions > 1 || lines < minSide || len(loops) == 1 || !s.Unlabelled && loops == nil {
		return sorted, nil
	}
	if loops != nil {
		return sorted, alignEchoes(s, sorted)
	}
	k, _, err := sorted.Frame(frames / 2)
	if err != nil {
		return nil, err
	}
	if err := checkCartesian(k); err != nil {
		return nil, err
	}
	return sorted, checkOrder(k, frames == 1 && s.Counted())
}

// checkOrder asks about k-space whose rows do not follow one another as the lines of one picture do.
// Only readouts that are merely counted can be given other loops.
func checkOrder(k *grid.Grid, counted bool) error {
	ask := func(why string, count int, loops ...[2]string) error {
		q := &array.Question{Text: "Its readouts may lack the labels that a picture needs, as " + why + ". In which order were they measured?"}
		for _, l := range loops {
			if counted && k.Rows%count == 0 {
				q.Answers = append(q.Answers, array.Answer{Label: fmt.Sprintf(l[0], count), Loops: fmt.Sprintf(l[1], count)})
			}
		}
		q.Answers = append(q.Answers, array.Answer{Label: "Line after line of one picture, whatever it looks like", Loops: "line"})
		return q
	}
	h := newHybrid(k)
	if len(h.plain) < minSide {
		return nil
	}
	steps := h.steps(false)
	if turned := h.steps(true); agreement(turned) > mirroredGain*agreement(steps) {
		if halfAgreement(turned, 0) < pairedGain*halfAgreement(turned, 1) {
			return ask("every second one is reversed: it looks like an echo-planar scan, which is not supported", 1)
		}
		return ask("every second one is the one before, reversed", 2, [2]string{"%d echoes of each line", "line,echo=%d"})
	}
	if p := period(steps); p > 1 && len(h.plain) == k.Rows {
		return ask(fmt.Sprintf("they differ with a period of %d", p), p,
			[2]string{"%d echoes of each line", "line,echo=%d"}, [2]string{"Each line in %d slices", "line,slice=%d"})
	}
	energy := profiles(k)[0]
	if n := centres(energy); n > 1 {
		return ask(fmt.Sprintf("they pass the centre of k-space %d times", n), n,
			[2]string{"%d slices, one after the other", "slice=%d,line"}, [2]string{"%d repetitions", "repetition=%d,line"})
	}
	if peak := energy.peak(); counted && min(peak, k.Rows-1-peak) < k.Rows/16 {
		return ask("they begin or end at the centre of k-space", 1)
	}
	return nil
}

// alignEchoes reverses the echoes that are mirror images of the first, as every second is if the gradient alternates.
func alignEchoes(s *scan.Scan, sorted *scan.Sorted) error {
	echoes := slices.IndexFunc(sorted.Axes, func(a grid.Axis) bool { return a.Meaning == grid.Echo })
	if echoes < 0 {
		return nil
	}
	frames, _, _, _, _ := sorted.Size()
	count, stride := sorted.Axes[echoes].Length, 1
	for _, a := range sorted.Axes[echoes+1:] {
		stride *= a.Length
	}
	var first hybrid
	for echo := range count {
		k, _, err := sorted.Frame(echo*stride + stride/2)
		if err != nil {
			return err
		}
		h := newHybrid(k)
		if echo == 0 {
			first = h
		} else if len(h.plain) == len(first.plain) && len(h.plain) > 0 && agreement(h.products(h.reversed, first.plain)) > mirroredGain*agreement(h.products(h.plain, first.plain)) {
			for frame := range frames {
				if frame/stride%count == echo {
					sorted.Reverse(frame)
				}
			}
			s.Note("Echo %d, counted from 0, is a mirror image of the first, so its readouts were reversed.", echo)
		}
	}
	return nil
}

// hybrid is the measured lines of a slice, transformed along the readout: as they are, and reversed.
// Each holds its coils one after another. The weak lines are raised, so that all count.
type hybrid struct {
	samples         int
	plain, reversed [][]complex128
}

func newHybrid(k *grid.Grid) hybrid {
	const mostCoils, flattening = 8, 0.375 // a power of 0.5 would give all lines the same energy
	h, toImage, coils := hybrid{samples: k.Cols}, dft(k.Cols, true), min(k.Channels, mostCoils)
	for row, energy := range profiles(k)[0] {
		if !(energy > 0) {
			continue
		}
		plain, reversed := make([]complex128, coils*k.Cols), make([]complex128, coils*k.Cols)
		gain := complex(math.Pow(energy, -flattening), 0)
		for c := range coils {
			line, back := plain[c*k.Cols:][:k.Cols], reversed[c*k.Cols:][:k.Cols]
			across(k).read(line, k, c*k.Channels/coils*k.Rows+row)
			for i := range line {
				line[i] *= gain
				back[k.Cols-1-i] = line[i]
			}
			toImage(line, line)
			toImage(back, back)
		}
		h.plain, h.reversed = append(h.plain, plain), append(h.reversed, reversed)
	}
	return h
}

// products returns a·conj(b) for each pair of lines at each position along the readout, summed over the coils.
func (h hybrid) products(a, b [][]complex128) [][]complex128 {
	all := make([][]complex128, len(a))
	for line := range all {
		all[line] = make([]complex128, h.samples)
		for i, z := range a[line] {
			all[line][i%h.samples] += z * cmplx.Conj(b[line][i])
		}
	}
	return all
}

// steps returns the products of each line with the one before. In one picture they are alike from line to line, but for chance.
func (h hybrid) steps(reverseOdd bool) [][]complex128 {
	lines := slices.Clone(h.plain)
	for i := 1; reverseOdd && i < len(lines); i += 2 {
		lines[i] = h.reversed[i]
	}
	return h.products(lines[1:], lines)
}

// agreement adds up products. Even and odd lines are kept apart, as a delay of the gradient turns them in opposite senses.
func agreement(products [][]complex128) float64 {
	return halfAgreement(products, 0) + halfAgreement(products, 1)
}

func halfAgreement(products [][]complex128, parity int) (total float64) {
	for i := range products[0] {
		var sum complex128
		for line := parity; line < len(products); line += 2 {
			sum += products[line][i]
		}
		total += cmplx.Abs(sum)
	}
	return total
}

// period returns the longest period with which the steps vary, or 1.
func period(steps [][]complex128) int {
	lengths := make([]float64, len(steps))
	for line, step := range steps {
		for _, z := range step {
			lengths[line] += power(z)
		}
	}
	powerAt := func(period int) (total float64) { // 1 by chance
		sums := make([]complex128, len(steps[0]))
		for line, step := range steps {
			wave := cmplx.Rect(1/math.Sqrt(lengths[line]*float64(len(steps))+1e-300), 2*math.Pi*float64(line%period)/float64(period))
			for i, z := range step {
				sums[i] += wave * z
			}
		}
		for _, z := range sums {
			total += power(z)
		}
		return total
	}
	least := max(periodOverChance, periodShare*powerAt(1))
	for p := min(longestPeriod, (len(steps)+1)/32); p > 2; p-- { // an object's own structure repeats at short distances
		if (len(steps)+1)%p == 0 && powerAt(p) > least {
			return p
		}
	}
	if powerAt(2) > least {
		return 2
	}
	return 1
}

// centres counts the strong lines that have no stronger one near them.
func centres(energy profile) (count int) {
	least := centreShare * slices.Max(energy)
	for i, e := range energy {
		from := max(i-centreDistance, 0)
		near := energy[from:min(i+centreDistance+1, len(energy))]
		if e > least && e > 2*near.sum()/float64(len(near)) && from+slices.Index(near, slices.Max(near)) == i {
			count++
		}
	}
	return count
}
