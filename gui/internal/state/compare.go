package state

import (
	"image"
	"slices"

	"resolvent/gui/internal/picture"
	"resolvent/recon"
)

// compareSide bounds the area of a comparison, whose cells could not show more.
const compareSide = 640

// Comparison is every choice of one menu, run on one area.
type Comparison struct {
	Menu  recon.Param
	Area  picture.Area
	Cells []Cell // the input, then one for each choice
}

// Cell is one picture of a comparison.
type Cell struct {
	Title string
	Choice
	Stack   picture.Stack // of one picture, once that is done
	Trace   []recon.TracePoint
	Time    string
	Refusal string // why there is no picture
}

// Menus returns the task's main menus, which can be compared.
func (s *Source) Menus() (menus []recon.Param) {
	for _, p := range s.Task.Params {
		if p.Kind == recon.KindChoice && !p.Advanced && len(p.Choices) > 1 {
			menus = append(menus, p)
		}
	}
	return menus
}

// Compare runs every choice of a menu on the visible area, one after another so that their times are fair.
func (s *State) Compare(source *Source, menu recon.Param) {
	s.updateFor(source, func() {
		if s.now.Refusal != "" {
			return
		}
		s.dropWanted()
		s.abandon(is(previewing, running, comparing))
		source := s.now.Source
		c := &Comparison{Menu: menu, Area: middle(s.visible, compareSide), Cells: []Cell{{Title: "Input"}}}
		f := source.Form(s.now.Settings)
		for _, choice := range f.Offered(f.Find(menu.Name)) {
			f.Find(menu.Name).Value = choice.Name
			cell := Cell{Title: choice.Title, Choice: Choice{source.Simulated, f.Settings()}}
			cell.Settings.Trace = true
			c.Cells = append(c.Cells, cell)
		}
		s.now.Comparison = c
		j := &job{kind: comparing, failure: "Could not compare. "}
		s.start(j, "Comparing", func() (func(), error) {
			for i := range c.Cells {
				if j.ctx.Err() == nil {
					s.computeCell(j, source, c, i)
				}
			}
			return func() { s.now.Status = "Zoom in to see how they differ." }, nil
		})
	})
}

// middle returns the part of an area's middle frame that lies within a square about its centre.
func middle(a picture.Area, side int) picture.Area {
	centre := a.Min.Add(a.Max).Div(2)
	return picture.Area{Rectangle: a.Intersect(image.Rectangle{centre, centre}.Inset(-side / 2)), Frame: a.Frame + a.Frames/2, Frames: 1}
}

func (s *State) computeCell(j *job, source *Source, c *Comparison, i int) {
	cell, whole := c.Cells[i], source.Picture
	publish := func() {
		next := *s.now.Comparison
		next.Cells = slices.Clone(next.Cells)
		next.Cells[i], s.now.Comparison = cell, &next
		s.updateScores()
	}
	if i > 0 {
		run, err := catchPanic(func() (*Run, error) {
			return s.reconstruct(j.ctx, source, cell.Settings, c.Area, true, func(p recon.Progress) {
				s.during(j, func() {
					j.advance((float64(i-1)+p.Fraction)/float64(len(c.Cells)-1), cell.Title)
					cell.Trace = p.Trace
					publish()
				})
			})
		})
		if err != nil {
			cell.Refusal, cell.Trace = err.Error(), nil
			s.during(j, publish)
			return
		}
		whole, cell.Trace, cell.Time = run.Picture, run.Trace, run.Time()
	}
	cell.Stack = picture.Stack{picture.NewAt(whole.Crop(c.Area), c.Area.Frame, c.Area.Min)}
	s.during(j, publish)
}

// EndComparison returns to the two panes.
func (s *State) EndComparison(source *Source) {
	s.updateFor(source, func() {
		s.endComparison()
		s.preview()
	})
}

func (s *State) endComparison() {
	if s.now.Comparison != nil {
		s.abandon(is(comparing))
		s.now.Comparison, s.now.Status = nil, ""
	}
}
