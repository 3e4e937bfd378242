package kspace

import (
	"math"
	"math/cmplx"

	"resolvent/recon/grid"
)

const (
	// Supposed coils are compared in images of smallSide pixels a side. Within smallBlock pixels a coil's sensitivity is even.
	smallSide, smallBlock = 24, 3
	// The weights that bring out the outline and the detail fall to 1/e at these squared distances from the centre, in samples.
	outlineWidth, detailWidth = 50, 100
	// sameOutline is the correlation of magnitudes above which images differ too little for coils. Arrays of 7 to 32 coils gave
	// 0.69 to 0.90, and echoes 0.995.
	sameOutline = 0.975
	// sameDetail is the local coherence below which images are of different objects. Coils gave from just under 0.5, around a folded head, and unrelated objects up to 0.2.
	sameDetail = 0.33
)

// whyNotCoils returns why the channels of centred k-space may not be coils, or nothing. Coils see one object, each with its own
// shading. Echoes and time frames share their shading, and slices show different detail.
func whyNotCoils(all *grid.Grid) string {
	if all.Channels < 2 || min(all.Rows, all.Cols) < smallSide {
		return ""
	}
	k, most := all.Frame(0), 0.0
	for frame := range all.Frames {
		if e := profiles(all.Frame(frame))[0].sum(); e > most {
			k, most = all.Frame(frame), e
		}
	}
	own := profiles(k)
	if !own[0].peaked() || !own[1].peaked() { // too noisy to tell
		return ""
	}
	centre := [2]int{own[0].peak(), own[1].peak()}
	outline, _ := smallImages(k, centre, func(squared float64) float64 { return math.Exp(-squared / outlineWidth) })
	if minCorrelation(outline) > sameOutline {
		return "they all have the same shading, as echoes and time frames do"
	}
	detail, full := smallImages(k, centre, func(squared float64) float64 { return squared * math.Exp(-squared/detailWidth) })
	if full && coherence(detail) < sameDetail {
		return "they do not show the same object"
	}
	return ""
}

// smallImages returns small images from the samples around the centre, weighted by their squared distance, and whether those were nearly all measured.
func smallImages(k *grid.Grid, centre [2]int, weight func(squared float64) float64) (images *grid.Grid, full bool) {
	const n = smallSide * smallSide
	images, gaps := grid.NewComplex(1, k.Channels, smallSide, smallSide), 0
	for i := range n {
		y, x := i/smallSide-smallSide/2, i%smallSide-smallSide/2
		at, w, measured := (centre[0]+y+k.Rows)%k.Rows*k.Cols+(centre[1]+x+k.Cols)%k.Cols, weight(float64(y*y+x*x)), false
		for c := range k.Channels {
			re, im := k.Plane(0, c)[at], k.ImagPlane(0, c)[at]
			images.Re[c*n+i], images.Im[c*n+i], measured = float32(w*float64(re)), float32(w*float64(im)), measured || re != 0
		}
		if !measured {
			gaps++
		}
	}
	down(images).transform(images, true)
	across(images).transform(images, true)
	return images, gaps < n/20
}

func pixel(g *grid.Grid, channel, i int) complex128 {
	return complex(float64(g.Plane(0, channel)[i]), float64(g.ImagPlane(0, channel)[i]))
}

// minCorrelation returns the lowest correlation of an image's magnitude with the root sum of squares of all. Empty images aside.
func minCorrelation(images *grid.Grid) float64 {
	all := make(profile, images.Rows*images.Cols)
	for i := range len(images.Re) {
		all[i%len(all)] += power(pixel(images, i/len(all), i%len(all)))
	}
	least := 1.0
	for c := range images.Channels {
		var shared, own float64
		for i, e := range all {
			shared, own = shared+math.Sqrt(e*power(pixel(images, c, i))), own+power(pixel(images, c, i))
		}
		if own > 0 {
			least = min(least, shared/math.Sqrt(own*all.sum()))
		}
	}
	return least
}

// coherence is 1 if within each block the images differ only by a factor, and near 0 if they have nothing in common.
func coherence(images *grid.Grid) float64 {
	const across = smallSide / smallBlock
	var shared, possible float64
	for block := range across * across {
		product := func(a, b int) (sum complex128) {
			for j := range smallBlock * smallBlock {
				i := (block/across*smallBlock+j/smallBlock)*smallSide + block%across*smallBlock + j%smallBlock
				sum += pixel(images, a, i) * cmplx.Conj(pixel(images, b, i))
			}
			return sum
		}
		energy := make(profile, images.Channels)
		for a := range energy {
			energy[a] = real(product(a, a))
		}
		total := energy.sum() + 1e-300
		for a := range energy {
			for b := range a {
				shared, possible = shared+power(product(a, b))/total, possible+energy[a]*energy[b]/total
			}
		}
	}
	return shared / possible
}
