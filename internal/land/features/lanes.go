package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// A river looks for low ground among lanes: parallel tracks beside its curve. It picks one at each stage, and
// moves by at most one lane from a stage to the next.

// lanes is the number of lanes on each side of the middle one.
const lanes = 16

// A transect has a value for each lane of a stage.
type transect [2*lanes + 1]float64

// beside returns the values of a lane and its neighbours.
func (t *transect) beside(lane int) []float64 { return t[max(lane-1, 0):min(lane+2, len(t))] }

// lowGround finds the lowest way along a course, straying by at most a share of each leg. It returns how far to
// the right of each point that way lies, and the room that meanders have there on the valley's floor.
func (b *builder) lowGround(c course, stray float64) (offsets, room []float64, err error) {
	// A stage is long enough that a change of one lane is no sharp turn.
	stage := max(int(stray*slices.Max(c.leg)/lanes/c.step), 1)
	index := func(k int) int { return min(k*stage, len(c.points)-1) }
	var stages []plane.Point
	var spacing []float64 // of the lanes
	others := b.otherRivers(c)
	for k := 0; k == 0 || index(k-1) < len(c.points)-1; k++ {
		at := c.points[index(k)]
		stages = append(stages, at)
		spacing = append(spacing, c.keepApart(at, float64(stray*c.leg[index(k)]), others)/lanes)
	}
	ground, obstacles, widest := make([]transect, len(stages)), make([]transect, len(stages)), slices.Max(spacing)
	cell := max(widest, float64(c.step*float64(stage))/2, c.step)
	err = b.surveyAlong(stages, float64(lanes*widest), cell, func(k int, s survey) {
		right := plane.Heading(c.points, index(k)).Right()
		const padHill = 30 // a pad counts as a hill of this many metres
		const held = 0.1   // a stage with less freedom keeps to the middle lane
		for l := range ground[k] {
			at := stages[k].Plus(right.Times(float64(float64(l-lanes) * spacing[k])))
			ground[k][l], obstacles[k][l] = s.surface(at), float64(padHill*c.padCloseness(at))
			if l != lanes && (c.free[index(k)] < held || !b.footprint().Grown(1).Holds(at)) {
				obstacles[k][l] = math.Inf(1)
			}
		}
	})
	chosen := cheapestLanes(laneCosts(ground, obstacles))
	offsets, room = make([]float64, len(c.points)), make([]float64, len(c.points))
	floor := float64(2*bankHeight(c.keys.Depth)) + 1 // metres of relief that still count as the valley's floor
	for i := range offsets {
		k := min((i+stage/2)/stage, len(stages)-1)
		l := chosen[k]
		offsets[i] = float64(float64(l-lanes) * spacing[k])
		first, end := runAround(ground[k][:], l, func(z float64) bool { return math.Abs(z-ground[k][l]) < floor })
		room[i] = float64(float64(end-first) * spacing[k] / 2)
	}
	passes := int(min(max(float64(2*stage), 1.5*c.keys.Width/c.step), float64(len(offsets))))
	smooth(offsets, 2*passes*passes)
	smooth(room, 2*passes*passes)
	return offsets, room, err
}

// otherRivers returns the drawn lines of the preset's other rivers.
func (b *builder) otherRivers(c course) (lines []*plane.Segments) {
	for _, f := range b.Preset.Features {
		if f.River != nil && f.River != c.keys {
			lines = append(lines, plane.Line(plane.Curve(plane.Points(f.River.Through), curveSegments, false)))
		}
	}
	return lines
}

// keepApart limits how far a river may stray from a place, so that it stays on its own side of the land between
// itself and the other rivers. Rivers then meet only where they were drawn to.
func (c course) keepApart(at plane.Point, stray float64, others []*plane.Segments) float64 {
	const share, leastWidths = 0.35, 2
	least := min(stray, float64(leastWidths*c.keys.Width))
	for _, line := range others {
		distance := line.Foot(at, (stray+c.keys.Width)/share).Distance
		stray = min(stray, float64(share*distance)-c.keys.Width)
	}
	return max(stray, least)
}

// laneCosts returns the cost of each lane at each stage, in metres of height. Low ground is cheap, but only down
// to the pass that lies ahead: water never rises, so a river that goes any lower has to cut through that pass.
func laneCosts(ground, obstacles []transect) []transect {
	// pass is the lowest that the highest ground can be on the way from each lane to the mouth.
	last := len(ground) - 1
	pass := slices.Clone(ground)
	for k := last; k >= 0; k-- {
		for l := range pass[k] {
			if k < last {
				pass[k][l] = max(pass[k][l], slices.Min(pass[k+1].beside(l)))
			}
			pass[k][l] = max(pass[k][l], ground[k][l]+obstacles[k][l])
		}
	}
	// What a metre below the pass costs, and what the outermost lane does.
	const tooLow, straying = 4, 3
	costs := make([]transect, len(ground))
	// water is the highest level at which the river can arrive in each lane.
	var water transect
	for k := range ground {
		before := water
		for l, z := range ground[k] {
			arriving := z
			if k > 0 {
				arriving = slices.Max(before.beside(l))
			}
			water[l] = min(arriving, z)
			if math.IsInf(obstacles[k][l], 1) {
				water[l] = math.Inf(-1)
			}
			aside := float64(l-lanes) / lanes
			lost := max(min(pass[k][l], arriving)-z, 0)
			costs[k][l] = z - ground[k][lanes] + obstacles[k][l] + float64(tooLow*lost) + float64(straying*aside*aside)
		}
	}
	return costs
}

// cheapestLanes returns the lane at each stage on the cheapest way, by dynamic programming. It overwrites the costs.
func cheapestLanes(costs []transect) []int {
	const turning = 0.3 // the cost of a change of lane
	from := make([][2*lanes + 1]int, len(costs))
	for k := 1; k < len(costs); k++ {
		for l := range costs[k] {
			least := costs[k-1][l]
			from[k][l] = l
			for _, other := range []int{max(l-1, 0), min(l+1, 2*lanes)} {
				if costs[k-1][other]+turning < least {
					least, from[k][l] = costs[k-1][other]+turning, other
				}
			}
			costs[k][l] += least
		}
	}
	chosen := make([]int, len(costs))
	for k, l := len(costs)-1, lanes; k >= 0; k, l = k-1, from[k][l] {
		chosen[k] = l
	}
	return chosen
}
