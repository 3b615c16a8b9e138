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

// A leg is the part of a road from one of its `through` points to the next.
type leg struct {
	// line is the road so far.
	line            []plane.Point
	goal            plane.Point
	isLast          bool
	gradient, width float64
	avoided         []plane.Point
}

// A chart is the router's map of the ground around one leg. Its heights are the ideal heights
// of a road: on the ground, or at a bridge's headroom above water.
type chart struct {
	survey
	leg
	// bounds is where the road may go, and stride is the length of a step of the search.
	bounds plane.Box
	stride float64
	// fixed is the height of the pad or the road that must be met, at the samples where isFixed is set.
	fixed        []float64
	isFixed, wet []bool
	// rates is the cost of a metre of straight road without cut or fill. toGoal estimates the
	// cost from each sample to the goal, as if bends were free.
	rates, toGoal *heightmap.Grid
}

func (b *builder) chart(l leg) (*chart, error) {
	start, goal := l.line[len(l.line)-1], l.goal
	ends, heights := []plane.Point{start, goal}, [2]float64{}
	const roughCells = 16
	err := b.surveyAlong(ends, 0, start.Distance(goal)/roughCells, func(i int, s survey) {
		heights[i] = s.height(ends[i])
	})
	if err != nil {
		return nil, err
	}
	// Leave room to go round a hill, and to gain the height in a few long switchbacks.
	const widths, sweeps = 30, 5
	room := max(start.Distance(goal)/2, math.Abs(heights[1]-heights[0])/l.gradient/sweeps, widths*l.width)
	c := &chart{leg: l, bounds: plane.BoxOf(start, goal).Grown(room).Within(b.footprint()).Union(plane.BoxOf(ends...))}
	const mostStrides, leastStride = 128, 6
	c.stride = max(c.bounds.Span()/mostStrides, float64(1.1*tightestBend*l.width), leastStride)
	c.survey, err = b.survey(c.bounds, c.stride)
	if err != nil {
		return nil, err
	}
	c.price(b)
	c.estimate()
	return c, nil
}

// price sets each sample's ideal or fixed height, and its rate.
func (c *chart) price(b *builder) {
	c.fixed, c.wet = make([]float64, len(c.Height.Data)), make([]bool, len(c.Height.Data))
	c.isFixed = make([]bool, len(c.Height.Data))
	for i := range c.wet {
		if top, isWet := c.top(i); isWet {
			c.Height.Data[i], c.wet[i] = float32(top+headroom), true
		}
	}
	c.rates = heightmap.New(c.Height.Rect, c.Height.Cell)
	r, half, built := c.Height.Rect, (&Road{Width: c.width}).half(0), b.near(c.bounds).built()
	earlier, start := plane.Line(c.line), c.line[len(c.line)-1]
	inTheWay := filter(built.pads, func(m *builtPad) bool {
		return min(m.edge.Outside(start, c.width), m.edge.Outside(c.goal, c.width)) >= c.width
	})
	const sharedWidths, borderWidths = 3, 5
	inland := b.footprint().Grown(float64(-borderWidths * c.width))
	c.eachBlock(func(block landform.Block) {
		near, shared := built.near(block.Box.Grown(half+c.cell[0])), earlier.Nearest(block.Box, sharedWidths*c.width)
		pads := featureSet{pads: inTheWay}.near(block.Box).pads
		for i, at := range block.Samples() {
			c.fixed[i], c.isFixed[i] = near.surfaceAt(at, half+float64(c.cell[0]/2))
			east, south := c.Height.Gradient(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx())
			rate := 1 + float32(hillsideCost*(float32(east*east)+float32(south*south)))
			charge := func(cost float32, applies bool) {
				if applies {
					rate += cost
				}
			}
			charge(bridgeCost, c.wet[i])
			charge(borderCost, !inland.Holds(at))
			charge(sharedCost, shared.Foot(at).Distance < min(sharedWidths*c.width, at.Distance(start)/2))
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

// A spot is a chart's values at one point.
type spot struct {
	// z is the road's ideal height. If isFixed is set, the road must have exactly that height.
	z, rate, toGoal float64
	isFixed, isWet  bool
}

func (c *chart) spotAt(x, y float64) spot {
	at := c.locate(x, y)
	i := at.nearest()
	s := spot{z: c.fixed[i], rate: float64(c.rates.Data[i]), toGoal: at.read(c.toGoal), isWet: c.wet[i]}
	if s.isFixed = c.isFixed[i]; !s.isFixed {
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
	goal := c.locate(c.goal[0], c.goal[1]).nearest()
	open.push(0, goal)
	costs[goal] = 0
	for run := float32(1 / c.gradient); len(open) > 0; {
		i := open.pop()
		if done[i] {
			continue
		}
		done[i] = true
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
