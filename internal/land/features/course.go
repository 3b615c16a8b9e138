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
	points []plane.Point
	step   float64
	// free is 0 at the given places, and 1 where the river may wander fully.
	free []float64
	// leg is the distance from the given place before each point to the one after it.
	leg []float64
}

// riverCourse returns a river's centre line, as evenly spaced points.
func (b *builder) riverCourse(keys *presets.River) ([]plane.Point, error) {
	through := plane.Points(keys.Through)
	const mostPoints = 1 << 14
	step := max(keys.Width/3, finestStation, plane.Length(through)/mostPoints)
	c := newCourse(through, step, keys.Width)
	if keys.Wander > 0 {
		offsets, room, err := b.lowGround(c, keys)
		if err != nil {
			return nil, err
		}
		b.meander(c, offsets, room, keys)
		moved := make([]plane.Point, len(c.points))
		for i, p := range c.points {
			moved[i] = p.Plus(plane.Heading(c.points, i).Right().Times(float64(offsets[i] * c.free[i])))
		}
		c.points = plane.Relaxed(moved, 4)
	}
	for i, p := range c.points {
		c.points[i] = b.footprint().Nearest(p)
	}
	points, err := b.toSea(plane.Spaced(c.points, step), keys.Width)
	return plane.Spaced(points, step), err
}

func newCourse(through []plane.Point, step, width float64) (c course) {
	const segments = 24
	curve := plane.Curve(through, segments, false)
	for i := range len(through) - 1 {
		leg := plane.Spaced(curve[i*segments:(i+1)*segments+1], step)
		length := plane.Length(leg)
		const held = 6 // river widths from a given place, over which free rises to 1
		for k, p := range leg[min(i, 1):] {
			k += min(i, 1)
			fromEnd := length * float64(min(k, len(leg)-1-k)) / float64(len(leg)-1)
			c.points, c.leg = append(c.points, p), append(c.leg, length)
			c.free = append(c.free, exact.Smoothstep(0, float64(held*width), fromEnd))
		}
	}
	c.step = plane.Length(c.points) / float64(len(c.points)-1)
	return c
}

// lanes is the number of parallel tracks, on each side of the curve, among which a river chooses.
const lanes = 16

// lowGround finds the lowest way along a course, by dynamic programming. It returns how far to the right of
// each point that way lies, and the room that meanders have there without cutting into a hill.
func (b *builder) lowGround(c course, keys *presets.River) (offsets, room []float64, err error) {
	const share = 0.4 // the outermost lane's offset as a share of the leg, at full wander
	lane := func(i int) float64 { return float64(share * keys.Wander * c.leg[i] / lanes) }
	widest := float64(share * keys.Wander * slices.Max(c.leg))
	// A stage is long enough that a change of one lane is no sharp turn.
	stage := max(int(widest/lanes/c.step), 1)
	var stages []plane.Point
	index := func(k int) int { return min(k*stage, len(c.points)-1) }
	for k := 0; k == 0 || index(k-1) < len(c.points)-1; k++ {
		stages = append(stages, c.points[index(k)])
	}
	pads := b.everyPad()
	ground := make([][2*lanes + 1]float64, len(stages))
	err = b.surveyAlong(stages, widest, max(widest/lanes, c.step), func(k int, s survey) {
		i := index(k)
		for l := range ground[k] {
			at := stages[k].Plus(plane.Heading(c.points, i).Right().Times(float64(float64(l-lanes) * lane(i))))
			ground[k][l] = max(s.height(at), b.sea)
			const padCost = 30 // metres of height
			ground[k][l] += float64(padCost * pads.closeness(at, float64(2*keys.Width)+clearanceReach))
			if !b.footprint().Grown(1).Holds(at) && l != lanes {
				ground[k][l] = math.Inf(1)
			}
		}
	})
	chosen := cheapestLanes(ground, func(k int) bool { return c.free[index(k)] < 0.1 })
	offsets, room = make([]float64, len(c.points)), make([]float64, len(c.points))
	for i := range offsets {
		k := (i + stage/2) / stage
		k = min(k, len(stages)-1)
		l := chosen[k]
		offsets[i] = float64(float64(l-lanes) * lane(i))
		first, end := runAround(ground[k][:], l, func(z float64) bool { return z < ground[k][l]+2*bankHeight(keys.Depth)+1 })
		room[i] = float64(float64(end-first) * lane(i) / 2)
	}
	passes := int(min(max(float64(2*stage), 1.5*keys.Width/c.step), float64(len(offsets))))
	smooth(offsets, 2*passes*passes)
	smooth(room, 2*passes*passes)
	return offsets, room, err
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

// closeness is 1 inside the regions, and falls to 0 at the given distance from them.
func (o outlines) closeness(at plane.Point, distance float64) (most float64) {
	for _, edge := range o {
		if edge.Box().Grown(distance).Holds(at) {
			most = max(most, exact.Smoothstep(distance, distance/2, edge.Outside(at, distance)))
		}
	}
	return most
}

// cheapestLanes picks a lane at each stage, so that the sum of the ground's heights is least. The way moves by
// at most one lane a stage, and takes the middle lane at a held stage.
func cheapestLanes(ground [][2*lanes + 1]float64, isHeld func(stage int) bool) []int {
	const straying, turning = 3, 0.3 // in metres of height: at the outermost lane, and for each change
	costs, from := make([][2*lanes + 1]float64, len(ground)), make([][2*lanes + 1]int, len(ground))
	for k := range ground {
		for l := range ground[k] {
			aside := float64(l-lanes) / lanes
			cost := ground[k][l] - ground[k][lanes] + float64(straying*aside*aside)
			if isHeld(k) && l != lanes {
				cost = math.Inf(1)
			}
			least := 0.0
			if k > 0 {
				least, from[k][l] = costs[k-1][l], l
				for _, other := range []int{max(l-1, 0), min(l+1, 2*lanes)} {
					if costs[k-1][other]+turning < least {
						least, from[k][l] = costs[k-1][other]+turning, other
					}
				}
			}
			costs[k][l] = cost + least
		}
	}
	chosen := make([]int, len(ground))
	for k, l := len(ground)-1, lanes; k >= 0; k, l = k-1, from[k][l] {
		chosen[k] = l
	}
	return chosen
}

// meander adds bends of about eleven widths, as in nature (Leopold and Wolman, 1960), where there is room.
func (b *builder) meander(c course, offsets, room []float64, keys *presets.River) {
	const widths, swing = 11, 3.2
	wavelength, phase := max(float64(widths*keys.Width), 8*c.step), 0.0
	for i, p := range c.points {
		phase += float64(360 * c.step / wavelength * (1 + float64(0.6*b.noiseAt(p, 1.3*wavelength))))
		sin, _ := exact.SinCos(phase)
		amplitude := float64(swing * keys.Width * keys.Wander * (0.65 + float64(0.35*b.noiseAt(p, 3*wavelength))))
		offsets[i] += float64(sin * min(amplitude, room[i]+float64(keys.Width/3)))
	}
}
