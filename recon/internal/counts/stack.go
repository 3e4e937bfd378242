package counts

import "resolvent/recon/grid"

// size is three lengths or coordinates: of planes, rows and columns.
type size [3]int

func sizeOf(g *grid.Grid) size { return size{g.Frames, g.Rows, g.Cols} }

func (s size) voxels() int { return s[0] * s[1] * s[2] }

// index returns where a row starts in an array of this size.
func (s size) index(z, y int) int { return (z*s[1] + y) * s[2] }

// Stack is one channel's frames, as volumes. A picture is a volume of one plane.
type Stack struct {
	*grid.Grid
	// Depth is the number of planes in a volume, and Stride that of frames from one plane to the next.
	Depth, Stride int
}

func (s Stack) size() size { return size{s.Depth, s.Rows, s.Cols} }

// Volumes returns how many there are.
func (s Stack) Volumes() int { return s.Frames / s.Depth }

// FrameOf returns the frame that holds a plane of a volume.
func (s Stack) FrameOf(volume, z int) int {
	return (volume/s.Stride*s.Depth+z)*s.Stride + volume%s.Stride
}

// locate undoes FrameOf.
func (s Stack) locate(frame int) (volume, z int) {
	return frame/s.Stride/s.Depth*s.Stride + frame%s.Stride, frame / s.Stride % s.Depth
}

// observed is false for NaN, and for a value so large that it can only mark a missing one.
func observed(value float32) bool {
	const absurd = 1e18
	return value > -absurd && value < absurd
}

// Volume returns one volume as a grid. It shares the stack's memory where its planes are neighbours.
func (s Stack) Volume(volume int) *grid.Grid {
	g, n := &grid.Grid{Frames: s.Depth, Channels: 1, Rows: s.Rows, Cols: s.Cols}, s.Rows*s.Cols
	if s.Stride == 1 {
		g.Re = s.Re[s.FrameOf(volume, 0)*n:][:s.Depth*n]
		return g
	}
	for z := range s.Depth {
		g.Re = append(g.Re, s.Plane(s.FrameOf(volume, z), 0)...)
	}
	return g
}
