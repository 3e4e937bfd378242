package fft

import "resolvent/recon/internal/vec"

// gather fills a strip from eight columns each of re and im, whose rows lie stride apart, and scales it.
func gather(strip []element, re, im []float32, stride int, scale float32) {
	if vec.Assembly {
		end := (len(strip)-1)*stride + lanes
		gatherSIMD(strip, re[:end], im[:end], stride, scale)
		return
	}
	for y := range strip {
		e, r, i := &strip[y], (*[lanes]float32)(re[y*stride:]), (*[lanes]float32)(im[y*stride:])
		for l := range lanes {
			e.re[l], e.im[l] = r[l]*scale, i[l]*scale
		}
	}
}

// scatter is gather the other way round. It may add to the planes.
func scatter(re, im []float32, strip []element, stride int, scale float32, add bool) {
	if end := (len(strip)-1)*stride + lanes; vec.Assembly {
		kernel := scatterSIMD
		if add {
			kernel = scatterAddSIMD
		}
		kernel(re[:end], im[:end], strip, stride, scale)
		return
	}
	for y := range strip {
		store(re[y*stride:][:lanes], &strip[y].re, scale, add)
		store(im[y*stride:][:lanes], &strip[y].im, scale, add)
	}
}

// store sets dst, which has up to eight samples, to the scaled values, or adds them.
func store(dst []float32, values *[lanes]float32, scale float32, add bool) {
	if !add {
		clear(dst)
	}
	for l := range dst {
		dst[l] += values[l] * scale
	}
}

// transpose exchanges lanes and elements in blocks of eight elements,
// which start dstStride elements apart in dst and srcStride in src.
func transpose(dst, src []element, dstStride, srcStride, blocks int) {
	if vec.Assembly {
		transposeSIMD(dst[:(blocks-1)*dstStride+lanes], src[:(blocks-1)*srcStride+lanes], dstStride, srcStride, blocks)
		return
	}
	for b := range blocks {
		to, from := (*[lanes]element)(dst[b*dstStride:]), (*[lanes]element)(src[b*srcStride:])
		for i := range lanes {
			for l := range lanes {
				to[i].set(l, from[l].at(i))
			}
		}
	}
}

// untangle splits z, the transform of u + iv for real u and v, into twice the transforms
// of u and of v, at the frequencies from 0 to len(z)/2.
func untangle(u, v, z []element) {
	n := len(z)
	if vec.Assembly {
		untangleSIMD(z[:1], u[:1], v[:1]) // zero is its own mirror image
		untangleSIMD(z[1:], u[1:n/2+1], v[1:n/2+1])
		return
	}
	for k, mirror := 0, 0; k <= n/2; k, mirror = k+1, n-k-1 {
		low, high, uk, vk := &z[k], &z[mirror], &u[k], &v[k]
		for l := range lanes {
			sum, diff := sumDiff(low.at(l), high.at(l).conj())
			uk.set(l, sum)
			vk.set(l, scalar{diff.im, -diff.re})
		}
	}
}

// tangle sets z to the transform of u + iv, given the halves of theirs that untangle writes.
// A frequency that is its own mirror image must be real in a real signal, so its imaginary part is dropped.
func tangle(z, u, v []element) {
	n := len(z)
	z[0] = element{u[0].re, v[0].re}
	if n%2 == 0 {
		z[n/2] = element{u[n/2].re, v[n/2].re}
	}
	if vec.Assembly {
		tangleSIMD(z[1:], u[1:(n+1)/2], v[1:(n+1)/2])
		return
	}
	for k := 1; 2*k < n; k++ {
		low, high, uk, vk := &z[k], &z[n-k], &u[k], &v[k]
		for l := range lanes {
			low.set(l, uk.at(l).addI(vk.at(l)))
			high.set(l, uk.at(l).subI(vk.at(l)).conj())
		}
	}
}
