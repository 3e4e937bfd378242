package vec

import "math"

// Quantile returns the value below which that fraction of x lies, or 0 if x is empty. NaN counts as the lowest.
// A long x is judged by an evenly spread sample.
func Quantile(x []float32, fraction float64) float32 {
	if len(x) == 0 {
		return 0
	}
	const most = 8191 // a prime, so that the sample does not fall into step with rows
	var room [most]float32
	count, numbers := min(len(x), most), room[:0]
	for i := range count {
		if value := x[int64(i)*int64(len(x))/int64(count)]; !math.IsNaN(float64(value)) {
			numbers = append(numbers, value)
		}
	}
	rank := int(fraction*float64(count-1)+0.5) - (count - len(numbers))
	if rank < 0 {
		return float32(math.NaN())
	}
	return nth(numbers, rank)
}

// nth returns the element of that rank, by Hoare's selection. It reorders x.
func nth(x []float32, rank int) float32 {
	for low, high := 0, len(x)-1; low < high; {
		a, b, c := x[low], x[(low+high)/2], x[high]
		pivot, i, j := max(min(a, b), min(max(a, b), c)), low, high
		for i <= j {
			for x[i] < pivot {
				i++
			}
			for x[j] > pivot {
				j--
			}
			if i <= j {
				x[i], x[j] = x[j], x[i]
				i, j = i+1, j-1
			}
		}
		if rank > j {
			low = i
		}
		if rank < i {
			high = j
		}
	}
	return x[rank]
}
