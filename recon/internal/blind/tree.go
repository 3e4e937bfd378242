package blind

import (
	"math"
	"slices"
)

// tree returns each pose's parent in the shortest tree that joins them, by Prim's method. The first is its own.
func (p path) tree() []int {
	const joined = -1
	parents, gaps := make([]int, len(p)), slices.Repeat([]float64{math.Inf(1)}, len(p))
	for last := 0; last >= 0; {
		from, next := last, -1
		gaps[from] = joined
		for i, at := range p {
			if gaps[i] == joined {
				continue
			}
			if gap := at.plus(-1, p[from]).square(); gap < gaps[i] {
				gaps[i], parents[i] = gap, from
			}
			if next < 0 || gaps[i] < gaps[next] {
				next = i
			}
		}
		last = next
	}
	return parents
}

// length returns the length of the tree if its poses are evenly spaced, and more if it has gaps.
func (p path) length(tree []int) float64 {
	var squares float64
	for i, parent := range tree {
		squares += p[i].plus(-1, p[parent]).square()
	}
	return math.Sqrt(float64(len(p))*squares + 1)
}

// subdivided returns the path with its poses split in two along the tree, until they lie close together or would be more than most.
func (p path) subdivided(most int) path {
	const gap = 0.7 // pixels
	for tree := p.tree(); 2*len(p) <= most && p.length(tree) > gap*float64(len(p)); tree = p.tree() {
		var split path
		for i, parent := range tree {
			along := p[parent].plus(-1, p[i])
			split = append(split, p[i].plus(0.25, along), p[i].plus(-0.25, along))
		}
		p = split
	}
	return p
}

// trunk returns the path with the poses of its side branches moved onto the longest way through its tree, and the share that those were.
func (p path) trunk() (_ path, moved float64) {
	const width = 1.2 // pixels from that way, within which a pose is on it
	tree := p.tree()
	// way returns the poses from a to b, and its length.
	way := func(a, b int) (poses []int, length float64) {
		sides := make([]int, len(p)) // how many of the two have a pose as an ancestor, or are it
		for _, i := range []int{a, b} {
			for ; i != 0; i = tree[i] {
				sides[i]++
			}
		}
		for i, count := range sides {
			if count == 1 {
				poses, length = append(poses, i, tree[i]), length+math.Sqrt(p[i].plus(-1, p[tree[i]]).square())
			}
		}
		return append(poses, a), length
	}
	farthest := func(from int) (end int) {
		var longest float64
		for i := range p {
			if _, length := way(from, i); length > longest {
				end, longest = i, length
			}
		}
		return end
	}
	start := farthest(0)
	longest, _ := way(start, farthest(start))
	kept := slices.DeleteFunc(slices.Clone(p), func(at pose) bool {
		return !slices.ContainsFunc(longest, func(i int) bool { return at.plus(-1, p[i]).square() < width*width })
	})
	trunk := make(path, len(p))
	for i := range trunk {
		trunk[i] = kept[i*len(kept)/len(p)]
	}
	return trunk, 1 - float64(len(kept))/float64(len(p))
}
