package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// A course is the smooth curve through a river's given places, before it wanders.
type course struct {
	keys   *presets.River
	points []plane.Point
	step   float64
	// free is 0 at the given places, and 1 where the river may wander fully.
	free []float64
	// leg is the distance from the given place before each point to the one after it.
	leg []float64
	// pads are what the river goes round.
	pads outlines
	// floor is the level of the river that this one joins, below which it does not wander.
	floor float64
}

// riverCourse returns a river's centre line, as evenly spaced points.
func (b *builder) riverCourse(keys *presets.River) (points []plane.Point, err error) {
	const mostPoints = 1 << 14
	step := max(keys.Width/3, finestStation, plane.Length(plane.Points(keys.Through))/mostPoints)
	c := newCourse(keys, step)
	points = c.points
	if keys.Wander > 0 {
		c.pads, c.floor = b.everyPad(), math.Inf(-1)
		if m, ok := b.receiverAt(points[len(points)-1], keys); ok {
			join, _ := m.nearestStation(points[len(points)-1])
			c.floor = float64(join.Surface)
		}
		if points, err = b.wander(c); err != nil {
			return nil, err
		}
	}
	for i, p := range points {
		points[i] = b.footprint().Nearest(p)
	}
	points, err = b.toSea(plane.Spaced(points, step), keys.Width)
	return plane.Spaced(points, step), err
}

// curveSegments is the number of segments in the curve between two of a river's given places.
const curveSegments = 24

func newCourse(keys *presets.River, step float64) course {
	c, curve := course{keys: keys}, plane.Curve(plane.Points(keys.Through), curveSegments, false)
	for i := range len(keys.Through) - 1 {
		leg := plane.Spaced(curve[i*curveSegments:(i+1)*curveSegments+1], step)
		length := plane.Length(leg)
		const held = 6 // river widths from a given place, over which free rises to 1
		for k, p := range leg[min(i, 1):] {
			k += min(i, 1)
			fromEnd := length * float64(min(k, len(leg)-1-k)) / float64(len(leg)-1)
			c.points, c.leg = append(c.points, p), append(c.leg, length)
			c.free = append(c.free, exact.Smoothstep(0, float64(held*keys.Width), fromEnd))
		}
	}
	c.step = meanStep(c.points)
	return c
}

// A river may cut wanderCut metres deeper than its straight way for the sake of wandering, and padDetour more
// to go round a pad.
const wanderCut, padDetour = 2.5, 8

// wander returns a course's points, moved to low ground and then into meanders, but only so far that the river
// cuts little deeper than it would on the curve itself.
func (b *builder) wander(c course) ([]plane.Point, error) {
	straight, err := b.tryOffsets(c, make([]float64, len(c.points)))
	if err != nil {
		return nil, err
	}
	// How far the river strays, as a share of a leg at full wander. It looks farther afield for a way round
	// ground in which it would cut a gorge.
	const usualStray, detourStray, gorge = 0.4, 1, 10
	best, err := b.wanderFrom(c, straight, usualStray)
	if err != nil || best.deepestCut() < gorge {
		return best.line, err
	}
	detour, err := b.wanderFrom(c, straight, detourStray)
	if err == nil && detour.deepestCut() < best.deepestCut()-wanderCut {
		best = detour
	}
	return best.line, err
}

func (b *builder) wanderFrom(c course, straight trial, stray float64) (trial, error) {
	toLowGround, room, err := b.lowGround(c, float64(stray*c.keys.Wander))
	if err != nil {
		return straight, err
	}
	low, err := b.moveWithin(c, straight, toLowGround, straight.deepestCut()+wanderCut)
	if err != nil {
		return straight, err
	}
	// Meanders do not spend what the low ground has saved.
	return b.moveWithin(c, low, b.meanders(c, room), min(low.deepestCut(), straight.deepestCut())+wanderCut)
}

// A trial is a line that a river might take.
type trial struct {
	// offsets are how far to the right of the curve the line lies.
	offsets []float64
	line    []plane.Point
	// lowest and highest are the ground's heights across the river at each point.
	lowest, highest []float64
}

func (b *builder) tryOffsets(c course, offsets []float64) (trial, error) {
	n, cell := len(c.points), surveyCell(c.points, c.keys.Width)
	t := trial{offsets, make([]plane.Point, n), make([]float64, n), make([]float64, n)}
	for i, p := range c.points {
		t.line[i] = p.Plus(plane.Heading(c.points, i).Right().Times(float64(offsets[i] * c.free[i])))
	}
	const relaxing = 4 // passes
	t.line = plane.Relaxed(t.line, relaxing)
	return t, b.surveyAlong(t.line, c.keys.Width+cell, cell, func(i int, s survey) {
		at, side := t.line[i], plane.Heading(t.line, i).Right().Times(float64(c.keys.Width/2)+1)
		left, middle, right := s.surface(at.Minus(side)), s.surface(at), s.surface(at.Plus(side))
		t.lowest[i], t.highest[i] = min(left, middle, right), max(left, middle, right)+float64(padDetour*c.padCloseness(at))
	})
}

