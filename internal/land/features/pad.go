package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// quay is the least height of a pad above water beside it, in metres, unless `height` is given.
const quay = 1

// apron returns how far a pad stays level beyond its outline. Without it, the triangles that cross
// the outline would tilt.
func apron(cell float64) float64 { return min(float64(diagonal*cell), widestApron) }

// widestApron limits the apron on coarse cells, in metres.
const widestApron = 3

// A padSite is the ground on which a pad is to be built, at a height that is yet to be chosen.
type padSite struct {
	edge *plane.Segments
	// rim is the outline as a closed line, with points close enough to follow the ground.
	rim    []plane.Point
	banks  bankRule
	ground survey
	// lowest and highest are the extremes of the ground within the outline.
	lowest, highest float64
}

func (b *builder) pad(keys *presets.Pad) error {
	outline := outlineOf(keys.Site)
	site, err := b.padSite(outline, keys.Bank)
	if err != nil {
		return err
	}
	surroundings := site.edge.Box().Grown(site.banks.longest + usualReach)
	kept := b.near(surroundings)
	height, err := b.padHeight(site, kept, keys.Height)
	if err != nil {
		return err
	}
	// A pad at the height of an earlier one extends it, and takes nothing from it.
	b.noteCovered(site.edge.Box(), func(at plane.Point) bool {
		below, _ := kept.surfaceAt(at, 0)
		return site.edge.Outside(at, 1) < 0 && below != height
	})
	b.culvert(site.edit(height, featureSet{}), func(at plane.Point, half float64) bool {
		reach := half + 2*widestApron
		return site.edge.Outside(at, reach) < reach
	})
	built := site.edit(height, b.near(surroundings))
	b.noteFilledLakes(site, built, kept.pools)
	b.edits = append(b.edits, built)
	b.pads = append(b.pads, &builtPad{Pad{keys.Name, height, outline}, site.edge})
	b.includeHeights(height)
	isWithin := func(distance float64) func(plane.Point) bool {
		return func(at plane.Point) bool { return site.edge.Outside(at, distance) < distance }
	}
	b.silting.isInReach = isWithin(site.banks.longest)
	if keys.Height != nil {
		b.silting.isMeant = isWithin(2 * widestApron) // a sunken pad
	}
	return b.retraceLakes(filter(b.pools, site.touches))
}

func (b *builder) padSite(outline []plane.Point, bankAngle float64) (s padSite, err error) {
	const cells, rimPoints = 64, 48
	radius := math.Sqrt(plane.Area(outline) / math.Pi)
	s = padSite{
		edge: plane.Rings(outline), rim: slices.Clone(outline[:1]),
		banks: newBankRule(bankAngle, presets.Default[presets.Pad]().Bank, radius),
	}
	ring := plane.Closed(outline)
	spacing := plane.Length(ring) / rimPoints
	for i := range outline { // edge by edge, which keeps the corners
		s.rim = append(s.rim, plane.Spaced(ring[i:i+2], spacing)[1:]...)
	}
	box := s.edge.Box().Grown(s.banks.longest + widestApron)
	if s.ground, err = b.survey(box, box.Span()/cells); err != nil {
		return s, err
	}
	s.lowest, s.highest = math.Inf(1), math.Inf(-1)
	include := func(z float64) { s.lowest, s.highest = min(s.lowest, z), max(s.highest, z) }
	for _, at := range s.rim {
		include(s.ground.height(at))
	}
	inside := s.edge.Edge(box, 0)
	for i, at := range s.ground.samples() {
		if s.edge.Box().Holds(at) && inside.Outside(at) < 0 {
			include(float64(s.ground.Height.Data[i]))
		}
	}
	s.banks = s.banks.onHillside(s.hillside(), (s.highest-s.lowest)/2)
	return s, nil
}

// hillside returns the mean gradient of the ground around the outline.
func (s padSite) hillside() (mean float64) {
	const run = 10 // metres, so that bumps do not count
	for _, at := range s.rim {
		rise := func(step plane.Point) float64 {
			return s.ground.height(at.Plus(step)) - s.ground.height(at.Minus(step))
		}
		mean += exact.Hypot(rise(plane.Point{run / 2, 0}), rise(plane.Point{0, run / 2})) / float64(run*len(s.rim))
	}
	return mean
}

// steepeningAt returns the steepening of the bank at the i-th point of the rim. A bank that faces a slope
// soon meets it and needs none: two steep faces would leave a sharp crease between them.
func (s padSite) steepeningAt(i int, height float64) float64 {
	const (
		run           = 12       // metres out from the rim
		gentle, steep = 0.2, 0.7 // gradients of the facing slope, between which the steepening fades
	)
	at, along := s.rim[i], plane.Heading(s.rim, i)
	ground, outward := s.ground.height(at), plane.Point{along[1], -along[0]}
	// Fill faces ground that rises, and a cut faces ground that falls.
	facing := (s.ground.height(at.Plus(outward.Times(run))) - ground) / math.Copysign(run, height-ground)
	return float64(s.banks.steepening * (1 - exact.Smoothstep(gentle, steep, facing)))
}

