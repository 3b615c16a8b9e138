package features_test

import (
	"slices"
	"testing"
)

// These blind levels put water on awkward ground, which few seeds do.
func TestWaterFitsAwkwardGround(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	for name, seed := range map[string]int{
		"a captured stream under a bluff":       84,
		"a river that leaves a lake over a dam": 129,
		"a stream that fed a drained lake":      157,
		"a lake under a long hillside":          212,
		"a lake below the source of a cascade":  213,
		"a lake on a stream between bluffs":     240,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l := newBlindLevel(t, seed)
			drops := slices.DeleteFunc(l.drops(), func(d drop) bool { return d.kind == "road" })
			whole, _, err := l.build(t, drops, nil)
			if err != nil {
				t.Fatal(err)
			}
			l.measure(t, drops, whole)
		})
	}
}

// These blind levels put fill on awkward ground. Each is built only up to the feature that does so.
func TestFillFitsAwkwardGround(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	for name, c := range map[string]struct{ seed, features int }{
		"a pad's steep bank against a cliff":    {49, 4},
		"a hollow under the end of a bridge":    {65, 7},
		"a road across a gully between samples": {165, 6},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l := newBlindLevel(t, c.seed)
			drops := l.drops()[:c.features]
			whole, _, err := l.build(t, drops, nil)
			if err != nil {
				t.Fatal(err)
			}
			l.measure(t, drops, whole)
		})
	}
}
