// Package features builds what a designer lays out on finished ground: pads, roads,
// rivers, lakes and stamps. Each has a file of its name.
package features

import (
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
)

// A Layout is a terrain's water and its features, as lines. It does not depend on the size.
type Layout struct {
	hydro.Waters
	// Washes are the placed rivers that are dry. A station's Surface is the height of the floor.
	Washes []hydro.River
	Roads  []Road
	Pads   []Pad
	Stamps []Stamp
	// Earthworks has an entry for each of the preset's features, in the order of its list.
	Earthworks []Earthworks
}

// A Road is a centre line with a level cross-section.
type Road struct {
	Name  string
	Width float64
	// Points are evenly spaced, and Heights gives the road's surface at each.
	Points  []plane.Point
	Heights []float64
	// Bridges holds the indices of the first and the last point of each bridge. No fill is built under one.
	Bridges [][2]int
}

// A Pad is level ground within an outline.
type Pad struct {
	Name    string
	Height  float64
	Outline []plane.Point
}

// A Stamp is a heightmap that was blended into the ground within an outline.
type Stamp struct {
	Name    string
	Outline []plane.Point
}

// layout returns the feature set as lines.
func (b *builder) layout() Layout {
	out := b.out.Layout
	out.Rivers, out.Washes = rivers(b.streams), rivers(b.washes)
	for _, m := range b.pools {
		out.Lakes = append(out.Lakes, m.Lake)
	}
	for _, m := range b.roads {
		out.Roads = append(out.Roads, m.Road)
	}
	for _, m := range b.pads {
		out.Pads = append(out.Pads, m.Pad)
	}
	return out
}

// rivers lists each stream after the one that it ends on.
func rivers(streams []*stream) (out []hydro.River) {
	type junction struct {
		*stream
		level float32
	}
	at := map[plane.Point]junction{}
	for _, m := range streams {
		for _, s := range m.stations[:len(m.stations)-1] {
			at[s.Place] = junction{m, s.Surface}
		}
	}
	const listing = -1 // stands for the index of a stream that waits for another
	index := map[*stream]int{}
	var list func(m *stream) int
	list = func(m *stream) int {
		if i, ok := index[m]; ok {
			return i
		}
		index[m] = listing
		origin := hydro.Origin{Placed: m.label != "", Name: m.name}
		river := hydro.River{Origin: origin, Stations: slices.Clone(m.stations), Into: -1}
		if joined, ok := at[m.mouth().Place]; ok {
			river.Into = list(joined.stream)
			hydro.EndAt(river.Stations, joined.level)
		}
		index[m], out = len(out), append(out, river)
		return index[m]
	}
	for _, m := range streams {
		list(m)
	}
	return out
}
