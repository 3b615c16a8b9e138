package export

import (
	"cmp"
	"fmt"

	"github.com/terrain/terrain/internal/base/plane"
)

// A Marker is a named place on the ground.
type Marker struct {
	Name string `json:"name"`
	// At is in the level's space, and Place in a preset's metres.
	At    [3]float64  `json:"at"`
	Place plane.Point `json:"-"`
}

func (l *Level) marker(name string, at plane.Point, height float64) Marker {
	return Marker{name, l.Space.Place(at[0], at[1], height), at}
}

// Pads returns a marker at the middle of each pad. Their names differ.
func (l *Level) Pads() []Marker {
	markers, taken := []Marker{}, map[string]bool{}
	for _, pad := range l.Layout.Pads {
		plain := cmp.Or(pad.Name, "pad")
		name := plain
		for n := 2; taken[name]; n++ {
			name = fmt.Sprint(plain, " ", n)
		}
		taken[name] = true
		box := plane.BoxOf(pad.Outline...)
		markers = append(markers, l.marker(name, box.Min.Toward(box.Max, 0.5), pad.Height))
	}
	return markers
}