// cuts returns how deep the river would cut at each point, since water never rises above ground that it has passed.
func (t trial) cuts() []float64 {
	cuts, level := make([]float64, len(t.line)), math.Inf(1)
	for i := range cuts {
		level = min(level, t.lowest[i])
		cuts[i] = t.highest[i] - level
	}
	return cuts
}

func (t trial) deepestCut() float64 { return slices.Max(t.cuts()) }

// moveWithin moves a line sideways as far as it can with no cut deeper than allowed, and no new dip below the
// course's floor. Each round gives up a part of the move, where that is to blame. It overwrites the move.
func (b *builder) moveWithin(c course, from trial, move []float64, allowed float64) (trial, error) {
	const rounds, givenUp = 8, 0.45
	floor := min(c.floor, slices.Min(from.lowest)) - mostBackwater
	for range rounds {
		offsets := slices.Clone(from.offsets)
		for i := range offsets {
			offsets[i] += move[i]
		}
		moved, err := b.tryOffsets(c, offsets)
		if err != nil || moved.deepestCut() <= allowed && slices.Min(moved.lowest) >= floor {
			return moved, err
		}
		for i, blame := range upperEnvelope(moved.culprits(from, allowed, floor), c.step/c.wavelength()) {
			move[i] = float64(move[i] * (1 - float64(givenUp*exact.Smoothstep(0, 1, blame))))
		}
	}
	return from, nil
}

// culprits returns 1 at the points that make a cut deeper than allowed, and 0 elsewhere. They are the high
// ground at such a cut and the low ground upstream of it, where those are worse than on the earlier line.
// Ground below the floor is to blame too.
func (t trial) culprits(earlier trial, allowed, floor float64) []float64 {
	blame, ahead := make([]float64, len(t.line)), math.Inf(-1)
	for i, cut := range slices.Backward(t.cuts()) {
		ahead = max(ahead, t.highest[i])
		isTooHigh := cut > allowed && t.highest[i] > earlier.highest[i]
		isTooLow := ahead-t.lowest[i] > allowed && t.lowest[i] < earlier.lowest[i]
		if isTooHigh || isTooLow || t.lowest[i] < floor {
			blame[i] = 1
		}
	}
	return blame
}

// wavelength returns the length of a meander: about eleven widths, as in nature (Leopold and Wolman, 1960).
func (c course) wavelength() float64 {
	const widths, leastSteps = 11, 8
	return max(float64(widths*c.keys.Width), float64(leastSteps*c.step))
}

// meanders returns how far to the right the river swings at each point, within the room that it has there.
func (b *builder) meanders(c course, room []float64) []float64 {
	const (
		swing = 2.1 // widths, at full wander
		// Noise changes the length of the bends, and their swing, by these shares over these many wavelengths.
		lengthChange, lengthWaves = 0.6, 1.3
		swingChange, swingWaves   = 0.54, 3
	)
	offsets, wavelength, phase := make([]float64, len(c.points)), c.wavelength(), 0.0
	for i, p := range c.points {
		phase += varied(360*c.step/wavelength, lengthChange, b.noiseAt(p, float64(lengthWaves*wavelength)))
		sin, _ := exact.SinCos(phase)
		amplitude := varied(swing*c.keys.Width*c.keys.Wander, swingChange, b.noiseAt(p, float64(swingWaves*wavelength)))
		offsets[i] = float64(sin * min(amplitude, room[i]+float64(c.keys.Width/3)))
	}
	return offsets
}

// outlines are the edges of regions.
type outlines []*plane.Segments

// everyPad returns the outlines of all the preset's pads, even those not yet built, so that a river leaves
// them room.
func (b *builder) everyPad() (pads outlines) {
	for _, f := range b.Preset.Features {
		if f.Pad != nil {
			pads = append(pads, plane.Rings(outlineOf(f.Pad.Site)))
		}
	}
	return pads
}

// padCloseness is 1 on a pad and beside it, and falls to 0 where a river can pass it.
func (c course) padCloseness(at plane.Point) (closeness float64) {
	reach := float64(2*c.keys.Width) + clearanceReach
	for _, edge := range c.pads {
		if edge.Box().Grown(reach).Holds(at) {
			closeness = max(closeness, exact.Smoothstep(reach, reach/2, edge.Outside(at, reach)))
		}
	}
	return closeness
}
