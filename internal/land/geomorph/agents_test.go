package geomorph_test

import (
	"fmt"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
)

// The mask rises from 0 to 1 over the middle half of the way east.
//
// Keys: Erode.mask Glacier.mask Coast.mask Detail.mask
func TestMeaningOfTheMaskOfAnAgent(t *testing.T) {
	testbed.ErodesInParallel(t)
	const mask = "mask: {shape: linear, toward: 90, radius: 1600}"
	ground := testbed.SculptWide(t, 6400, starIsland)
	before := testbed.Heights(t, ground)
	for _, step := range []string{
		"erode: {%s}", "glacier: {%s}", "coast: {cliffs: 1, %s}", "detail: {below: 200, %s}",
	} {
		full := testbed.Minus(testbed.Stepped(t, ground, fmt.Sprintf(step, "")), before)
		got := testbed.Minus(testbed.Stepped(t, ground, fmt.Sprintf(step, mask)), before)
		want := fixture.Grid(129, 129, 1, func(x, y float64) float64 {
			return float64(full.At(int(x), int(y))) * min(max((x-32)/64, 0), 1)
		})
		change := testbed.RootMeanSquare(full.Data)
		testbed.WantBetween(t, step+" changes the ground", change, 0.1, 200)
		testbed.WantNear(t, step, testbed.Difference(got, want), 0, change/50)
	}
}

func TestAgentsWithNothingToWorkOnGetANote(t *testing.T) {
	testbed.ErodesInParallel(t)
	for _, c := range []struct{ step, override, want string }{
		{"glacier: {snowline: 950}", "seed=1", "its snowline is above the highest ground, at 900 m"},
		{"glacier: {snowline: 700}", "seed=1", ""},
		{"coast: {}", "sea_level=0", "the coast has no sea, because elevation does not reach below sea_level"},
		{"coast: {}", "sea_level=300", ""},
		{"detail: {below: 40}", "size=129", "finer than 40 m, and the cells are 50 m; raise size"},
		{"detail: {below: 40}", "size=257", ""},
		{"detail: {spacing: 20}", "size=129", "finer than 40 m"},
	} {
		notes := testbed.NotesOn(t, uplands, "normalize=false", "steps=[{"+c.step+"}]", c.override)
		testbed.WantNote(t, c.step+" with "+c.override, notes, c.want)
	}
	file := testbed.Importable(t, testbed.Heights(t, roughGround))
	testbed.WantNote(t, "a file at its own size", testbed.NotesOn(t, file, "steps=[detail]"), "finer than 40 m, and the cells are 40 m")
	testbed.WantNote(t, "a file enlarged", testbed.NotesOn(t, file, "steps=[detail]", "size=129"), "")
}
