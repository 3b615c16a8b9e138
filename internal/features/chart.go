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

// A chart is what a router knows of the ground around one leg. Its heights are those that a
// road would like to have: on the ground, or clear of the water.
type chart struct {
	survey
	goal plane.Point
	// open is where the road may go.
	open plane.Box
	// fixed is the height of a pad or a road that must be met at a sample, or NaN.
	fixed []float64
	wet   []bool
	// rates is the cost of a metre of straight road without cut or fill. toGoal estimates the whole
	// cost from each sample, as if bends were free.
	rates, toGoal *heightmap.Grid
}

// chart returns that for the leg from the end of a line to a goal.
func (b *builder) chart(line []plane.Point, goal plane.Point, gradient, width float64) (*chart, error) {
	const mostCells, leastCell = 320, 4
	start := line[len(line)-1]
	var ends [2]float64
	err := b.surveyAlong([]plane.Point{start}, 0, start.Distance(goal)/16, func(_ int, s survey) { ends[0] = s.height(start) })
	if err == nil {
		err = b.surveyAlong([]plane.Point{goal}, 0, start.Distance(goal)/16, func(_ int, s survey) { ends[1] = s.height(goal) })
	}
	if err != nil {
		return nil, err
	}
	// There must be room to go round a hill, and to gain the height in a few sweeps.
	const widths = 30
	room := max(start.Distance(goal)/2, math.Abs(ends[1]-ends[0])/gradient/4, widths*width)
	c := &chart{goal: goal, open: plane.BoxOf(start, goal).Grown(room).Within(b.terrain())}
	c.survey, err = b.survey(c.open, max(2*c.open.Span()/mostCells, min(width, 4*leastCell)*1.5, leastCell))
	if err != nil {
		return nil, err
	}
	c.price(b.near(c.open), line, width)
	c.estimate(gradient)
	return c, nil
}

// price sets what each sample asks of a road, whose earlier legs are the line.
func (c *chart) price(near site, line []plane.Point, width float64) {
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
	c.eachBlock(func(block landform.Block) {
		built := site{pads: near.pads, roads: near.roads}.near(block.Box.Grown(half + c.cell[0]))
		shared := earlier.Nearest(block.Box, 3*width)
		for i, at := range block.Samples() {
			c.fixed[i] = built.surfaceAt(at, half+float64(c.cell[0]/2))
			if shared.Foot(at).Distance < min(3*width, at.Distance(start)/2) {
				c.rates.Data[i] += sharedCost
			}
		}
	})
}

// wanted returns the height that a road would like at a place, and whether it must have that.
func (c *chart) wanted(at plane.Point) (z float64, isFixed bool) {
	if z := c.fixed[c.nearest(at)]; !math.IsNaN(z) {
		return z, true
	}
	return c.height(at), false
}

func (c *chart) isWet(at plane.Point) bool { return c.wet[c.nearest(at)] }

func (c *chart) rate(at plane.Point) float64 { return float64(c.rates.Data[c.nearest(at)]) }

// moves are those of a king and of a knight, whose routes are within 3% of straight.
var moves = []image.Point{
	{1, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 1}, {-1, 2}, {-1, 1}, {-2, 1},
	{-1, 0}, {-2, -1}, {-1, -1}, {-1, -2}, {0, -1}, {1, -2}, {1, -1}, {2, -1},
}

// estimate sets toGoal by Dijkstra's search. A move that is too steep counts as the zigzag that it needs.
func (c *chart) estimate(gradient float64) {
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
	open.push(0, c.nearest(c.goal))
	costs[c.nearest(c.goal)] = 0
	for run := float32(1 / gradient); len(open) > 0; {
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
			if cost := costs[i] + float32(max(lengths[k], climb, -climb)*rate); cost < costs[j] {
				costs[j] = cost
				open.push(cost, j)
			}
		}
	}
}
