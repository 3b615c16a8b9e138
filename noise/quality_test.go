package noise

import (
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/exact"
)

var coherent = []Kind{Perlin, Value, Simplex, Cellular}

func moments(v []float32) (mean, deviation float64) {
	for _, x := range v {
		mean, deviation = mean+float64(x), deviation+float64(x)*float64(x)
	}
	mean /= float64(len(v))
	return mean, math.Sqrt(max(deviation/float64(len(v))-mean*mean, 0))
}

func correlation(a, b []float32) float64 {
	n := min(len(a), len(b))
	meanA, spreadA := moments(a[:n])
	meanB, spreadB := moments(b[:n])
	var sum float64
	for i := range n {
		sum += (float64(a[i]) - meanA) * (float64(b[i]) - meanB)
	}
	return sum / float64(n) / spreadA / spreadB
}

func TestOneOctaveSpansItsRange(t *testing.T) {
	for _, kind := range Kinds() {
		v := fill(t, Options{Kind: kind, Scale: 7.3, Octaves: 1}, square(700))
		if lo, hi := slices.Min(v), slices.Max(v); lo < -1 || lo > -0.85 || hi < 0.75 || hi > 1 {
			t.Errorf("%s runs from %g to %g", kind, lo, hi)
		}
	}
}

func TestNeighboursCorrelateExceptInWhiteNoise(t *testing.T) {
	for _, kind := range Kinds() {
		v := fill(t, Options{Kind: kind, Scale: 32, Octaves: 3}, square(256))
		for _, lag := range []int{1, 256, 257} {
			if r := correlation(v, v[lag:]); kind == White && math.Abs(r) > 0.02 || kind != White && r < 0.9 {
				t.Errorf("%s, %d samples apart: %.3f", kind, lag, r)
			}
		}
	}
}

// A weak hash shows as a correlation between cells that are not neighbours, or between seeds.
func TestDistantCellsAndNearSeedsAreUnrelated(t *testing.T) {
	const side = 600
	for _, kind := range coherent {
		v := fill(t, Options{Kind: kind, Scale: 3, Octaves: 1}, square(side))
		for _, cells := range []int{3, 4, 5, 8, 13, 16, 21, 32, 34, 55, 64, 89} {
			for _, stride := range []int{1, side, side + 1, side - 1} {
				if r := correlation(v, v[3*cells*stride:]); math.Abs(r) > 0.04 {
					t.Errorf("%s, %d cells apart by stride %d: %.3f", kind, cells, stride, r)
				}
			}
		}
		for _, seed := range []uint64{1, 1 << 32, 1 << 63, math.MaxUint64} {
			if r := correlation(v, fill(t, Options{Kind: kind, Seed: seed, Scale: 3, Octaves: 1}, square(side))); math.Abs(r) > 0.03 {
				t.Errorf("%s, seeds 0 and %d: %.3f", kind, seed, r)
			}
		}
	}
	// The second octave of one seed is not the first of the next.
	second := fill(t, Options{Seed: 5, Bands: []Band{{8, 0}, {4, 1}}}, square(side))
	if r := correlation(second, fill(t, Options{Seed: 6, Scale: 4, Octaves: 1}, square(side))); math.Abs(r) > 0.03 {
		t.Errorf("seeds 5 and 6 share an octave: %.3f", r)
	}
}

func TestNoDirectionIsFavoured(t *testing.T) {
	for _, kind := range coherent {
		n := must(t, Options{Kind: kind, Octaves: 1})
		var roughness []float64
		for degrees := 0.0; degrees < 180; degrees += 15 {
			dy, dx := math.Sincos(degrees * math.Pi / 180)
			var sum float64
			for i := range 10_000 {
				x, y := float64(i%100)*1.7548, float64(i/100)*1.5698+float64(i)*0.013
				d := float64(n.At(x+0.1*dx, y+0.1*dy) - n.At(x, y))
				sum += d * d
			}
			roughness = append(roughness, math.Sqrt(sum))
		}
		if ratio := slices.Max(roughness) / slices.Min(roughness); ratio > 1.06 {
			t.Errorf("%s is %.2f times as steep in one direction as in another", kind, ratio)
		}
	}
}

func TestContinuousEverywhere(t *testing.T) {
	const side, scale = 400, 100
	for _, kind := range coherent {
		for _, origin := range []float64{-200, 1e7} {
			for i := range 6 {
				o := Options{Kind: kind, Scale: scale, Octaves: 1, Distance: Distances()[i%3], Fade: Fades()[i%3], Feature: Features()[i/3]}
				w := square(side)
				w.Origin = [2]float64{origin, -origin}
				v := fill(t, o, w)
				for i := range len(v) - side {
					if step := max(exact.Abs(v[i+side]-v[i]), exact.Abs(v[i/side*side+min(i%side+1, side-1)]-v[i])); step > 6.0/scale {
						t.Fatalf("%+v at %g jumps by %g", o, origin, step)
					}
				}
			}
		}
	}
}

func TestTimeFlowsSmoothlyAndEvenly(t *testing.T) {
	for _, kind := range coherent {
		o, w := Options{Kind: kind, Scale: 8, Octaves: 1, Animated: true, Loop: 2}, square(100)
		first := fill(t, o, w)
		last, changes := first, []float64{}
		for frame := 1; frame <= 40; frame++ {
			w.Time = o.Loop * float64(frame) / 40
			v := fill(t, o, w)
			if last, changes = v, append(changes, 1-correlation(last, v)); frame == 20 && correlation(first, v) > 0.7 {
				t.Errorf("%s hardly changes in half a loop", kind)
			}
		}
		if lo, hi := slices.Min(changes), slices.Max(changes); hi > 0.02 || lo < hi/2 || !sameBits(first, last) {
			t.Errorf("%s changes by %.4f to %.4f a frame, or does not loop", kind, lo, hi)
		}
	}
}

func TestOctavesFinerThanTheGridFadeToTheirMean(t *testing.T) {
	for _, kind := range coherent {
		for _, fractal := range []Fractal{FBM, Billow, Ridged} {
			o := Options{Kind: kind, Fractal: fractal, Scale: 1.1, Octaves: 1}
			fine := square(400)
			fine.Step = [2]float64{0.21, 0.21}
			want, _ := moments(fill(t, o, fine))
			if mean, deviation := moments(fill(t, o, square(50))); deviation > 1e-4 || math.Abs(mean-want) > 0.06 {
				t.Errorf("%s %s: mean %.3f, want %.3f; deviation %g", kind, fractal, mean, want, deviation)
			}
		}
	}
}
