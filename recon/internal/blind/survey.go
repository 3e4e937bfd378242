package blind

import (
	"image"
	"math"

	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// survey holds a picture at each octave, with its contrast evened out, and cuts patches from it.
type survey struct {
	Picture
	held    int      // the finest octave that is held whole; 0 is full size
	octaves []Sample // from that on
}

// mostPixels bounds a sample of a whole picture.
const mostPixels = 1_600_000

func newSurvey(p Picture) *survey {
	s := &survey{Picture: p}
	for size := p.Within.Size(); size.X*size.Y > mostPixels && min(size.X, size.Y) >= 2*MinSide; size = size.Div(2) {
		s.held++
	}
	s.octaves = []Sample{p.reduced(p.Within, 1<<s.held).ground().even()}
	for last := s.octaves[0]; min(last.Picture.Rows, last.Picture.Cols) >= 2*MinSide; {
		last = last.shrink(0.5)
		s.octaves = append(s.octaves, last)
	}
	return s
}

// ground returns the sample with its clipped pixels painted over, and with them all lamps if some are clipped.
func (s Sample) ground() Sample {
	if s = s.trusted(); s.hasClippedLamps() {
		return s.without(s.lampLevel())
	}
	return s.withoutClipped()
}

// patch is a part of the picture at one octave.
type patch struct {
	Sample
	at offset
}

// patches returns one for each of about so many even cells of an area. Their sides at the octave lie from least to most,
// as far as the area allows; of a larger cell, the part with the most edges is taken.
func (s *survey) patches(area image.Rectangle, octave, count, least, most int) []patch {
	coarser := max(s.held-octave, 0)
	whole, unit := s.octaves[octave+coarser-s.held], 1<<(octave+coarser)
	area = area.Sub(s.Within.Min)
	area = image.Rectangle{area.Min.Div(unit), area.Min.Div(unit).Add(area.Size().Div(unit))}
	least, most = (least-1)>>coarser+1, (most-1)>>coarser+1
	across := min(max(int(math.Round(math.Sqrt(float64(count*area.Dx())/float64(area.Dy())))), 1), count)
	cells := image.Pt(across, max((count+across/2)/across, 1))
	size := image.Pt(min(max(area.Dx()/cells.X, least), area.Dx()), min(max(area.Dy()/cells.Y, least), area.Dy()))
	cells = image.Pt(min(cells.X, 1+3*(area.Dx()-size.X)/size.X+min(area.Dx()-size.X, 1)), min(cells.Y, 1+3*(area.Dy()-size.Y)/size.Y+min(area.Dy()-size.Y, 1)))
	patches := make([]patch, cells.X*cells.Y)
	vec.Parallel(len(patches), vec.Func(func(_, i int) {
		corner := image.Pt(i%cells.X*(area.Dx()-size.X)/max(cells.X-1, 1), i/cells.X*(area.Dy()-size.Y)/max(cells.Y-1, 1))
		cell := image.Rectangle{Max: size}.Add(area.Min).Add(corner)
		cell = Richest(whole.Picture.Re, whole.Picture.Cols, cell, max(most, 8), 1, math.MaxFloat32)
		full := image.Rectangle{cell.Min.Mul(unit), cell.Max.Mul(unit)}.Add(s.Within.Min)
		if patches[i].at = offsetOf(full, s.Size); coarser == 0 {
			patches[i].Sample = whole.crop(cell)
		} else {
			patches[i].Sample = s.reduced(full, 1<<octave).ground().even()
		}
	}))
	return patches
}

// newSpectra takes the periodograms of patches, in windows of this side.
func newSpectra(patches []patch, side int) *spectra {
	s := &spectra{places: make([]offset, len(patches)), arenas: make([]vec.Arena, vec.Workers)}
	plan, powers := periodogram.New(min(side, patches[0].Picture.Rows), min(side, patches[0].Picture.Cols)), make([][]float32, len(patches))
	vec.Parallel(len(patches), vec.Func(func(_, i int) { s.places[i], powers[i] = patches[i].at, plan.Average(patches[i].Picture) }))
	s.likelihoods = plan.Likelihoods(powers)
	return s
}
