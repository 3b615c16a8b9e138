package export

import (
	"cmp"
	"context"
	"fmt"
	"image"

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

// Start returns a place for a player to begin: the first pad, or else the middle of the first road, or of the terrain.
func (l *Level) Start(ctx context.Context) (Marker, error) {
	const name = "Start"
	if pads := l.Pads(); len(pads) > 0 {
		return l.marker(name, pads[0].Place, l.Layout.Pads[0].Height), nil
	}
	if roads := l.Layout.Roads; len(roads) > 0 {
		middle := len(roads[0].Points) / 2
		return l.marker(name, roads[0].Points[middle], roads[0].Heights[middle]), nil
	}
	middle := l.Terrain.Frame.Cells.Div(2)
	around := image.Rectangle{middle, middle.Add(image.Pt(2, 2))}
	heights, err := l.Terrain.Heights(ctx, around)
	if err != nil {
		return Marker{}, err
	}
	return l.marker(name, l.Terrain.Box(around).Min, float64(heights.At(middle.X, middle.Y))), nil
}
