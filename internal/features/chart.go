package features

import (
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/internal/plane"
)

// A leg is the part of a road from one of its places to the next.
type leg struct {
	// line is the road so far.
	line            []plane.Point
	goal            plane.Point
	isLast          bool
	gradient, width float64
	avoided         []plane.Point
}

// A chart is what a router knows of the ground around one leg. Its heights are those that a
// road would like to have: on the ground, or clear of the water.
type chart struct {
	survey
	leg
	// bounds is where the road may go, and stride the length of the steps in which it is found.
	bounds plane.Box
	stride float64
	// fixed is the height of a pad or a road that must be met at a sample, or NaN.
	fixed []float64
	wet   []bool
	// rates is the cost of a metre of straight road without cut or fill. toGoal estimates the whole
	// cost from each sample, as if bends were free.
	rates, toGoal *heightmap.Grid
}

func (b *builder) chart(l leg) (*chart, error) {
	start, goal := l.line[len(l.line)-1], l.goal
	ends, heights := []plane.Point{start, goal}, [2]float64{}
	const roughCells = 16
	err := b.surveyAlong(ends, 0, start.Distance(goal)/roughCells, func(i int, s survey) { heights[i] = s.height(ends[i]) })
	if err != nil {
		return nil, err
	}
	// There must be room to go round a hill, and to gain the height in a few sweeps.
	const widths, sweeps = 30, 5
	room := max(start.Distance(goal)/2, math.Abs(heights[1]-heights[0])/l.gradient/sweeps, widths*l.width)
	c := &chart{leg: l, bounds: plane.BoxOf(start, goal).Grown(room).Within(b.terrain()).Union(plane.BoxOf(ends...))}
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

// price sets what each sample asks of a road.
func (c *chart) price(b *builder) {
	near, terrain := b.near(c.bounds), b.terrain()
	line, width := c.line, c.width
	half := (&Road{Width: width}).half(0)
	c.fixed, c.wet = slices.Repeat([]float64{math.NaN()}, len(c.Height.Data)), make([]bool, len(c.Height.Data))
	c.rates = heightmap.New(c.Height.Rect, c.Height.Cell)
	earlier, start := plane.Line(line), line[len(line)-1]
	for i := range c.wet {
		if top, isWet := c.top(i); isWet {
			c.Height.Data[i], c.wet[i] = float32(top+headroom), true
		}
	}
	r := c.Height.Rect
	for i := range c.wet {
		east, south := c.Height.Gradient(r.Min.X+i%r.Dx(), r.Min.Y+i/r.Dx())
		c.rates.Data[i] = 1 + float32(hillsideCost*(float32(east*east)+float32(south*south)))
		if c.wet[i] {
			c.rates.Data[i] += bridgeCost
		}
	}
	isInTheWay := map[*platform]bool{}
	for _, m := range near.pads {
		isInTheWay[m] = min(m.edge.Outside(start, width), m.edge.Outside(c.goal, width)) >= width
	}
	c.eachBlock(func(block landform.Block) {
		built := near.built().near(block.Box.Grown(half + c.cell[0]))
		shared := earlier.Nearest(block.Box, 3*width)
		for i, at := range block.Samples() {
			c.fixed[i] = built.surfaceAt(at, half+float64(c.cell[0]/2))
			if slices.ContainsFunc(built.pads, func(m *platform) bool { return isInTheWay[m] && m.edge.Outside(at, 1) < 0 }) {
				c.rates.Data[i] += padCost
			}
			if shared.Foot(at).Distance < min(3*width, at.Distance(start)/2) {
				c.rates.Data[i] += sharedCost
			}
			if slices.ContainsFunc(c.avoided, func(p plane.Point) bool { return p.Distance(at) < c.stride }) {
				c.rates.Data[i] += avoidedCost
			}
			// Some ground is better going than other, or a road over a plain would be dead straight.
			const going, strides = 0.3, 18
			c.rates.Data[i] += float32(going * (1 + b.vary(at, float64(strides*c.stride))))
			const border = 5 // widths
			if !terrain.Grown(-border * width).Holds(at) {
				c.rates.Data[i] += borderCost
			}
		}
	})
}

// A spot is what a chart says of one place.
type spot struct {
	// z is the height that a road would like, and isFixed whether it must have that.
	z, rate, toGoal float64
	isFixed, isWet  bool
}

func (c *chart) spotAt(x, y float64) spot {
	at := c.locate(x, y)
	i := at.nearest()
	s := spot{z: c.fixed[i], rate: float64(c.rates.Data[i]), toGoal: at.read(c.toGoal), isFixed: true, isWet: c.wet[i]}
	if math.IsNaN(s.z) {
		s.z, s.isFixed = at.read(c.Height), false
	}
	return s
}

// moves are those of a king and of a knight, whose routes are within 3% of straight.
var moves = []image.Point{
	{1, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 1}, {-1, 2}, {-1, 1}, {-2, 1},
	{-1, 0}, {-2, -1}, {-1, -1}, {-1, -2}, {0, -1}, {1, -2}, {1, -1}, {2, -1},
}

// estimate sets toGoal by Dijkstra's search. A move that is too steep counts as the zigzag that it needs.
func (c *chart) estimate() {
	ground := c.Height.Clone()
	ground.Blur(ground.Cell) // a road cuts through bumps
	r := ground.Rect
	c.toGoal = &heightmap.Grid{Rect: r, Cell: ground.Cell, Data: slices.Repeat([]float32{math.MaxFloat32}, len(ground.Data))}
	costs, done := c.toGoal.Data, make([]bool, len(ground.Data))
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
