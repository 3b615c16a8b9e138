package features

import "github.com/terrain/terrain/internal/base/exact"

// A series has one value for each point of a line.

// upperEnvelope returns the least values that are nowhere below the given ones, and differ from their
// neighbours by at most change.
func upperEnvelope(values []float64, change float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = v
		if i > 0 {
			out[i] = max(v, out[i-1]-change)
		}
	}
	for i := len(out) - 2; i >= 0; i-- {
		out[i] = max(out[i], out[i+1]-change)
	}
	return out
}

// smooth blurs values in place. The blur's radius is about the square root of passes, in values. The ends
// stay.
func smooth(values []float64, passes int) {
	// For speed: a quarter of the passes over half as many values blurs just as far.
	const mostPasses, fewestValues = 64, 8
	if passes > mostPasses && len(values) > fewestValues {
		half := make([]float64, (len(values)+1)/2)
		smooth(values, 2)
		resample(half, values)
		smooth(half, passes/4)
		resample(values, half)
		passes = 2
	}
	for range min(passes, mostPasses) {
		before := values[0]
		for i := 1; i < len(values)-1; i++ {
			before, values[i] = values[i], exact.Lerp(values[i], float64((before+values[i+1])/2), 0.5)
		}
	}
}

// resample sets dst to the same curve as src, from end to end.
func resample(dst, src []float64) {
	for i := range dst {
		at := float64(i*(len(src)-1)) / float64(len(dst)-1)
		k := min(int(at), len(src)-2)
		dst[i] = exact.Lerp(src[k], src[k+1], at-float64(k))
	}
}

// lowerEnvelope is upperEnvelope upside down: the greatest such values that are nowhere above the given ones.
func lowerEnvelope(values []float64, change float64) []float64 {
	return negated(upperEnvelope(negated(values), change))
}

func negated(values []float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = -v
	}
	return out
}
