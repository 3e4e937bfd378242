package blind

import (
	"image"
	"math"

	"resolvent/recon/internal/periodogram"
	"resolvent/recon/internal/vec"
)

// patchSource holds a picture at each octave, with its contrast evened out, and cuts patches from it.
type patchSource struct {
	Picture
	held    int      // the finest octave that is held whole; 0 is full size
	octaves []Sample // from that on
}

// mostPixels bounds a sample of a whole picture.
const mostPixels = 1_600_000

func newPatchSource(p Picture) *patchSource {
	s := &patchSource{Picture: p}
	for size := p.Within.Size(); size.X*size.Y > mostPixels && min(size.X, size.Y) >= 2*MinSide; size = size.Div(2) {
		s.held++
	}
	s.octaves = []Sample{p.reduced(p.Within, 1<<s.held).withoutLamps().equalised()}
	for last := s.octaves[0]; min(last.Picture.Rows, last.Picture.Cols) >= 2*MinSide; {
		last = last.shrink(0.5)
		s.octaves = append(s.octaves, last)
	}
	return s
}

// shortSide returns the picture's shorter side at an octave.
func (s *patchSource) shortSide(octave int) int { return min(s.Within.Dx(), s.Within.Dy()) >> octave }

// patch is a part of the picture at one octave.
type patch struct {
	Sample
	at offset
}

// patches returns one for each of about so many even cells. Their sides at the octave lie from least to most,
// as far as the picture allows; of a larger cell, the part with the most edges is taken.
func (s *patchSource) patches(octave, count, least, most int) []patch {
	coarser := max(s.held-octave, 0)
	whole, unit := s.octaves[octave+coarser-s.held], 1<<(octave+coarser)
	width, height := whole.Picture.Cols, whole.Picture.Rows
	least, most = (least-1)>>coarser+1, (most-1)>>coarser+1
	across := min(max(int(math.Round(math.Sqrt(float64(count*width)/float64(height)))), 1), count)
	// along returns the side and the number of cells along an axis. More than one to each third of a side would tell nothing new.
	along := func(pixels, cells int) (int, int) {
		side := min(max(pixels/cells, least), pixels)
		return side, min(cells, 1+(3*(pixels-side)+side-1)/side)
	}
	var size, cells image.Point
	size.X, cells.X = along(width, across)
	size.Y, cells.Y = along(height, max((count+across/2)/across, 1))
	patches := make([]patch, cells.X*cells.Y)
	vec.Parallel(len(patches), vec.Func(func(_, i int) {
		corner := image.Pt(i%cells.X*(width-size.X)/max(cells.X-1, 1), i/cells.X*(height-size.Y)/max(cells.Y-1, 1))
		cell := image.Rectangle{Max: size}.Add(corner)
		cell = Richest(whole.Picture.Re, whole.Picture.Cols, cell, max(most, 8), 1, math.MaxFloat32)
		full := image.Rectangle{cell.Min.Mul(unit), cell.Max.Mul(unit)}.Add(s.Within.Min)
		if patches[i].at = offsetOf(full, s.Size); coarser == 0 {
			patches[i].Sample = whole.crop(cell)
		} else {
			patches[i].Sample = s.reduced(full, 1<<octave).withoutLamps().equalised()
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
