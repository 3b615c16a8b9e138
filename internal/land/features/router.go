package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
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
	// borderCost is that of a metre along the edge of the terrain, where the road would look cut off.
	borderCost = 4
	// avoidedCost is that of a metre at a place where an earlier try was stuck.
	avoidedCost = 40
	// padCost is that of a metre across a pad that the leg does not lead to.
	padCost = 5
	// zigzagCost is the factor for the length that switchbacks add, with their bends and cuts.
	zigzagCost = 1.7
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
	// endSlack is how many metres from the ground a road may start or end.
	endSlack = 3
	headings = 48
	// sectors is how many headings go on from one cell.
	sectors = 8
)

// A stride is the end of a route so far.
type stride struct {
	x, y float64
	// z is the road's height if it has kept near the ground, and lo and hi what it could be.
	z, lo, hi, cost float64
	heading         int32 // anyHeading at the start of a road
	before          int32 // the index of the stride
}

const anyHeading = -1

func (s *stride) at() plane.Point { return plane.Point{s.x, s.y} }

// A router finds one leg of a road.
type router struct {
	*chart
	// deepest is the most cut or fill.
	deepest float64
	steps   [headings]plane.Point
	turns   []int

	strides []stride
	open    queue
	// best is the least estimate of a whole route from each bin and sector, or done.
	best    []float32
	columns int
}

const done = -1

// turnAngle is that between neighbouring headings, in radians.
const turnAngle = 2 * math.Pi / headings

// binsInStride makes a stride always leave its bin.
const binsInStride = math.Sqrt2

func newRouter(c *chart) *router {
	const leastDeepest = 20 // metres
	r := &router{chart: c, deepest: max(leastDeepest, c.stride/2)}
	for h := range r.steps {
		sin, cos := exact.SinCos(360 * float64(h) / headings)
		r.steps[h] = plane.Point{cos, sin}.Times(c.stride)
	}
	sharpest := min(max(int(c.stride/(tightestBend*c.width)/turnAngle), 4), headings/4)
	r.turns = []int{-sharpest, -sharpest / 2, -1, 0, 1, sharpest / 2, sharpest}
	bins := c.bounds.Max.Minus(c.bounds.Min).Times(binsInStride / c.stride)
	r.columns = int(bins[0]) + 1
	r.best = slices.Repeat([]float32{math.MaxFloat32}, r.columns*(int(bins[1])+1)*sectors)
	return r
}

// start returns the first stride of a road.
func (r *router) start(at plane.Point) stride {
	ground := r.spotAt(at[0], at[1])
	s := stride{x: at[0], y: at[1], z: ground.z, lo: ground.z, hi: ground.z, heading: anyHeading}
	if !ground.isFixed {
		s.lo, s.hi = s.z-endSlack, s.z+endSlack
	}
	return s
}

// search returns the points after the start, and the last stride. If there is no way, it returns
// only the stride that came nearest.
func (r *router) search(start stride) (points []plane.Point, end stride) {
	start.cost, end = 0, start
	r.strides = []stride{start}
	r.expand(0)
	for len(r.open) > 0 {
		i := r.open.pop()
		s := r.strides[i]
		if s.at() == r.goal {
			for k := int32(i); k > 0; k = r.strides[k].before {
				points = append(points, r.strides[k].at())
			}
			slices.Reverse(points)
			return points, s
		}
		if slot := r.slot(s.x, s.y, int(s.heading)); *slot != done {
			*slot = done
			if r.expand(i) < end.at().Distance(r.goal) {
				end = s
			}
		}
	}
	return nil, end
}

func (r *router) slot(x, y float64, heading int) *float32 {
	perMetre := binsInStride / r.stride
	column, row := int((x-r.bounds.Min[0])*perMetre), int((y-r.bounds.Min[1])*perMetre)
	return &r.best[(row*r.columns+column)*sectors+heading*sectors/headings]
}

