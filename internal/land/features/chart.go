package features

import (
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
)

// A chart is the router's map of the ground around one leg. Its heights are the ideal heights
// of a road: on the ground, or at a bridge's headroom above water.
type chart struct {
	survey
	leg
	goal plane.Point
	// bounds is where the road may go, and stride is the length of a step of the search.
	bounds plane.Box
	stride float64
	// built is the pads and the roads that the leg may meet, and own is the road so far.
	built  featureSet
	trunks []trunk
	own    *plane.Segments
	// flags says what lies at or near each sample.
	flags []sampleFlags
	// beside is the direction of the nearest earlier road. Its length fades to 0 away from that road.
	beside []plane.Point
	// neighbours has the nearest pad or road to each sample. Its gap is infinite if none is near.
	neighbours []neighbour
	// rates is the cost of a metre of straight road without cut or fill. toGoal estimates the
	// cost from each sample to the goal, as if bends were free.
	rates, toGoal *heightmap.Grid
}

// A neighbour is the surface of a pad or a road that lies near a sample.
type neighbour struct{ height, gap float64 }

// neighbourAt returns the nearest pad or road within reach of a place.
func (s featureSet) neighbourAt(at plane.Point, reach float64) neighbour {
	nearest := neighbour{gap: math.Inf(1)}
	for _, pad := range s.pads {
		if gap := pad.edge.Outside(at, reach); gap < min(nearest.gap, reach) {
			nearest = neighbour{pad.Height, gap}
		}
	}
	for _, road := range s.roads {
		if foot := road.line.Foot(at, reach); foot.Distance < min(nearest.gap+road.half(0), reach) {
			nearest = neighbour{foot.Of(road.Heights), foot.Distance - road.half(0)}
		}
	}
	return nearest
}

// wallRate returns the extra cost of a metre of road at z, if only a wall would fit between it and a neighbour.
func (c *chart) wallRate(n neighbour, z float64) float64 {
	const steepest = 1.2 // the gradient of a bank that costs nothing
	wall := max(math.Abs(z-n.height)-float64(steepest*max(n.gap-c.half(), 0)), 0) / cheapDepth
	return float64(wall * wall)
}

// sampleFlags spare the router exact tests far from pads, earlier roads and its own earlier legs.
type sampleFlags struct{ isWet, isByBuilt, isByTrunk, isByOwn bool }

func (b *builder) chart(l leg) (*chart, error) {
	start, goal := l.line[len(l.line)-1], l.through[l.index]
	ends, heights := []plane.Point{start, goal}, [2]float64{}
	const roughCells = 16
	err := b.surveyAlong(ends, 0, start.Distance(goal)/roughCells, func(i int, s survey) {
		heights[i] = s.height(ends[i])
	})
	if err != nil {
		return nil, err
	}
	// Leave room to go round a hill, and to gain the height in a few long switchbacks.
	const widths, radii, sweeps = 30, 4, 5
	room := max(start.Distance(goal)/2, math.Abs(heights[1]-heights[0])/l.routed/sweeps, widths*l.Width, radii*l.radius)
	c := &chart{leg: l, goal: goal, own: plane.Line(l.line)}
	c.bounds = plane.BoxOf(start, goal).Grown(room).Within(b.footprint()).Union(plane.BoxOf(ends...))
	const mostStrides, leastStride = 128, 6
	c.stride = max(c.bounds.Span()/mostStrides, float64(1.1*tightestBend*l.Width), leastStride,
		float64(fewestTurns*turnAngle*l.radius))
	c.survey, err = b.survey(c.bounds, c.stride)
	if err != nil {
		return nil, err
	}
	c.built = b.near(c.bounds).built()
	for _, road := range c.built.roads {
		c.trunks = append(c.trunks, newTrunk(road, c.stride))
	}
	c.price(b)
	c.estimate()
	return c, nil
}

