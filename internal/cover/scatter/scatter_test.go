package scatter

import (
	"context"
	"math"
	"math/cmplx"
	"reflect"
	"testing"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
)

// meadow suits everything to the same degree.
func meadow(side, suits float64) Land {
	return Land{Extent: [2]float64{side, side}, Habitat: func(context.Context, int, plane.Box) (Habitat, error) {
		return func(plane.Point) float64 { return suits }, nil
	}}
}

func entryOf(form model.Form, seed uint64, spacing float64) Entry {
	return Entry{Form: form, Seed: seed, Spacing: spacing, Size: HabitOf(form).Size, Cover: 1}
}

func sowAll(t *testing.T, land Land, entry int, entries ...Entry) (all []Instance) {
	t.Helper()
	box := plane.Box{Max: land.Extent}
	fixture.OK(t, fixture.Must(New(land, entries)).Sow(t.Context(), entry, box, func(some []Instance) error {
		all = append(all, some...)
		return nil
	}))
	if len(all) == 0 {
		t.Fatal("nothing was sown")
	}
	return all
}

// apart returns the distance between two instances on a torus.
func apart(a, b Instance, side float64) float64 {
	return math.Hypot(math.Remainder(a.East-b.East, side), math.Remainder(a.South-b.South, side))
}

// Random points have a mean power of 1 at every frequency. Blue noise has little at low ones,
// and unlike a grid, no spikes.
func TestInstancesAreBlueNoiseAtAnyDensity(t *testing.T) {
	const side, most = 300, 45
	for _, suits := range []float64{1, 0.4} {
		all := sowAll(t, meadow(side, suits), 0, entryOf(model.Conifer, 1, 10))
		var low, lows, spike float64
		for i := 1; i < most*most; i++ {
			u, v := float64(i%most), float64(i/most)
			var sum complex128
			for _, in := range all {
				sum += cmplx.Rect(1, 2*math.Pi*(u*in.East+v*in.South)/side)
			}
			power := real(sum*cmplx.Conj(sum)) / float64(len(all))
			spike = max(spike, power)
			if math.Hypot(u, v) < 0.4*math.Sqrt(float64(len(all))) {
				low, lows = low+power, lows+1
			}
		}
		if low/lows > 0.35 || spike > 20 {
			t.Errorf("at %g, the power is %.2f at low frequencies, and %.1f at most", suits, low/lows, spike)
		}
	}
}

func TestNothingIsInsideAnotherEntryEvenAcrossAWrappedEdge(t *testing.T) {
	const side = 130
	land := meadow(side, 1)
	land.Tileable = true
	for seed := range uint64(3) {
		entries := []Entry{entryOf(model.Rock, seed, 11), entryOf(model.Bush, seed+10, 3), entryOf(model.Rock, seed+20, 30)}
		var earlier []disc
		for i, e := range entries {
			all := sowAll(t, land, i, entries...)
			for k, in := range all {
				for _, d := range earlier {
					other := Instance{East: d.east, South: d.south}
					if apart(in, other, side) < d.radius+e.Footprint(in.Size) {
						t.Fatalf("%v is inside %v", in, d)
					}
				}
				for _, other := range all[:k] {
					if apart(in, other, side) < 0.69*e.Spacing {
						t.Fatalf("%v crowds %v", in, other)
					}
				}
			}
			for _, in := range all {
				earlier = append(earlier, disc{in.East, in.South, e.Footprint(in.Size)})
			}
		}
	}
}

func TestWindowsOfAnEndlessWorldHoldTheSameInstances(t *testing.T) {
	e, moved := entryOf(model.Palm, 1, 10), meadow(100, 1)
	e.Clumps, moved.Origin = 0.5, [2]float64{100, 0}
	wide := map[[2]float64]float64{}
	for _, in := range sowAll(t, meadow(200, 1), 0, e) {
		wide[[2]float64{in.East, in.South}] = in.Yaw
	}
	for _, in := range sowAll(t, moved, 0, e) {
		if yaw, ok := wide[[2]float64{toCentimetres(in.East + 100), in.South}]; !ok || yaw != in.Yaw {
			t.Errorf("%v is not in the wider window", in)
		}
	}
}

func TestAKeptPatternIsTheOneAskedFor(t *testing.T) {
	for _, c := range []struct {
		seed    uint64
		spacing float64
		wrap    [2]float64
	}{{1, 10, [2]float64{90, 90}}, {2, 10, [2]float64{90, 90}}, {1, 11, [2]float64{90, 90}}, {1, 10, [2]float64{90, 50}}} {
		if !reflect.DeepEqual(sharedPattern(c.seed, c.spacing, c.wrap), newPattern(c.seed, c.spacing, c.wrap)) {
			t.Errorf("%v gave another pattern", c)
		}
	}
}
