package dct

// Side is the size of a patch.
const Side = 8

type block [Side][Side]float32

// cos(kπ/16)/2, which makes the transform orthonormal.
const (
	c1 = 0.4903926402016152
	c2 = 0.46193976625564337
	c3 = 0.4157348061512726
	c4 = 0.3535533905932738
	c5 = 0.27778511650980114
	c6 = 0.19134171618254492
	c7 = 0.09754516100806417
)

// analyse writes the cosine transform of the patch at the start of src.
func analyse(dst *block, src []float32, stride int) {
	var half block
	for i := range Side {
		forward(&half, i, (*[Side]float32)(src[i*stride:]))
	}
	for i := range Side {
		forward(dst, i, &half[i])
	}
}

// forward transforms x into column i of dst, so that two passes transform both ways.
func forward(dst *block, i int, x *[Side]float32) {
	i &= Side - 1
	s0, s1, s2, s3 := x[0]+x[7], x[1]+x[6], x[2]+x[5], x[3]+x[4]
	d0, d1, d2, d3 := x[0]-x[7], x[1]-x[6], x[2]-x[5], x[3]-x[4]
	e0, e1, f0, f1 := s0+s3, s1+s2, s0-s3, s1-s2
	dst[0][i], dst[4][i] = c4*(e0+e1), c4*(e0-e1)
	dst[2][i], dst[6][i] = c2*f0+c6*f1, c6*f0-c2*f1
	dst[1][i] = c1*d0 + c3*d1 + c5*d2 + c7*d3
	dst[3][i] = c3*d0 - c7*d1 - c1*d2 - c5*d3
	dst[5][i] = c5*d0 - c1*d1 + c7*d2 + c3*d3
	dst[7][i] = c7*d0 - c5*d1 + c3*d2 - c1*d3
}

// inverse undoes forward, again into column i of dst.
func inverse(dst *block, i int, y *[Side]float32) {
	i &= Side - 1
	e0, e1 := c4*(y[0]+y[4]), c4*(y[0]-y[4])
	f0, f1 := c2*y[2]+c6*y[6], c6*y[2]-c2*y[6]
	s0, s1, s2, s3 := e0+f0, e1+f1, e1-f1, e0-f0
	d0 := c1*y[1] + c3*y[3] + c5*y[5] + c7*y[7]
	d1 := c3*y[1] - c7*y[3] - c1*y[5] - c5*y[7]
	d2 := c5*y[1] - c1*y[3] + c7*y[5] + c3*y[7]
	d3 := c7*y[1] - c5*y[3] + c3*y[5] - c1*y[7]
	dst[0][i], dst[1][i], dst[2][i], dst[3][i] = s0+d0, s1+d1, s2+d2, s3+d3
	dst[7][i], dst[6][i], dst[5][i], dst[4][i] = s0-d0, s1-d1, s2-d2, s3-d3
}

// synthesise adds weight times the patch with the given coefficients to the start of dst.
func synthesise(dst []float32, stride int, coefficients *block, weight float32) {
	var half, patch block
	for i := range Side {
		inverse(&half, i, &coefficients[i])
	}
	for i := range Side {
		inverse(&patch, i, &half[i])
	}
	for i := range Side {
		row := (*[Side]float32)(dst[i*stride:])
		for j, value := range patch[i] {
			row[j] += weight * value
		}
	}
}