// touches reports whether the pad stands in a lake or on its shore.
func (s padSite) touches(lake *pool) bool { return lake.shore.Meets(s.edge, 2*widestApron) }

// noteFilledLakes gives a note if the fill of a pad on the shore spreads far into a placed lake.
func (b *builder) noteFilledLakes(s padSite, pad edit, lakes []*pool) {
	const far = 12 // metres; a quay's bank is no wider
	for _, lake := range filter(lakes, func(lake *pool) bool { return lake.Placed && s.touches(lake) }) {
		for i, at := range s.ground.samples() {
			if z := s.ground.Height.Data[i]; z < lake.Level && lake.isWithin(at, 0) && s.edge.Outside(at, far) > far &&
				pad.heightAt(at, float64(z)) > float64(lake.Level) {
				b.notef("%s takes part of a lake with its bank, at %s; move it, or give it a steeper `bank`", b.label, formatPoint(at))
				break
			}
		}
	}
}

// padHeight checks the height that the preset gives, or chooses one if it gives none.
func (b *builder) padHeight(s padSite, kept featureSet, given *float64) (float64, error) {
	water, isByWater := b.sea, s.lowest < b.sea
	for _, lake := range filter(kept.pools, s.touches) {
		water, isByWater = max(water, float64(lake.Level)), true
	}
	switch {
	case given == nil:
		if s.highest < b.sea {
			b.notef("%s lies in the sea, and makes an island; move it ashore, or give it a height", b.label)
		}
		height := s.besidePads(s.balanced(kept), kept.pads)
		if isByWater {
			height = max(height, water+quay)
		}
		return height, nil
	case *given < water && water > b.sea:
		return 0, b.errorf("height", "found %g, which is below the lake beside it, at %.2f m; "+
			"raise it, or remove the key, or move the pad", *given, water)
	case *given < b.sea && !isByWater:
		b.notef("%s lies below sea_level, and so under water; raise its height", b.label)
	}
	return *given, nil
}

// balanced returns the height, to a centimetre, at which the pad and its banks cut as much as they fill.
func (s padSite) balanced(kept featureSet) float64 {
	surplus := func(height float64) (sum float64) {
		for i, z := range s.ground.with(trueCell, s.edit(height, kept)).Height.Data {
			sum += float64(z - s.ground.Height.Data[i])
		}
		return sum
	}
	// Fill grows almost linearly with the height, so the secant method needs few steps.
	const steps, centimetres = 5, 100
	before, height := exact.Lerp(s.lowest, s.highest, 0.4), exact.Lerp(s.lowest, s.highest, 0.6)
	for step, last := 0, surplus(before); step < steps && math.Abs(height-before) > 1.0/centimetres; step++ {
		next := surplus(height)
		if next == last {
			break
		}
		root := height - float64(next*(height-before))/(next-last)
		before, last, height = height, next, exact.Clamp(root, s.lowest, s.highest)
	}
	return math.Round(centimetres*height) / centimetres
}

// besidePads moves a height toward each earlier pad that is too near for a retaining wall to fit
// between them. Pads that touch get the same height.
func (s padSite) besidePads(height float64, pads []*builtPad) float64 {
	const wall = 1.5 // its gradient
	for _, other := range pads {
		gap := math.Inf(1)
		for _, at := range s.rim {
			gap = min(gap, other.edge.NearestFoot(at).Distance)
		}
		if other.edge.Meets(s.edge, 2*widestApron) {
			gap = 0
		}
		rise := float64(wall * max(gap-2*widestApron, 0))
		height = exact.Clamp(height, other.Height-rise, other.Height+rise)
	}
	return height
}

// edit returns the edit that makes the pad at a height. Its banks keep clear of kept, but fill may
// stand in a lake that the pad touches.
func (s padSite) edit(height float64, kept featureSet) edit {
	reach, steepening := make([]float64, len(s.rim)), make([]float64, len(s.rim))
	for i, at := range s.rim {
		reach[i], steepening[i] = s.banks.reach(height-s.ground.height(at)), s.steepeningAt(i, height)
	}
	banks, dry := newCorridor(s.rim, make([]float64, len(s.rim)), reach, steepening), kept
	dry.pools = filter(kept.pools, func(lake *pool) bool { return !s.touches(lake) })
	return edit{s.edge.Box().Grown(banks.farthest), func(box plane.Box, cell float64) brush {
		edge, near := s.edge.Edge(box, apron(cell)), banks.near(box, apron(cell))
		easing := exact.Clamp(banks.farthest, clearanceReach, usualReach)
		cuts, fills := kept.clearanceWithin(box, cell, easing), dry.clearanceWithin(box, cell, easing)
		return func(v *sample, at plane.Point) {
			if edge.Outside(at) <= apron(cell) {
				v.pave(height)
				return
			}
			f, ok := banks.flank(near, at, apron(cell))
			if !ok {
				return
			}
			rule := s.banks
			rule.steepening = f.values[0]
			switch z := rule.height(v.z, height, f.gap, f.share); {
			case z < v.z:
				v.embank(cuts.limit(v.z, z, at, f.gap))
			case z > v.z:
				v.embank(fills.limit(v.z, z, at, f.gap))
			}
		}
	}}
}
