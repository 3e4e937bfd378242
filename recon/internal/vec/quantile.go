package vec

import "slices"

// Quantile returns the value below which that fraction of x lies, or 0 if x is empty.
// A long x is judged by an evenly spread sample.
func Quantile(x []float32, fraction float64) float32 {
	if len(x) == 0 {
		return 0
	}
	const most = 8191 // a prime, so that the sample does not fall into step with rows
	sample := make([]float32, min(len(x), most))
	for i := range sample {
		sample[i] = x[int64(i)*int64(len(x))/int64(len(sample))]
	}
	slices.Sort(sample)
	return sample[int(fraction*float64(len(sample)-1)+0.5)]
}