// price sets each sample's ideal height, its flags and its rate.
func (c *chart) price(b *builder) {
	c.flags, c.beside = make([]sampleFlags, len(c.Height.Data)), make([]plane.Point, len(c.Height.Data))
	c.neighbours = make([]neighbour, len(c.flags))
	for i := range c.flags {
		if top, isWet := c.top(i); isWet {
			c.Height.Data[i], c.flags[i].isWet = float32(top+headroom), true
		}
	}
	c.rates = heightmap.New(c.Height.Rect, c.Height.Cell)
	r, start := c.Height.Rect, c.line[len(c.line)-1]
	inTheWay := filter(c.built.pads, func(m *builtPad) bool {
		return min(m.edge.Outside(start, c.Width), m.edge.Outside(c.goal, c.Width)) >= c.Width
	})
	const sharedWidths, borderWidths = 3, 5
	ownReach := float64(sharedWidths*c.Width) + float64(2*c.stride)
	// The road keeps away from the points that it has yet to pass, or it could shut them in.
	later := filter(c.through[c.index+1:], func(p plane.Point) bool {
		return min(p.Distance(start), p.Distance(c.goal)) > 2*ownReach
	})
	all, shore := b.near(c.bounds), c.half()+abutment
	inland := b.footprint().Grown(float64(-borderWidths * c.Width))
	c.eachBlock(func(block landform.Block) {
		near := c.built.near(block.Box.Grown(2 * max(besideWidths*c.Width, c.stride, usualReach/2)))
		water := all.water().near(block.Box.Grown(shore))
		own := c.own.Nearest(block.Box, ownReach)
		pads := featureSet{pads: inTheWay}.near(block.Box).pads
		for i, at := range block.Samples() {
			flags, fromOwn := &c.flags[i], own.Foot(at).Distance
			_, flags.isByBuilt = near.surfaceAt(at, c.meetingReach()+c.cell[0])
			c.beside[i], flags.isByTrunk = c.besideRoads(near.roads, at)
			c.neighbours[i] = near.neighbourAt(at, usualReach)
			flags.isByOwn = fromOwn < ownReach
			east, south := c.Height.Gradient(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx())
			rate := 1 + float32(hillsideCost*(float32(east*east)+float32(south*south)))
			charge := func(cost float32, applies bool) {
				if applies {
					rate += cost
				}
			}
			_, isByWater := water.waterLevel(at, shore)
			charge(bridgeCost, flags.isWet || isByWater)
			charge(borderCost, !inland.Holds(at))
			charge(sharedCost, fromOwn < c.berth(at, sharedWidths*c.Width))
			charge(sharedCost, slices.ContainsFunc(later, func(p plane.Point) bool { return p.Distance(at) < ownReach }))
			charge(padCost, slices.ContainsFunc(pads, func(m *builtPad) bool { return m.edge.Outside(at, 1) < 0 }))
			for _, place := range c.avoided {
				charge(avoidedCost, place.Distance(at) < c.stride)
			}
			// A little noise in the rate keeps a road over a plain from running dead straight.
			const noiseRate, strides = 0.3, 18 // its amplitude, and its wavelength
			c.rates.Data[i] = rate + float32(varied(noiseRate, 1, b.noiseAt(at, float64(strides*c.stride))))
		}
	})
}

// meetingReach returns the half width within which the router meets pads and roads. It is wider than
// the road, since a stride may pass over their corners.
func (c *chart) meetingReach() float64 { return c.half() + float64(c.cell[0]/2) }

// berth returns how far a place must keep from the road so far. That is the usual distance, but it
// shrinks to nothing where the leg starts, and where it ends on the road.
func (c *chart) berth(at plane.Point, usual float64) float64 {
	berth := min(usual, at.Distance(c.line[len(c.line)-1])/2)
	if slices.Contains(c.through[:c.index], c.goal) {
		return min(berth, at.Distance(c.goal)/2)
	}
	return berth
}

// A spot is a chart's values at one point.
type spot struct {
	// z is the road's ideal height. If isFixed is set, the road must have exactly that height.
	z, rate, toGoal float64
	isFixed, isWet  bool
	sample          int
}

func (c *chart) spotAt(x, y float64) spot {
	at := c.locate(x, y)
	i := at.nearest()
	s := spot{rate: float64(c.rates.Data[i]), toGoal: at.read(c.toGoal), isWet: c.flags[i].isWet, sample: i}
	if c.flags[i].isByBuilt {
		s.z, s.isFixed = c.built.surfaceAt(plane.Point{x, y}, c.meetingReach())
	}
	if !s.isFixed {
		s.z = at.read(c.Height)
	}
	return s
}

// moves are a chess king's and knight's. With these 16, a path is within 3% of a straight line's length.
var moves = []image.Point{
	{1, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 1}, {-1, 2}, {-1, 1}, {-2, 1},
	{-1, 0}, {-2, -1}, {-1, -1}, {-1, -2}, {0, -1}, {1, -2}, {1, -1}, {2, -1},
}

// estimate sets toGoal by Dijkstra's search. A move that is too steep counts as the zigzag that it needs.
func (c *chart) estimate() {
	ground := c.Height.Clone()
	ground.Blur(ground.Cell) // a road cuts through bumps
	r := ground.Rect
	costs, done := slices.Repeat([]float32{math.MaxFloat32}, len(ground.Data)), make([]bool, len(ground.Data))
	c.toGoal = &heightmap.Grid{Rect: r, Cell: ground.Cell, Data: costs}
	lengths := make([]float32, len(moves))
	for k, m := range moves {
		lengths[k] = float32(c.place(m.X, m.Y).Length())
	}
	var open queue
	shortcuts := c.shortcuts()
	goal := c.locate(c.goal[0], c.goal[1]).nearest()
	open.push(0, goal)
	costs[goal] = 0
	for run := float32(1 / c.routed); len(open) > 0; {
		i := open.pop()
		if done[i] {
			continue
		}
		done[i] = true
		if c.flags[i].isByTrunk {
			for _, way := range shortcuts[i] {
				if cost := costs[i] + way.cost; cost < costs[way.to] {
					costs[way.to] = cost
					open.push(cost, way.to)
				}
			}
		}
		at := image.Pt(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx())
		for k, m := range moves {
			j := i + m.Y*r.Dx() + m.X
			if !at.Add(m).In(r) || done[j] {
				continue
			}
			climb := float32((ground.Data[j] - ground.Data[i]) * run)
			rate := exact.Lerp(c.rates.Data[i], c.rates.Data[j], 0.5)
			zigzag := max(climb, -climb, lengths[k]) - lengths[k]
			if cost := costs[i] + float32((lengths[k]+float32(zigzagCost*zigzag))*rate); cost < costs[j] {
				costs[j] = cost
				open.push(cost, j)
			}
		}
	}
}
