package features

import (
	"fmt"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/plane"
	"github.com/terrain/terrain/presets"
)

// Roads are routed by hybrid A* (Dolgov, Thrun, Montemerlo and Diebel, 2008): a search over
// strides whose places are free, and of which only the best goes on from each cell and heading.
// Each stride also carries the heights that the road can have there, so the grade is never
// passed, and switchbacks come about where they cost less than cuts.

// Costs, in metres of level road.
const (
	// cheapDepth is the cut or fill that doubles the cost of a metre.
	cheapDepth = 2.2
	// bridgeCost is that of a metre over water, and sharedCost of one on an earlier leg of the same road.
	bridgeCost, sharedCost = 9, 12
	// hillsideCost is that of a metre across a slope of 45°, and climbCost at the full grade.
	hillsideCost, climbCost = 4, 0.3
	// easyBend is the radius, in widths, that doubles the cost of a metre.
	easyBend = 4
	// greed above 1 gives up the very best route for speed.
	greed = 1.35
)

const (
	// tightestBend is a radius, in widths.
	tightestBend = 2
	// routedGrade is the share of the grade that a route uses, since smoothing shortens it.
	routedGrade = 0.92
	headings    = 48
	// sectors is how many headings go on from one cell.
	sectors = 12
)

// A stride is the end of a route so far.
type stride struct {
	at plane.Point
	// z is the road's height if it has kept near the ground, and lo and hi what it could be.
	z, lo, hi, cost float64
	heading         int // anyHeading at the start of a road
	before          int // the index of the stride, or −1
}

const anyHeading = -1

// A router finds one leg of a road.
type router struct {
	*chart
	gradient, width float64
	// length is that of a stride, and deepest the most cut or fill at its end.
	length, deepest float64
	steps           [headings]plane.Point
	turns           []int
}

// route returns the evenly spaced points of a road.
func (b *builder) route(keys *presets.Road) ([]plane.Point, error) {
	through, gradient := plane.Points(keys.Through), float64(keys.Grade/100)*routedGrade
	line, last := through[:1:1], stride{at: through[0], heading: anyHeading}
	var longest float64
	for i, goal := range through[1:] {
		c, err := b.chart(line, goal, gradient, keys.Width)
		if err != nil {
			return nil, err
		}
		r := newRouter(c, gradient, keys.Width)
		if i == 0 {
			last = r.start(last.at)
		}
		leg, end := r.search(last)
		if err := b.ctx.Err(); err != nil {
			return nil, err
		}
		if leg == nil {
			return nil, b.errorf(fmt.Sprint("through.", i+1),
				"found no way from %s, at %.0f m, to %s, at %.0f m, within a grade of %g%%; it gets as far as %s; "+
					"allow a steeper grade, or move a point to gentler ground",
				text(last.at), last.z, text(goal), c.height(goal), keys.Grade, text(end.at))
		}
		line, last, longest = append(line, leg...), end, max(longest, r.length)
	}
	const finest, mostPoints = 2, 1 << 16
	step := max(min(finest, keys.Width), plane.Length(line)/mostPoints)
	passes := longest / step // rounds the corners over most of a stride
	return plane.Spaced(plane.Relaxed(plane.Spaced(line, step), 1+int(passes*passes/2)), step), nil
}

func newRouter(c *chart, gradient, width float64) *router {
	const cells, leastDeepest = 1.5, 20 // a stride leaves its cell; metres
	r := &router{chart: c, gradient: gradient, width: width, length: float64(cells * c.cell[0])}
	r.deepest = max(leastDeepest, r.length/2)
	for h := range r.steps {
		sin, cos := exact.SinCos(360 * float64(h) / headings)
		r.steps[h] = plane.Point{cos, sin}.Times(r.length)
	}
	sharpest := min(max(int(r.length/(tightestBend*width)/turnAngle), 2), headings/4)
	r.turns = slices.Compact([]int{-sharpest, -sharpest / 2, -1, 0, 1, sharpest / 2, sharpest})
	return r
}

// turnAngle is that between neighbouring headings, in radians.
const turnAngle = 2 * math.Pi / headings

func (r *router) start(at plane.Point) stride {
	z, isFixed := r.wanted(at)
	s := stride{at: at, z: z, lo: z, hi: z, heading: anyHeading}
	if !isFixed {
		s.lo, s.hi = z-cheapDepth, z+cheapDepth
	}
	return s
}

