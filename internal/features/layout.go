// Package features builds what a designer lays out on finished ground: pads, roads,
// rivers, lakes and stamps. Each has a file of its name.
package features

import (
	"github.com/terrain/terrain/internal/hydro"
	"github.com/terrain/terrain/internal/plane"
)

// A Layout is a terrain's water and its features, as lines. It does not depend on the size.
type Layout struct {
	hydro.Waters
	Roads  []Road
	Pads   []Pad
	Stamps []Stamp
}

// A Road is a centre line with a level cross-section.
type Road struct {
	Name  string
	Width float64
	// Heights has the road's surface at each of the Points.
	Points  []plane.Point
	Heights []float64
	// Bridges are the first and the last point of each stretch that leaves the ground below it alone.
	Bridges [][2]int
}

// A Pad is level ground within a ring.
type Pad struct {
	Name    string
	Height  float64
	Outline []plane.Point
}

// A Stamp is a heightmap that was blended in within a ring.
type Stamp struct {
	Name    string
	Outline []plane.Point
}
