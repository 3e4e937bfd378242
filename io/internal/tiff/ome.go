package tiff

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"resolvent/recon/grid"
)

// ome is what is read of the OME data model.
type ome struct {
	UUID       string         `xml:",attr"`
	Objectives []omeObjective `xml:"Instrument>Objective"`
	Images     []omeImage     `xml:"Image"`
}

type omeObjective struct {
	ID, Immersion string  `xml:",attr"`
	LensNA        float64 `xml:",attr"`
}

type omeImage struct {
	ObjectiveSettings struct {
		ID, Medium      string  `xml:",attr"`
		RefractiveIndex float64 `xml:",attr"`
	}
	Pixels omePixels
}

type omePixels struct {
	DimensionOrder                                                             string  `xml:",attr"`
	SizeZ, SizeC, SizeT                                                        int     `xml:",attr"`
	PhysicalSizeX, PhysicalSizeY, PhysicalSizeZ, TimeIncrement                 float64 `xml:",attr"`
	PhysicalSizeXUnit, PhysicalSizeYUnit, PhysicalSizeZUnit, TimeIncrementUnit string  `xml:",attr"`

	Channel  []omeChannel
	TiffData []omeRun
}

type omeChannel struct {
	Name, Fluor, AcquisitionMode                          string  `xml:",attr"`
	EmissionWavelengthUnit, ExcitationWavelengthUnit      string  `xml:",attr"`
	EmissionWavelength, ExcitationWavelength, PinholeSize float64 `xml:",attr"`
}

// omeRun says in which pages some consecutive planes lie.
type omeRun struct {
	IFD, PlaneCount        *int `xml:",attr"`
	FirstZ, FirstC, FirstT int  `xml:",attr"`
	UUID                   struct {
		FileName string `xml:",attr"`
		Value    string `xml:",chardata"`
	}
}

func newOMEDecoder(description string) *xml.Decoder {
	d := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(description, "µ"))) // the only letter of a code page that matters
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return d
}

// plane is a time, a plane of the volume and a channel.
type plane [3]int

// readOME reads the planes of the first image that lie in this file. Further images of that size follow, as an axis of their own.
func readOME(description string, pages []page, name string) (s stack) {
	var o ome
	if err := newOMEDecoder(description).Decode(&o); err != nil || len(o.Images) == 0 {
		return stack{partial: true, notes: []string{"Its OME description is damaged or lies in another file, so the pages were read as they come."}}
	}
	var first [3][]int
	var image omeImage
	images := 0
	for _, one := range o.Images {
		found := one.Pixels.locate(pages, o.holds(name), len(s.pages))
		ordered, indices := inOrder(found)
		if ordered == nil || images > 0 && !slices.EqualFunc(indices[:], first[:], slices.Equal) {
			continue
		}
		if images++; images == 1 {
			image, first = one, indices
		}
		if s.pages = append(s.pages, ordered...); len(s.pages) >= len(pages) {
			break
		}
	}
	if images == 0 || len(s.pages) > len(pages) {
		return stack{partial: true, notes: []string{"Its OME description does not match its pages, which were read as they come."}}
	}
	px := image.Pixels
	s.partial = images < len(o.Images) || len(s.pages) != images*px.SizeT*px.SizeZ*px.SizeC/pages[0].samples
	if s.partial || len(s.pages) < len(pages) {
		s.notes = []string{fmt.Sprintf("The OME description covers more than was read, which is %d of this file's %d pages.", len(s.pages), len(pages))}
	}
	length := func(size float64, unit string) float64 { return inUnit(size, millimetres[cmp.Or(unit, "µm")]) }
	s.spacing = [3]float64{length(px.PhysicalSizeY, px.PhysicalSizeYUnit), length(px.PhysicalSizeX, px.PhysicalSizeXUnit), length(px.PhysicalSizeZ, px.PhysicalSizeZUnit)}
	s.axes = []grid.Axis{
		{Meaning: "image", Length: images},
		{Meaning: grid.Time, Length: len(first[0]), Spacing: inUnit(px.TimeIncrement, seconds[px.TimeIncrementUnit])},
		{Meaning: grid.Space, Length: len(first[1])},
	}
	channels, names := make([]omeChannel, len(first[2])), make([]string, len(first[2]))
	for i, c := range first[2] {
		if c < len(px.Channel) {
			channels[i], names[i] = px.Channel[c], cmp.Or(px.Channel[c].Name, px.Channel[c].Fluor)
		}
	}
	if slices.Max(names) == "" {
		names = nil
	}
	if len(channels) > 1 || names != nil && pages[0].samples == 1 {
		s.axes = append(s.axes, grid.Axis{Meaning: grid.Channel, Length: len(channels), Labels: names})
	}
	s.optics = o.optics(image, channels)
	return s
}

