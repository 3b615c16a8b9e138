package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// Roads are routed by hybrid A* (Dolgov, Thrun, Montemerlo and Diebel, 2008). The search takes
// strides of a fixed length, which may end anywhere, and keeps the best stride for each bin of a
// grid and each sector of headings. A stride also carries the range of heights that the road can
// have there, so the grade is never exceeded, and switchbacks appear where they cost less than cuts.

// Costs, in metres of level road.
const (
	// cheapDepth is the depth of cut or fill, in metres, that doubles the cost of a metre.
	cheapDepth = 2.2
	// bridgeCost is added for a metre over water, and sharedCost for a metre on the road's own earlier legs.
	bridgeCost, sharedCost = 9, 12
	// hillsideCost is added for a metre on a slope of 45°, and climbCost for a metre at the full grade.
	hillsideCost, climbCost = 4, 0.3
	// borderCost is added for a metre along the edge of the terrain, where the road would look cut off.
	borderCost = 4
	// avoidedCost is added for a metre at a place where an earlier try was stuck.
	avoidedCost = 40
	// padCost is added for a metre across a pad that the leg does not lead to.
	padCost = 5
	// zigzagCost multiplies the length that switchbacks add, to allow for their bends and cuts.
	zigzagCost = 1.7
	// easyBend is the radius of bend, in road widths, that doubles the cost of a metre.
	easyBend = 4
	// greed weights the estimate of the remaining cost. Above 1 it trades the best route for speed.
	greed = 1.35
)

const (
	// tightestBend is the least radius of a bend, in road widths.
	tightestBend = 2
	// routedGrade is the share of the grade that a route uses, since smoothing shortens it.
	routedGrade = 0.92
	// endSlack is how many metres above or below the ground a road may start or end.
	endSlack = 3
	// headings is the number of directions that a stride can take.
	headings = 48
	// sectors is the number of groups of headings. A bin keeps one stride for each.
	sectors = 8
)

// A stride is a node of the search: the end of a partial route.
type stride struct {
	x, y float64
	// z is the road's height if it keeps as near the ground as the grade allows. lo and hi bound the
	// heights that it could have. cost is summed from the start of the leg.
	z, lo, hi, cost float64
	heading         int32
	before          int32 // the index of the previous stride
	// isFree says that the next stride may take any heading, as at the start of a road.
	isFree bool
}

// turnTo returns how many headings lie between the stride's and another.
func (s *stride) turnTo(heading int32) int {
	if s.isFree {
		return 0
	}
	turn := int(max(heading-s.heading, s.heading-heading))
	return min(turn, headings-turn)
}

func (s *stride) at() plane.Point { return plane.Point{s.x, s.y} }

// A router finds one leg of a road.
type router struct {
	*chart
	// deepest is the deepest cut or fill allowed, in metres.
	deepest float64
	steps   [headings]plane.Point
	turns   []int

	strides []stride
	open    queue
	// slots has an entry for each bin and sector.
	slots   []slot
	columns int
}

// A slot records the strides that end in one bin and sector.
type slot struct {
	// best is the least estimated cost of a whole route through them.
	best float32
	// isDone says that the best has been expanded.
	isDone bool
}

var emptySlot = slot{best: math.MaxFloat32}

// turnAngle is the angle between neighbouring headings, in radians.
const turnAngle = 2 * math.Pi / headings

// binsInStride makes a stride as long as a bin's diagonal, so it always leaves its bin.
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
	r.slots = slices.Repeat([]slot{emptySlot}, r.columns*(int(bins[1])+1)*sectors)
	return r
}

// start returns the first stride of a road.
func (r *router) start(at plane.Point) stride {
	ground := r.spotAt(at[0], at[1])
	s := stride{x: at[0], y: at[1], z: ground.z, lo: ground.z, hi: ground.z, isFree: true}
	if !ground.isFixed {
		s.lo, s.hi = s.z-endSlack, s.z+endSlack
	}
	return s
}

// search returns the route's points after the start, and its last stride. If there is no route,
// it returns no points, and the stride that came nearest to the goal.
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
		if slot := r.slot(s.x, s.y, int(s.heading)); !slot.isDone {
			slot.isDone = true
			if r.expand(i) < end.at().Distance(r.goal) {
				end = s
			}
		}
	}
	return nil, end
}

func (r *router) slot(x, y float64, heading int) *slot {
	perMetre := binsInStride / r.stride
	column, row := int((x-r.bounds.Min[0])*perMetre), int((y-r.bounds.Min[1])*perMetre)
	return &r.slots[(row*r.columns+column)*sectors+heading*sectors/headings]
}

// expand queues the strides that can follow stride i, and returns its distance from the goal.
func (r *router) expand(i int) float64 {
	s := r.strides[i]
	heading, turns := int(s.heading), r.turns
	if s.isFree {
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
		if slot := r.slot(x, y, h); !slot.isDone {
			r.try(i, stride{x: x, y: y, heading: int32(h)}, r.stride, slot)
		}
	}
	toGoal := r.goal.Minus(s.at())
	distance := toGoal.Length()
	if distance < 2*r.stride {
		last := stride{x: r.goal[0], y: r.goal[1], heading: r.headingOf(toGoal)}
		if i == 0 || s.turnTo(last.heading) <= slices.Max(r.turns) {
			r.try(i, last, distance, new(emptySlot))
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

// try queues next after stride i, if the road can reach it within the grade and it is the best in its slot.
func (r *router) try(i int, next stride, length float64, slot *slot) {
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
	bend := float64(s.turnTo(next.heading)) * turnAngle * easyBend * r.width / r.stride
	rate := ground.rate + float64(depth*depth) + float64(bend*bend) + float64(climbCost*climb*climb)
	rate += r.crowding(i, next.x, next.y)
	// If z is out of range, the road must have left the ground earlier, which costs earthworks.
	next.z = exact.Clamp(z, next.lo, next.hi)
	next.cost, next.before = s.cost+float64(rate*length)+r.rampCost(next.z-z), int32(i)
	total := float32(next.cost + float64(greed*(ground.toGoal+r.rampCost(ground.z-next.z))))
	if total < slot.best {
		slot.best = total
		r.open.push(total, len(r.strides))
		r.strides = append(r.strides, next)
	}
}

// crowding returns the extra cost of a metre at x, y for lying near the strides that lead to stride i.
// It keeps the legs of a hairpin apart, so that a bank fits between them.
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

// rampCost returns the cost of the cutting or embankment on which a road gains or loses a height.
func (r *router) rampCost(metres float64) float64 {
	depth := metres / cheapDepth
	return float64(math.Abs(metres) / r.gradient * (1 + float64(depth*depth)/3))
}
