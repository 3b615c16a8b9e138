package scatter

import (
	"slices"
	"strings"
	"unicode"

	"github.com/terrain/terrain/internal/asset/model"
)

// A Habit is what is usual for a form.
type Habit struct {
	// Spacing and Size are in metres.
	Spacing float64
	Size    [2]float64
	// Tilt is how far it leans with the slope, from 0 to 1.
	Tilt float64
	// Carpets says that it covers the ground, with too many instances to list, and keeps nothing else out.
	Carpets bool
	// A tree's footprint is well within its crown, since crowns mingle.
	footprint footprint
	// names are the common ones, with spaces between.
	names string
}

var habits = map[model.Form]Habit{
	model.Conifer: {Spacing: 7, Size: [2]float64{8, 22}, footprint: 0.1,
		names: "conifer pine spruce fir larch cedar cypress redwood sequoia hemlock yew evergreen"},
	model.Broadleaf: {Spacing: 9, Size: [2]float64{8, 20}, footprint: 0.14,
		names: "broadleaf oak beech maple ash elm willow alder chestnut lime olive apple acacia cherry cottonwood hazel linden sycamore walnut"},
	model.Birch:    {Spacing: 9, Size: [2]float64{8, 20}, footprint: 0.14, names: "birch aspen poplar"},
	model.Palm:     {Spacing: 9, Size: [2]float64{7, 16}, footprint: 0.08, names: "palm coconut banana"},
	model.DeadTree: {Spacing: 30, Size: [2]float64{5, 13}, Tilt: 0.15, footprint: 0.1, names: "snag dead deadwood"},
	model.Cactus:   {Spacing: 16, Size: [2]float64{2.5, 8}, footprint: 0.2, names: "cactus cacti saguaro cardon"},
	model.Bush: {Spacing: 5, Size: [2]float64{0.8, 2.5}, Tilt: 0.5, footprint: 0.5,
		names: "bush shrub scrub brush sagebrush sage creosote hedge heather gorse juniper bramble thorn flower"},
	model.Fern: {Spacing: 5, Size: [2]float64{0.4, 1.1}, Tilt: 0.5, footprint: 0.5, names: "fern bracken"},
	model.Rock: {Spacing: 12, Size: [2]float64{0.5, 3}, Tilt: 0.9, footprint: 0.7,
		names: "rock boulder stone pebble cobble scree rubble crag erratic"},
	model.Grass: {Spacing: 0.5, Size: [2]float64{0.2, 0.5}, Tilt: 0.8, Carpets: true, footprint: 0.2, names: "grass sedge tuft tussock"},
	model.Reed:  {Spacing: 0.9, Size: [2]float64{1.2, 2.4}, Carpets: true, footprint: 0.2, names: "reed rush bulrush cattail"},
}

// HabitOf returns what is usual for a form.
func HabitOf(form model.Form) Habit { return habits[form] }

// Words that say only that something is a tree, and words that make any tree a dead one.
const (
	anyTree = "tree wood woodland forest grove orchard"
	dead    = "dead burnt burned"
)

// FormOf guesses from the last word of a name that it knows, so that a "stone pine" is no rock.
// If it knows none, it returns a broadleaf, and false.
func FormOf(name string) (form model.Form, ok bool) {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	has := func(names string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return isAmong(word, names) })
	}
	for _, word := range slices.Backward(words) {
		for _, form := range model.Forms() {
			if !isAmong(word, habits[form].names) {
				continue
			}
			if isTree := slices.Contains([]model.Form{model.Conifer, model.Broadleaf, model.Birch}, form); isTree && has(dead) {
				return model.DeadTree, true
			}
			return form, true
		}
	}
	if has(dead) {
		return model.DeadTree, true
	}
	return model.Broadleaf, has(anyTree)
}

// isAmong reports whether a word is one of some names, or its plural, or the name with "tree" joined on.
func isAmong(word, names string) bool {
	for name := range strings.FieldsSeq(names) {
		if ending, ok := strings.CutPrefix(word, name); ok && slices.Contains([]string{"", "s", "es", "tree", "trees"}, ending) {
			return true
		}
	}
	return false
}
