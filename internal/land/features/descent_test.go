package features_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
)

// acrossADip builds a tributary that crosses a trough at 20 m on its way to a trunk on higher ground.
func acrossADip(t *testing.T, trunkGround float64, isDry bool) level {
	t.Helper()
	ground := fmt.Sprintf("{size: 129, extent: 320, elevation: [20, 40], layers: [{shape: linear, toward: 0, "+
		"curve: [[0, %g], [0.3, %[1]g], [0.5, 0], [1, 1]]}]}", (trunkGround-20)/20)
	return levelOf(t, ground, fmt.Sprintf("{river: {name: trunk, through: [[0, 280], [320, 280]], width: 10, depth: 1, wander: 0}}, "+
		"{river: {name: side, through: [[160, 20], [160, 280]], width: 6, depth: 1, wander: 0, dry: %t}}", isDry))
}

func TestATributaryCrossesAShallowDipToJoinItsRiver(t *testing.T) {
	t.Parallel()
	wash, river := acrossADip(t, 22, true), acrossADip(t, 24.5, false)
	if notes := wash.notes + river.notes; notes != "" {
		t.Errorf("got the notes %q", notes)
	}
	trunk := wash.height(160, 280) + wash.depth(160, 280)
	for south := 150.0; south <= 270; south += 5 {
		testbed.WantBetween(t, "the wash's floor above the trunk", wash.height(160, south)-trunk, -0.1, 0.6)
		testbed.WantBetween(t, "the river's depth", river.depth(160, south), 0.3, 2)
	}
	river.CheckLevel(t)
}

func TestATributaryThatCannotJoinGetsOneNoteWithTheLowPlace(t *testing.T) {
	t.Parallel()
	for _, isDry := range []bool{false, true} {
		l := acrossADip(t, 28, isDry)
		l.wantNote(t, "cannot join the river trunk, since it dips to 20 m at [160, 1")
		l.wantNote(t, "lead it over ground above 28 m")
		for note := range strings.Lines(l.notes) {
			if !strings.Contains(note, "cannot join") {
				t.Errorf("got the further note %q", note)
			}
		}
	}
}

func TestATributaryDoesNotWanderBelowItsRiver(t *testing.T) {
	t.Parallel()
	const (
		ground = "{size: 65, extent: 1000, elevation: [10, 90], layers: [{scale: 400, weight: 0.4}, {shape: linear, toward: 270}]}"
		rivers = "{river: {through: [[0, 500], [450, 520], [1000, 650]], width: 12}}, " +
			"{river: {through: [[100, 950], [300, 750], [380, 520]], width: 10, dry: true}}"
	)
	// The ground falls to the east, so the low ground that the wash seeks lies below its mouth.
	for _, seed := range []string{"seed=1", "seed=9"} {
		if l := levelOf(t, ground, rivers, seed); l.notes != "" {
			t.Errorf("%s: got the notes %q", seed, l.notes)
		}
	}
}
