package scatter

import (
	"slices"
	"strings"
	"unicode"
)

// A Form is the kind of thing that an entry stands for.
type Form string

// The forms.
const (
	Conifer   Form = "conifer"
	Broadleaf Form = "broadleaf"
	Palm      Form = "palm"
	Bush      Form = "bush"
	Rock      Form = "rock"
	Grass     Form = "grass"
)

// Forms lists them all.
func Forms() []Form { return []Form{Conifer, Broadleaf, Palm, Bush, Rock, Grass} }

// A habit is what is usual for a form.
type habit struct {
	// spacing and size are in metres.
	spacing float64
	size    [2]float64
	// footprint is the radius that other entries keep out of, as a share of the size. That
	// of a tree is well within its crown, since crowns mingle.
	footprint float64
	// names are the common ones, with spaces between.
	names string
}

var habits = map[Form]habit{
	Conifer: {7, [2]float64{8, 22}, 0.1,
		"conifer pine spruce fir larch cedar cypress redwood sequoia hemlock yew evergreen"},
	Broadleaf: {9, [2]float64{8, 20}, 0.14,
		"broadleaf oak birch beech maple ash elm aspen poplar willow alder chestnut lime olive apple acacia"},
	Palm: {9, [2]float64{7, 16}, 0.08, "palm coconut banana"},
	Bush: {5, [2]float64{0.8, 2.5}, 0.5,
		"bush shrub scrub brush sagebrush hedge fern bracken heather gorse juniper bramble flower cactus"},
	Rock:  {12, [2]float64{0.5, 3}, 0.7, "rock boulder stone pebble cobble scree rubble crag erratic"},
	Grass: {0.5, [2]float64{0.2, 0.5}, 0.2, "grass reed sedge rush tuft"},
}

// Spacing returns the metres between instances that suit the form.
func (f Form) Spacing() float64 { return habits[f].spacing }

// Size returns the least and the greatest height that suit the form.
func (f Form) Size() [2]float64 { return habits[f].size }

// FormOf guesses from the last word of a name that it knows, so that a "stone pine" is no rock.
func FormOf(name string) Form {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	for _, word := range slices.Backward(words) {
		for _, form := range Forms() {
			for known := range strings.FieldsSeq(habits[form].names) {
				if word == known || word == known+"s" || word == known+"es" || word == known+"tree" {
					return form
				}
			}
		}
	}
	return Broadleaf
}
