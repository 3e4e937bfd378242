package dct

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

// forward sets y to the cosine transform of the samples, which come one by one so as to stay in registers.
func forward(y *[Side]float32, x0, x1, x2, x3, x4, x5, x6, x7 float32) {
	s0, s1, s2, s3 := x0+x7, x1+x6, x2+x5, x3+x4
	d0, d1, d2, d3 := x0-x7, x1-x6, x2-x5, x3-x4
	e0, e1, f0, f1 := s0+s3, s1+s2, s0-s3, s1-s2
	y[0], y[4] = c4*(e0+e1), c4*(e0-e1)
	y[2], y[6] = c2*f0+c6*f1, c6*f0-c2*f1
	y[1] = c1*d0 + c3*d1 + c5*d2 + c7*d3
	y[3] = c3*d0 - c7*d1 - c1*d2 - c5*d3
	y[5] = c5*d0 - c1*d1 + c7*d2 + c3*d3
	y[7] = c7*d0 - c5*d1 + c3*d2 - c1*d3
}

// inverse undoes forward, in place.
func inverse(y *[Side]float32) {
	e0, e1 := c4*(y[0]+y[4]), c4*(y[0]-y[4])
	f0, f1 := c2*y[2]+c6*y[6], c6*y[2]-c2*y[6]
	s0, s1, s2, s3 := e0+f0, e1+f1, e1-f1, e0-f0
	d0 := c1*y[1] + c3*y[3] + c5*y[5] + c7*y[7]
	d1 := c3*y[1] - c7*y[3] - c1*y[5] - c5*y[7]
	d2 := c5*y[1] - c1*y[3] + c7*y[5] + c3*y[7]
	d3 := c7*y[1] - c5*y[3] + c3*y[5] - c1*y[7]
	y[0], y[1], y[2], y[3] = s0+d0, s1+d1, s2+d2, s3+d3
	y[7], y[6], y[5], y[4] = s0-d0, s1-d1, s2-d2, s3-d3
}
