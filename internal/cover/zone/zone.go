// Package zone measures the distance to roads, rivers, lakes, pads and the sea. A distance is
// metres outside the nearest edge, and less than 0 within. None depends on the window that asks.
package zone

import (
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// A Zone is any number of strips and regions.
type Zone []part

// A part is a region, or a short length of a strip.
type part struct {
	*plane.Segments
	// halfWidths has a value for each point of a strip, and is nil for a region.
	halfWidths []float64
	widest     float64
}

// Strip returns the zone along a line, with a width at each point.
func Strip(line []plane.Point, width func(i int) float64) (z Zone) {
	const length = 16 // segments in a part; a short part has a tight bounding box
	for first := 0; first < len(line)-1; first += length {
		points := line[first:min(first+length+1, len(line))]
		halves := make([]float64, len(points))
		for i := range halves {
			halves[i] = width(first+i) / 2
		}
		z = append(z, part{plane.Line(points), halves, slices.Max(halves)})
	}
	return z
}

// Region returns the zone within rings. A ring within another is a hole.
func Region(rings ...[]plane.Point) Zone { return Zone{{Segments: plane.Rings(rings...)}} }

// A placed part is one copy of a part. On a terrain that wraps, shift moves it by whole periods.
type placed struct {
	part
	shift plane.Point
	// reached holds the places that are within reach of it.
	reached plane.Box
}

// A gauge cuts its box into squares × squares, so that few segments are near each square.
const squares = 8

// A Gauge measures the distance to a zone from places in one box. It is for one goroutine.
type Gauge struct {
	box   plane.Box
	reach float64
	parts []placed
	// known lists the parts near each square. It is filled on first use.
	known [squares][squares][]measure
}

type measure struct {
	reached  plane.Box
	distance func(plane.Point) float64
}

// Gauge returns a gauge for a box, whose distances are capped at the reach. The zone repeats after period, unless that is 0.
func (z Zone) Gauge(box plane.Box, reach float64, period [2]float64) *Gauge {
	g, turns := &Gauge{box: box, reach: reach}, []float64{0}
	if period != [2]float64{} {
		turns = []float64{0, -1, 1}
	}
	for _, south := range turns {
		for _, east := range turns {
			shift := plane.Point{float64(east * period[0]), float64(south * period[1])}
			for _, p := range z {
				reached := moved(p.Box().Grown(reach+p.widest), shift.Times(-1))
				if reached.Overlaps(box) {
					g.parts = append(g.parts, placed{p, shift, reached})
				}
			}
		}
	}
	return g
}

func moved(b plane.Box, by plane.Point) plane.Box {
	return plane.Box{Min: b.Min.Plus(by), Max: b.Max.Plus(by)}
}

// IsClear reports whether all of the box is out of reach.
func (g *Gauge) IsClear() bool { return len(g.parts) == 0 }

// Distance returns how far a place in the box is from the zone.
func (g *Gauge) Distance(at plane.Point) float64 {
	least := g.reach
	if g.IsClear() {
		return least
	}
	for _, m := range g.measures(at) {
		if m.reached.Holds(at) {
			least = min(least, m.distance(at))
		}
	}
	return max(least, -g.reach)
}

// measures returns a measure for each part near the square that holds a place.
func (g *Gauge) measures(at plane.Point) []measure {
	const slack = 1e-3 // metres; more than rounding can put a place outside its square
	side := max(g.box.Span()/squares, slack)
	x := exact.Clamp(float64(int((at[0]-g.box.Min[0])/side)), 0, squares-1)
	y := exact.Clamp(float64(int((at[1]-g.box.Min[1])/side)), 0, squares-1)
	known := &g.known[int(y)][int(x)]
	if *known != nil {
		return *known
	}
	corner := g.box.Min.Plus(plane.Point{x, y}.Times(side))
	square := plane.Box{Min: corner, Max: corner.Plus(plane.Point{side, side})}.Grown(slack)
	*known = []measure{}
	for _, p := range g.parts {
		if p.reached.Overlaps(square) {
			*known = append(*known, measure{p.reached, p.measure(square, g.reach)})
		}
	}
	return *known
}

func (p placed) measure(box plane.Box, reach float64) func(plane.Point) float64 {
	box = moved(box, p.shift)
	if p.halfWidths == nil {
		edge := p.Edge(box, reach)
		return func(at plane.Point) float64 { return edge.Outside(at.Plus(p.shift)) }
	}
	near := p.Nearest(box, reach+p.widest)
	return func(at plane.Point) float64 {
		foot := near.Foot(at.Plus(p.shift))
		return foot.Distance - foot.Of(p.halfWidths)
	}
}
