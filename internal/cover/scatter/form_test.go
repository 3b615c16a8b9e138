package scatter

import (
	"testing"

	"github.com/terrain/terrain/internal/asset/model"
)

func TestFormsAreGuessedFromNames(t *testing.T) {
	for name, want := range map[string]model.Form{
		"pine": model.Conifer, "Scots_Pines2": model.Conifer, "stone pine": model.Conifer, "pine trees": model.Conifer,
		"oak": model.Broadleaf, "trees": model.Broadleaf, "boulders": model.Rock, "palmtree": model.Palm, "bushes": model.Bush,
		"saguaro": model.Cactus, "silver birch": model.Birch, "reeds": model.Reed, "fern": model.Fern,
		"snag": model.DeadTree, "dead pine": model.DeadTree, "burnt trees": model.DeadTree, "dead grass": model.Grass,
	} {
		if got, ok := FormOf(name); got != want || !ok {
			t.Errorf("%q is a %s (%v), want a %s", name, got, ok, want)
		}
	}
	for _, name := range []string{"firewood", "lamp post", ""} {
		if got, ok := FormOf(name); got != model.Broadleaf || ok {
			t.Errorf("%q is a %s (%v), want no form", name, got, ok)
		}
	}
}

func TestEveryFormHasAHabitAndAnswersToItsName(t *testing.T) {
	for _, form := range model.Forms() {
		if got, _ := FormOf(string(form)); got != form || HabitOf(form).Spacing == 0 {
			t.Errorf("%q is a %s, with the habit %v", form, got, HabitOf(form))
		}
	}
}