// holds returns the test of whether a run lies in this file. If all name one file, that is this one, perhaps renamed since.
func (o ome) holds(name string) func(omeRun) bool {
	files := map[string]bool{}
	for _, image := range o.Images {
		for _, run := range image.Pixels.TiffData {
			files[cmp.Or(strings.TrimSpace(run.UUID.Value), run.UUID.FileName)] = true
		}
	}
	return func(run omeRun) bool {
		id := strings.TrimSpace(run.UUID.Value)
		if o.UUID != "" && files[o.UUID] {
			return id == o.UUID || id == ""
		}
		return len(files) <= 1 || run.UUID.FileName == name || id == "" && run.UUID.FileName == ""
	}
}

// locate returns the page of each plane that is here. Without runs, the planes follow the pages that are taken.
func (px omePixels) locate(pages []page, here func(omeRun) bool, taken int) map[plane]page {
	sizes, order := plane{px.SizeT, px.SizeZ, px.SizeC / pages[0].samples}, strings.TrimPrefix(px.DimensionOrder, "XY")
	if slices.Min(sizes[:]) < 1 || slices.Max(sizes[:]) > maxPages || len(order) != 3 || strings.Trim("TZC", order) != "" {
		return nil
	}
	runs, found := px.TiffData, map[plane]page{}
	if runs == nil {
		runs = []omeRun{{IFD: &taken, PlaneCount: new(len(pages))}}
	}
	budget := 2 * len(pages) // in a valid description, each page is named once
	for _, run := range runs {
		start, count, at := 0, len(pages), plane{run.FirstT, run.FirstZ, run.FirstC}
		if run.IFD != nil {
			start, count = *run.IFD, 1
		}
		if run.PlaneCount != nil {
			count = *run.PlaneCount
		}
		for i := 0; i < count && budget > 0 && here(run); i, budget = i+1, budget-1 {
			index, has := slices.BinarySearchFunc(pages, start+i, func(p page, index int) int { return p.index - index })
			if !has || min(at[0], at[1], at[2]) < 0 || at[0] >= sizes[0] || at[1] >= sizes[1] || at[2] >= sizes[2] {
				break
			}
			found[at] = pages[index]
			for j, letter := range order {
				axis := strings.IndexRune("TZC", letter)
				if at[axis]++; at[axis] < sizes[axis] || j == len(order)-1 {
					break
				}
				at[axis] = 0
			}
		}
	}
	return found
}

// inOrder returns the pages by time, plane and channel, and the indices along each of those. It returns nil unless they form a block.
func inOrder(found map[plane]page) (pages []page, indices [3][]int) {
	for _, at := range slices.SortedFunc(maps.Keys(found), func(a, b plane) int { return slices.Compare(a[:], b[:]) }) {
		pages = append(pages, found[at])
		for axis, i := range at {
			indices[axis] = append(indices[axis], i)
		}
	}
	for axis := range indices {
		slices.Sort(indices[axis])
		indices[axis] = slices.Compact(indices[axis])
	}
	if len(indices[0])*len(indices[1])*len(indices[2]) != len(pages) {
		return nil, indices
	}
	return pages, indices
}

var refractiveIndices = map[string]float64{"Air": 1, "Water": 1.333, "WaterDipping": 1.333, "Glycerol": 1.47, "Oil": 1.515}

// optics returns what is said of them, by the names of the deblur task: one number, or one for each channel with 0 where it is not said.
func (o ome) optics(image omeImage, channels []omeChannel) (optics map[string]*grid.Grid) {
	settings, objective := image.ObjectiveSettings, omeObjective{}
	for _, one := range o.Objectives {
		if one.ID == settings.ID || len(o.Objectives) == 1 {
			objective = one
		}
	}
	numbers := map[string][]float64{
		"aperture":  {objective.LensNA},
		"immersion": {cmp.Or(settings.RefractiveIndex, refractiveIndices[settings.Medium], refractiveIndices[objective.Immersion])},
	}
	for _, c := range channels {
		nanometres := func(x float64, unit string) float64 { return inUnit(x, millimetres[cmp.Or(unit, "nm")]*1e6) }
		oneIf := map[bool]float64{true: 1}
		for name, x := range map[string]float64{
			"wavelength": nanometres(c.EmissionWavelength, c.EmissionWavelengthUnit),
			"excitation": nanometres(c.ExcitationWavelength, c.ExcitationWavelengthUnit),
			"confocal":   oneIf[strings.Contains(c.AcquisitionMode, "Confocal") || c.AcquisitionMode == "" && c.PinholeSize > 0],
			"widefield":  oneIf[c.AcquisitionMode == "WideField" || c.AcquisitionMode == "" && c.PinholeSize == 0 && c.EmissionWavelength > 0],
		} {
			numbers[name] = append(numbers[name], x)
		}
	}
	optics = map[string]*grid.Grid{}
	for name, list := range numbers {
		if slices.Max(list) > 0 {
			optics[name] = grid.New(1, 1, 1, len(list))
			for i, x := range list {
				optics[name].Re[i] = float32(x)
			}
		}
	}
	return optics
}