// search returns the points after the start, and the last stride. If there is no way, it returns
// only the stride that came nearest.
func (r *router) search(start stride) (leg []plane.Point, end stride) {
	start.cost, start.before = 0, -1
	strides, nearest := []stride{start}, start
	var open queue
	open.push(0, 0)
	best := slices.Repeat([]float32{math.MaxFloat32}, len(r.Height.Data)*sectors)
	const done = -1
	slot := func(s stride) *float32 { return &best[r.nearest(s.at)*sectors+max(s.heading, 0)*sectors/headings] }
	for len(open) > 0 {
		i := open.pop()
		s := strides[i]
		if s.at == r.goal && i > 0 {
			for k := i; k > 0; k = strides[k].before {
				leg = append(leg, strides[k].at)
			}
			slices.Reverse(leg)
			return leg, s
		}
		if *slot(s) == done {
			continue
		}
		*slot(s) = done
		if s.at.Distance(r.goal) < nearest.at.Distance(r.goal) {
			nearest = s
		}
		for next := range r.successors(s) {
			next.before = i
			total := float32(next.cost + float64(greed*r.remaining(next)))
			if held := slot(next); next.at != r.goal && total >= *held {
				continue
			} else if next.at != r.goal {
				*held = total
			}
			open.push(total, len(strides))
			strides = append(strides, next)
		}
	}
	return nil, nearest
}

// successors yields the strides that can follow s.
func (r *router) successors(s stride) func(func(stride) bool) {
	return func(yield func(stride) bool) {
		try := func(to plane.Point, heading int, turn float64) bool {
			next, ok := r.advance(s, to, turn)
			next.heading = heading
			return !ok || yield(next)
		}
		if toGoal := r.goal.Minus(s.at); toGoal.Length() < 2*r.length {
			heading := r.headingOf(toGoal)
			turn := min(exact.Mod(heading-s.heading, headings), exact.Mod(s.heading-heading, headings))
			if s.heading == anyHeading {
				turn = 0
			}
			if (turn <= r.turns[len(r.turns)-1] || s.before < 0) && !try(r.goal, heading, float64(turn)) {
				return
			}
		}
		for heading := 0; s.heading == anyHeading && heading < headings; heading++ {
			if !try(s.at.Plus(r.steps[heading]), heading, 0) {
				return
			}
		}
		for _, turn := range r.turns {
			heading := exact.Mod(s.heading+turn, headings)
			if s.heading != anyHeading && !try(s.at.Plus(r.steps[heading]), heading, float64(turn)) {
				return
			}
		}
	}
}

func (r *router) headingOf(step plane.Point) (heading int) {
	for h, s := range r.steps {
		if s.Dot(step) > r.steps[heading].Dot(step) {
			heading = h
		}
	}
	return heading
}

// advance returns the stride from s to a place, unless the road cannot go there.
func (r *router) advance(s stride, to plane.Point, turn float64) (stride, bool) {
	if !r.open.Holds(to) {
		return s, false
	}
	length := s.at.Distance(to)
	rise := float64(r.gradient * length)
	ground, isFixed := r.wanted(to)
	slack := r.deepest
	switch {
	case isFixed:
		slack = rise / 4
	case to == r.goal:
		slack = 2 * cheapDepth
	}
	next := stride{at: to, z: exact.Clamp(ground, s.z-rise, s.z+rise)}
	next.lo, next.hi = max(s.lo-rise, ground-slack), min(s.hi+rise, ground+slack)
	if r.isWet(to) {
		next.lo = max(next.lo, ground-headroom)
	}
	if next.lo > next.hi {
		return s, false
	}
	// What the road should have gained by now, it has to gain on the stretch before.
	late := exact.Clamp(next.z, next.lo, next.hi) - next.z
	depth, climb := (ground-next.z)/cheapDepth, (next.z-s.z)/rise
	bend := float64(turn*turnAngle) / r.length * float64(easyBend*r.width)
	rate := r.rate(to) + float64(depth*depth) + float64(bend*bend) + float64(climbCost*climb*climb)
	next.z, next.cost = next.z+late, s.cost+float64(rate*length)+r.arrears(late)
	return next, true
}

// arrears returns the cost of the cut or fill in which a road makes up so many metres.
func (r *router) arrears(metres float64) float64 {
	depth := metres / cheapDepth
	return float64(math.Abs(metres) / r.gradient * (0.5 + float64(depth*depth)/3))
}

// remaining estimates the cost from a stride to the goal.
func (r *router) remaining(s stride) float64 {
	ground, _ := r.wanted(s.at)
	return r.read(r.toGoal, s.at) + r.arrears(ground-s.z)
}
