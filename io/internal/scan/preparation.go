package scan

import (
	"math/cmplx"
	"slices"
)

// shape is what the readouts of one image share.
type shape struct{ coils, samples int }

func (r *Readout) shape() shape { return shape{r.Coils, r.kept()} }

// dropCorrection leaves out the readouts marked as Correction if they are a scan of their own: if one of them repeats
// an unmarked line of the image, or has a shape that no such line has.
func (s *Scan) dropCorrection() {
	if !slices.ContainsFunc(s.signal, func(r Readout) bool { return r.Correction }) {
		return
	}
	type place struct {
		frameKey
		line, partition, average int
	}
	placeOf := func(r *Readout) place { return place{r.frame(), r.Line, r.Partition, r.Average} }
	places, shapes := map[place]bool{}, map[shape]bool{}
	for i := range s.signal {
		if r := &s.signal[i]; r.Image && !r.Correction {
			places[placeOf(r)], shapes[r.shape()] = true, true
		}
	}
	apart := func(r Readout) bool { return r.Correction && r.Image && (places[placeOf(&r)] || !shapes[r.shape()]) }
	if len(places) > 0 && slices.ContainsFunc(s.signal, apart) {
		s.signal = slices.DeleteFunc(s.signal, func(r Readout) bool { return r.Correction && r.Image })
		s.Note("A scan for correcting the coils' brightness was left out.")
	}
}

// dropPreparation leaves out what no flag tells from the image, but has another shape than most of its readouts,
// and was measured before the first of those.
func (s *Scan) dropPreparation() {
	counts, usual := map[shape]int{}, shape{}
	for i := range s.signal {
		if r := &s.signal[i]; r.Image {
			if counts[r.shape()]++; counts[r.shape()] >= counts[usual] {
				usual = r.shape()
			}
		}
	}
	first := slices.IndexFunc(s.signal, func(r Readout) bool { return r.Image && r.shape() == usual })
	if first <= 0 {
		return
	}
	later := map[shape]bool{} // as of a first echo that is shorter than the rest
	for i := range s.signal[first:] {
		r := &s.signal[first+i]
		later[r.shape()] = later[r.shape()] || r.Image
	}
	before := slices.DeleteFunc(slices.Clone(s.signal[:first]), func(r Readout) bool { return r.Image && !later[r.shape()] })
	if dropped := first - len(before); dropped > 0 {
		if rest := s.signal[first:]; s.Unlabelled && rest[0].Line == dropped { // a running number has counted them too
			for i := range rest {
				rest[i].Line = max(rest[i].Line-dropped, 0)
			}
		}
		s.signal = append(before, s.signal[first:]...)
		s.Note("%d readouts before the image have other coils or another length, and were left out as its preparation.", dropped)
	}
}

// maxEnergyRatio is the ratio of energies beyond which two readouts are not of the same line.
const maxEnergyRatio = 4

// consistent returns the readouts of a frame without those that a later one with all the same labels contradicts.
// That is what a preparation without flags looks like.
func (s *Scan) consistent(readouts []*Readout) (kept []*Readout, err error) {
	last := map[[3]int]*Readout{}
	for _, r := range readouts {
		last[[3]int{r.Line, r.Partition, r.Average}] = r
	}
	for _, r := range readouts {
		var energies [2]float64
		if later := last[[3]int{r.Line, r.Partition, r.Average}]; later != r {
			for i, each := range []*Readout{r, later} {
				coils, err := each.read()
				if err != nil {
					return nil, err
				}
				for _, z := range slices.Concat(coils...) {
					energies[i] += real(complex128(z) * cmplx.Conj(complex128(z)))
				}
			}
		}
		if !(max(energies[0], energies[1]) > maxEnergyRatio*min(energies[0], energies[1])) {
			kept = append(kept, r)
		}
	}
	const note = "Some readouts contradict a later one with the same labels, and were left out."
	if len(kept) < len(readouts) && !slices.Contains(s.Notes, note) {
		s.Note(note)
	}
	return kept, nil
}
