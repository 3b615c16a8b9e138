package hydro

import (
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/plane"
)

func TestABendHasABarInsideAndAPoolUnderACutBankOutside(t *testing.T) {
	const width, depth, plain = 10, 1.2, 2
	inside, outside := Section{width, depth, -1, 0}, Section{width, depth, 1, 0}
	if inside.Bed(0) != depth || outside.Bed(0) != depth || inside.Bed(1) != 0 || outside.Bed(1) != 0 {
		t.Error("the two sides do not meet at the full depth, or do not end at the waterline")
	}
	if bar, pool := inside.Bed(0.7), outside.Bed(0.7); bar > 0.4*depth || pool < 0.9*depth {
		t.Errorf("near the banks the water is %.2f m deep inside and %.2f m outside", bar, pool)
	}
	if bar, cut := inside.Bank(5, plain), outside.Bank(2, plain); bar > 0.4 || cut < 0.8*plain {
		t.Errorf("the bar is %.2f m high 5 m from the water, and the cut bank %.2f m high 2 m from it", bar, cut)
	}
}

func TestABankRisesFromTheWaterlineToTheGroundWithNoHardEdge(t *testing.T) {
	const step = 0.05 // metres
	for _, uncut := range []float64{0.5, 2, 20} {
		for k := range 9 {
			s := Section{Width: 10, Depth: 1.2, Outside: float64(k%3 - 1), Noise: float64(k/3 - 1)}
			at := func(ashore float64) float64 { return s.Bank(ashore, uncut) }
			if at(0) != 0 || at(s.Reach(uncut)) < 0.9*uncut {
				t.Errorf("%+v under %g m: the bank runs from %g to %g m", s, uncut, at(0), at(s.Reach(uncut)))
			}
			for x := step; x < s.Reach(uncut); x += step {
				below, above := (at(x)-at(x-step))/step, (at(x+step)-at(x))/step
				if above < 0 || at(x) > uncut || below-above > 0.2 {
					t.Fatalf("%+v under %g m: at %.2f m the gradient goes from %.2f to %.2f", s, uncut, x, below, above)
				}
			}
		}
	}
}

func TestBendsArePositiveToTheRight(t *testing.T) {
	width := func(int) float64 { return 10 }
	bend := func(line []Place) float64 { return Bends(line, width)[len(line)/2] }
	clockwise := plane.Circle(Place{}, 30, 40)
	tight, wide := bend(clockwise), bend(plane.Circle(Place{}, 600, 400))
	slices.Reverse(clockwise)
	if tight < 0.9 || wide <= 0 || wide > 0.2 || math.Abs(bend(clockwise)+tight) > 0.01 {
		t.Errorf("got %.2f for a tight right turn, %.2f for a wide one and %.2f for a tight left turn", tight, wide, bend(clockwise))
	}
}
