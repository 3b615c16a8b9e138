package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// reaches returns how far the banks of a road may run at each of its points.
func (p *profile) reaches(road *builtRoad, banks bankRule) []float64 {
	own := make([]float64, len(road.Points))
	for i, z := range road.Heights {
		step := p.sections[i].highest - z
		if !road.isOnBridge(i) || !road.isOnBridge(i-1) {
			step = max(step, z-p.sections[i].lowest)
		}
		own[i] = banks.reach(max(step, 0))
	}
	// Where one leg's bank comes near another leg, both share all the ground between them. Otherwise
	// the whole difference in height would fall within the shorter reach.
	reach := slices.Clone(own)
	for i, at := range road.Points {
		for _, k := range road.line.Touching(plane.BoxOf(at).Grown(own[i] + 2*road.half(0))).Indices {
			apart, along := at.Distance(road.Points[k]), float64(math.Abs(float64(k-i))*p.step)
			if along > 2*apart {
				reach[k] = max(reach[k], min(own[i], apart))
			}
		}
	}
	return upperEnvelope(reach, float64(p.step/2))
}

// roadbed returns the edit that cuts and fills a road. Under a bridge it only cuts, and the
// embankments at the bridge's ends slope down beneath it.
func (b *builder) roadbed(road *builtRoad, p *profile, banks bankRule) edit {
	widths := slices.Repeat([]float64{road.Width}, len(road.Points))
	c := newCorridor(road.Points, widths, p.reaches(road, banks), road.Heights)
	c.isLinear = true
	bounds := c.line.Box().Grown(c.farthest + road.half(0))
	kept, bridged := b.near(bounds.Grown(c.farthest)), road.Road // a copy, since planning tries other bridges
	return edit{bounds, func(box plane.Box, cell float64) brush {
		half := road.half(cell)
		grounded := c.near(box, half)
		if len(grounded.Indices) == 0 {
			return nil
		}
		decks := grounded
		decks.Indices = filter(grounded.Indices, bridged.isOnBridge)
		grounded.Indices = slices.DeleteFunc(grounded.Indices, bridged.isOnBridge)
		room, meet := kept.clearanceWithin(box, cell, max(c.farthest, clearanceReach)), kept.junctions(box, cell)
		return func(s *sample, at plane.Point) {
			deck, isByDeck := c.flank(decks, at, half)
			f, isByRoad := c.flank(grounded, at, half)
			z := s.z
			if isByDeck {
				z = min(z, banks.height(z, meet(at, deck.values[0]), deck.gap, deck.share))
			}
			if isByRoad {
				z = banks.height(z, meet(at, f.values[0]), f.gap, f.share)
			}
			if deck.gap <= 0 && deck.gap < f.gap {
				z = min(z, meet(at, deck.values[0]))
			}
			switch {
			case f.gap <= 0 && room.share(at, 0) > 0:
				s.pave(z)
			case z > s.z:
				s.embank(room.limit(s.z, z, at, f.gap))
			case z < s.z:
				s.embank(room.limit(s.z, z, at, min(f.gap, deck.gap)))
			}
		}
	}}
}

// junctions returns a function that eases a height toward the surface of the nearest road in the set.
func (s featureSet) junctions(box plane.Box, cell float64) func(at plane.Point, z float64) float64 {
	parts := make([]plane.Part, len(s.roads))
	for i, other := range s.roads {
		parts[i] = other.line.Nearest(box, other.half(cell)+junction)
	}
	return func(at plane.Point, z float64) float64 {
		least, level := math.Inf(1), z
		for i, other := range s.roads {
			foot := parts[i].Foot(at)
			if gap := foot.Distance - other.half(cell); gap < min(least, junction) {
				least, level = gap, foot.Of(other.Heights)
			}
		}
		return exact.Lerp(level, z, exact.Smoothstep(0, junction, least))
	}
}
