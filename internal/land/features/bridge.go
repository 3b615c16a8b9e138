package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// Dimensions of a bridge, in metres.
const (
	// headroom is its height above water, and abutment the least distance from the water to its ends.
	headroom, abutment = 1.2, 3
	// overpass is its height above its own road: room for a lorry, and for the deck.
	overpass = 5.5
	// highestFill is the tallest embankment, at its lower side. A higher road is a bridge.
	highestFill = 12
	// deepestSilt is the deepest hollow that a road may leave to silt up. It bridges a deeper one.
	deepestSilt = 2.5
)

// isOnBridge reports whether the segment that starts at the i-th point is part of a bridge.
func (r *Road) isOnBridge(i int) bool {
	return slices.ContainsFunc(r.Bridges, func(span [2]int) bool { return span[0] <= i && i < span[1] })
}

// isBridgeWithin reports whether the edge of one of the road's bridges lies within distance of a point.
func (r *Road) isBridgeWithin(at plane.Point, distance float64) bool {
	reach := r.half(0) + distance
	isNear := func(p plane.Point) bool { return p.Distance(at) < reach }
	return slices.ContainsFunc(r.Bridges, func(span [2]int) bool {
		return slices.ContainsFunc(r.Points[span[0]:span[1]+1], isNear)
	})
}

// bridges returns the stretches of a road that need a bridge, each with the points on which its ends
// rest. drains are places at which rain must pass under it.
func (p *profile) bridges(road *builtRoad, drains []plane.Point, banks bankRule) (spans [][2]int) {
	// room is the tallest embankment at each section whose slope stays clear of what is bridged.
	const lowWall = 1.5 // metres of it that may stand as a wall
	room, opening := make([]float64, len(p.sections)), road.half(0)+abutment
	for i, c := range p.sections {
		isOverDrain := slices.ContainsFunc(drains, func(at plane.Point) bool { return at.Distance(road.Points[i]) < opening })
		room[i] = math.Inf(1)
		if c.isAloft || isOverDrain || !c.isFixed && p.heights[i]-c.lowest > highestFill {
			room[i] = 0
		}
	}
	for first, end := range runs(p.sections, func(c crossSection) bool { return c.isWet }) {
		// A road that only skirts the water stays on the shore.
		if slices.ContainsFunc(p.sections[first:end], func(c crossSection) bool { return c.isOverWater }) {
			clear(room[first:end])
		}
	}
	room = lowerEnvelope(room, float64(banks.gradient*p.step))
	for i, c := range p.sections {
		if room[i] > 0 && (c.isFixed || p.heights[i]-c.lowest < room[i]+lowWall) {
			continue
		}
		const leastCauseway = 12 // metres; two bridges with less between them are joined
		first, last := max(i-1, 0), min(i+1, len(room)-1)
		if n := len(spans); n > 0 && float64(first-spans[n-1][1])*p.step < leastCauseway {
			spans[n-1][1] = last
		} else {
			spans = append(spans, [2]int{first, last})
		}
	}
	return spans
}

// noteDryBridge gives a note if an exact road has a bridge that crosses neither water nor a road. Its
// designer drew it on the ground, and may not expect one.
func (b *builder) noteDryBridge(road *builtRoad, p *profile, spec roadSpec) {
	isNeeded := func(c crossSection) bool { return c.isWet || c.isAloft }
	for _, span := range road.Bridges {
		if isExact(spec.Road) && !slices.ContainsFunc(p.sections[span[0]:span[1]+1], isNeeded) {
			b.notef("%s crosses dry ground on a bridge, %.0f m long, at %s; move its points along the slope, "+
				"or allow a steeper `grade`", b.label, float64(span[1]-span[0])*p.step, formatPoint(road.Points[(span[0]+span[1])/2]))
			return
		}
	}
}

// drains returns the places at which a road would dam a dry valley, too deeply or too widely for silt to mend.
func (b *builder) drains(road *builtRoad, p *profile, banks bankRule) (places []plane.Point, err error) {
	trial := *road
	trial.Bridges = p.bridges(road, nil, banks)
	bed := b.roadbed(&trial, p, banks)
	site, err := b.worksite([]edit{bed}, roadCells)
	if err != nil {
		return nil, err
	}
	const rounds = 3 // rain that passes under one leg of a switchback may be held by the next
	for range rounds {
		known := len(places)
		with := b.featureSet
		with.roads = append(slices.Clip(with.roads), &trial)
		for _, h := range site.hollows(leastHollow, bed) {
			if left, _ := h.depthLeft(b.silting, with); left <= leastHollow && h.depthAt(0) <= deepestSilt {
				continue
			}
			if at, ok := h.dam(&trial, p); ok {
				places = append(places, at)
			}
		}
		if len(places) == known {
			break
		}
		trial.Bridges = p.bridges(road, places, banks)
		bed = b.roadbed(&trial, p, banks)
	}
	return places, nil
}

// dam returns the point of a road whose embankment blocks the hollow's old outflow, if there is one.
func (h hollow) dam(road *builtRoad, p *profile) (at plane.Point, ok bool) {
	reach, bottom := road.half(0)+h.ground.cell[0], float64(h.level)-h.depthAt(0)
	nearest := plane.Foot{Distance: reach}
	for _, place := range h.outflow {
		foot := road.line.Foot(place, reach)
		if ok && foot.Distance >= nearest.Distance {
			break // the outflow has passed under the road
		}
		i := foot.Segment
		if foot.Distance < reach && !road.isOnBridge(i) && !p.sections[i].isFixed && road.Heights[i] > bottom+leastHollow {
			nearest, ok = foot, true
		}
	}
	return road.line.Place(nearest), ok
}
