package blind

import (
	"image"
	"math"
	"math/rand/v2"

	"resolvent/recon/grid"
	"resolvent/recon/internal/psf"
)

// pose is a place on the camera's path, in pixels. The turn is how far it moves a point at half the diagonal from the middle.
type pose struct{ x, y, turn float64 }

// turnDiscount is how much less a turn counts than a shift, in squared distances: it moves the average point about half as far.
const turnDiscount = 4

// plus returns p + factor·q.
func (p pose) plus(factor float64, q pose) pose {
	return pose{p.x + factor*q.x, p.y + factor*q.y, p.turn + factor*q.turn}
}

func (p pose) square() float64 { return p.x*p.x + p.y*p.y + p.turn*p.turn/turnDiscount }

// offset is a place in the picture, from its middle and in halves of its diagonal.
type offset struct{ x, y float64 }

func offsetOf(area image.Rectangle, size image.Point) offset {
	diagonal, twice := math.Hypot(float64(size.X), float64(size.Y)), area.Min.Add(area.Max).Sub(size)
	return offset{float64(twice.X) / diagonal, float64(twice.Y) / diagonal}
}

// moves returns where the pose takes a point. The turn is small enough to be taken along its tangent.
func (p pose) moves(at offset) (y, x float64) { return p.y + p.turn*at.x, p.x - p.turn*at.y }

// path is the poses in which a camera spent equal shares of the exposure. They have no order, as a picture shows none.
type path []pose

// randomPose has a standard deviation of 1 in each shift.
func randomPose(random *rand.Rand) pose {
	return pose{random.NormFloat64(), random.NormFloat64(), math.Sqrt(turnDiscount) * random.NormFloat64()}
}

// pathOf returns so many poses that give about this kernel everywhere.
func pathOf(k *grid.Grid, count int) (p path) {
	sum := float32(0.5)
	for i, share := range k.Re {
		for sum += share * float32(count); sum >= 1; sum-- {
			p = append(p, pose{x: float64(i%k.Cols - k.Cols/2), y: float64(i/k.Cols - k.Rows/2)})
		}
	}
	return p
}

// scaled returns the path about its mean, times a ratio. That of −1 gives its mirror image.
func (p path) scaled(ratio float64) path {
	var mean pose
	for _, at := range p {
		mean = mean.plus(1/float64(len(p)), at)
	}
	scaled := make(path, len(p))
	for i, at := range p {
		scaled[i] = pose{}.plus(ratio, at.plus(-1, mean))
	}
	return scaled
}

// turning returns the standard deviation of the turn.
func (p path) turning() (sum float64) {
	for _, at := range p.scaled(1) {
		sum += at.turn * at.turn
	}
	return math.Sqrt(sum / float64(len(p)))
}

// corners are places well out towards those of a picture.
var corners = []offset{{0.5, 0.5}, {0.5, -0.5}, {-0.5, 0.5}, {-0.5, -0.5}}

// extent returns about the side of a square that holds the path's kernels there.
func (p path) extent() (side int) {
	for _, at := range corners {
		k := p.frame(at)
		side = max(side, k.Rows-4, k.Cols-4)
	}
	return side
}

// frame returns zeros with room for the kernel at a place.
func (p path) frame(at offset) *grid.Grid {
	var down, across float64
	for _, pose := range p {
		y, x := pose.moves(at)
		down, across = max(down, y, -y), max(across, x, -x)
	}
	return grid.New(1, 1, 2*int(down+0.5)+3, 2*int(across+0.5)+3)
}

// kernel returns the blur at a place.
func (p path) kernel(at offset) *grid.Grid {
	k := p.frame(at)
	for _, pose := range p {
		y, x := pose.moves(at)
		psf.Splat(k, y, x, 1)
	}
	return psf.Tidy(k)
}

// spline returns the first of the three entries over which a quadratic B-spline spreads a point, their weights, and the weights' derivatives.
func spline(at float64) (first int, weights, slopes [3]float32) {
	middle := math.Floor(at + 0.5)
	t := float32(at - middle)
	return int(middle) - 1, [3]float32{(0.5 - t) * (0.5 - t) / 2, 0.75 - t*t, (0.5 + t) * (0.5 + t) / 2}, [3]float32{t - 0.5, -2 * t, t + 0.5}
}

// smoothKernel is kernel as a smooth function of the poses, and a little softer.
func (p path) smoothKernel(at offset) *grid.Grid {
	k, share := p.frame(at), 1/float32(len(p))
	for _, pose := range p {
		y, x := pose.moves(at)
		top, down, _ := spline(y)
		left, across, _ := spline(x)
		for row, weight := range down {
			line := k.Re[(top+k.Rows/2+row)*k.Cols+left+k.Cols/2:][:3]
			for col := range line {
				line[col] += share * weight * across[col]
			}
		}
	}
	return k
}

// slope is the derivative of a cost by one pose, and by its share of the exposure.
type slope struct {
	pose
	share float64
}

// backpropagate turns a derivative by the entries of smoothKernel into that by each pose.
func (p path) backpropagate(slopes []slope, k *grid.Grid, at offset) {
	for i, each := range p {
		y, x := each.moves(at)
		top, down, byDown := spline(y)
		left, across, byAcross := spline(x)
		var dy, dx, share float32
		for row := range down {
			line := k.Re[(top+k.Rows/2+row)*k.Cols+left+k.Cols/2:][:3]
			along := line[0]*across[0] + line[1]*across[1] + line[2]*across[2]
			dy, share = dy+byDown[row]*along, share+down[row]*along
			dx += down[row] * (line[0]*byAcross[0] + line[1]*byAcross[1] + line[2]*byAcross[2])
		}
		moved := pose{float64(dx), float64(dy), float64(dy)*at.x - float64(dx)*at.y}
		slopes[i] = slope{pose{}.plus(1/float64(len(p)), moved), float64(share)}
	}
}