// expand queues the strides that can follow the i-th, and returns how far that is from the goal.
func (r *router) expand(i int) float64 {
	s := r.strides[i]
	heading, turns := int(s.heading), r.turns
	if heading == anyHeading {
		heading, turns = 0, make([]int, headings)
		for h := range turns {
			turns[h] = h
		}
	}
	for _, turn := range turns {
		h := (heading + turn + headings) % headings
		x, y := s.x+r.steps[h][0], s.y+r.steps[h][1]
		if x < r.bounds.Min[0] || x > r.bounds.Max[0] || y < r.bounds.Min[1] || y > r.bounds.Max[1] {
			continue
		}
		if slot := r.slot(x, y, h); *slot != done {
			r.try(i, stride{x: x, y: y, heading: int32(h)}, r.stride, slot)
		}
	}
	toGoal := r.goal.Minus(s.at())
	distance := toGoal.Length()
	if distance < 2*r.stride {
		last := stride{x: r.goal[0], y: r.goal[1], heading: r.headingOf(toGoal)}
		if i == 0 || turnBetween(s.heading, last.heading) <= slices.Max(r.turns) {
			r.try(i, last, distance, new(float32(math.MaxFloat32)))
		}
	}
	return distance
}

func (r *router) headingOf(step plane.Point) (heading int32) {
	for h, s := range r.steps {
		if s.Dot(step) > r.steps[heading].Dot(step) {
			heading = int32(h)
		}
	}
	return heading
}

func turnBetween(from, to int32) int {
	if from == anyHeading {
		return 0
	}
	turn := int(max(to-from, from-to))
	return min(turn, headings-turn)
}

// try queues a stride of some length after the i-th, if the road can go there and it is the best in its slot.
func (r *router) try(i int, next stride, length float64, slot *float32) {
	s, ground := &r.strides[i], r.spotAt(next.x, next.y)
	rise, slack := float64(r.gradient*length), r.deepest
	switch {
	case ground.isFixed:
		slack = rise / 8
	case next.at() == r.goal && r.isLast:
		slack = endSlack
	case next.at() == r.goal:
		slack /= 2
	}
	next.lo, next.hi = max(s.lo-rise, ground.z-slack), min(s.hi+rise, ground.z+slack)
	if ground.isWet && !ground.isFixed {
		next.lo = max(next.lo, ground.z-headroom/2)
	}
	if next.lo > next.hi {
		return
	}
	z := exact.Clamp(ground.z, s.z-rise, s.z+rise)
	depth, climb := (ground.z-z)/cheapDepth, (z-s.z)/rise
	bend := float64(turnBetween(s.heading, next.heading)) * turnAngle * easyBend * r.width / r.stride
	rate := ground.rate + float64(depth*depth) + float64(bend*bend) + float64(climbCost*climb*climb)
	rate += r.crowding(i, next.x, next.y)
	// What the road should have gained by now, it has to gain on the stretch before.
	next.z = exact.Clamp(z, next.lo, next.hi)
	next.cost, next.before = s.cost+float64(rate*length)+r.arrears(next.z-z), int32(i)
	total := float32(next.cost + float64(greed*(ground.toGoal+r.arrears(ground.z-next.z))))
	if total < *slot {
		*slot = total
		r.open.push(total, len(r.strides))
		r.strides = append(r.strides, next)
	}
}

// crowding returns the cost of a metre that comes back too near the strides before the i-th. It
// keeps the legs of a hairpin apart, so that a bank fits between them.
func (r *router) crowding(i int, x, y float64) (rate float64) {
	const skipped, looked = 2, 10 // strides
	apart := float64(2 * tightestBend * r.width)
	for k := 0; k < looked && i > 0; k++ {
		i = int(r.strides[i].before)
		east, south := r.strides[i].x-x, r.strides[i].y-y
		if squared := float64(east*east) + float64(south*south); k >= skipped && squared < apart*apart {
			rate += float64(sharedCost * (1 - squared/(apart*apart)))
		}
	}
	return rate
}

// arrears returns the cost of the cut or fill in which a road makes up so many metres.
func (r *router) arrears(metres float64) float64 {
	depth := metres / cheapDepth
	return float64(math.Abs(metres) / r.gradient * (1 + float64(depth*depth)/3))
}
