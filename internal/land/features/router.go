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
	// arrivalCost is for reaching a point one radian off the way on, in radii of the tightest bend.
	// closingCost takes its place where a closed road returns to its start.
	arrivalCost, closingCost = 4, 40
	// greed weights the estimate of the remaining cost. Above 1 it trades the best route for speed.
	greed = 1.35
)

const (
	// routedGrade is the share of the grade that a route uses, since smoothing shortens it.
	routedGrade = 0.92
	// endSlack is how many metres above or below the ground a road may start or end.
	endSlack = 3
	// headings is the number of directions that a stride can take.
	headings = 48
	// sectors is the number of groups of headings. A bin keeps one stride for each.
	sectors = 8
	// fewestTurns is the least number of headings by which a stride can turn.
	fewestTurns = 4
	// leapStrides is the most strides that one leap passes.
	leapStrides = 4
)

// A stride is a node of the search: the end of a partial route.
type stride struct {
	x, y float64
	// z is the road's height if it keeps as near the ground as the grade allows. lo and hi bound the
	// heights that it could have. cost is summed from the start of the leg.
	z, lo, hi, cost float64
	heading         int32
	// before is the index of the previous stride, and leap the index of one a few strides back. depth
	// counts the strides from the start.
	before, leap, depth int32
	slot                int32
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
	// mayCross says that the leg may cross the road's earlier legs.
	mayCross bool
	// deepest is the deepest cut or fill allowed, in metres.
	deepest float64
	steps   [headings]plane.Point
	// turns are the changes of heading that a stride tries, up to sharpest.
	turns    []int
	sharpest int

	strides []stride
	open    queue
	// slots has an entry for each bin and sector, then for each way along each point of the trunks, and
	// last for the goal.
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

func newRouter(c *chart, mayCross bool) *router {
	const leastDeepest = 20 // metres
	r := &router{chart: c, mayCross: mayCross, deepest: max(leastDeepest, c.stride/2)}
	for h := range r.steps {
		sin, cos := exact.SinCos(360 * float64(h) / headings)
		r.steps[h] = plane.Point{cos, sin}.Times(c.stride)
	}
	r.sharpest = min(max(int(c.stride/c.radius/turnAngle), fewestTurns), headings/4)
	r.turns = []int{-r.sharpest, -r.sharpest / 2, -1, 0, 1, r.sharpest / 2, r.sharpest}
	bins := c.bounds.Max.Minus(c.bounds.Min).Times(binsInStride / c.stride)
	r.columns = int(bins[0]) + 1
	slots := r.columns * (int(bins[1]) + 1) * sectors
	for i := range c.trunks {
		c.trunks[i].firstSlot, slots = slots, slots+2*len(c.trunks[i].Points)
	}
	r.slots = slices.Repeat([]slot{emptySlot}, slots+1)
	return r
}

// start returns the first stride of a road.
func (r *router) start() stride {
	at := r.through[0]
	ground := r.spotAt(at[0], at[1])
	tangent, isClosed := r.tangentAt(0)
	s := stride{x: at[0], y: at[1], z: ground.z, lo: ground.z, hi: ground.z}
	s.heading, s.isFree = r.headingOf(tangent), !isClosed
	if !ground.isFixed {
		s.lo, s.hi = s.z-endSlack, s.z+endSlack
	}
	return s
}

// search returns a leg's points after the start, and its last stride. If there is no route, it
// returns no points, and the stride that came nearest to the goal.
func (c *chart) search(start stride) (points []plane.Point, end stride) {
	mayCross := c.crossesEarlierLeg()
	points, end = newRouter(c, mayCross).search(start)
	if points == nil && !start.isFree {
		start.isFree = true // the last leg may have arrived with no room to turn
		points, end = newRouter(c, mayCross).search(start)
	}
	if points == nil && !mayCross && c.index > 1 {
		points, end = newRouter(c, true).search(start)
	}
	return points, end
}

func (r *router) search(start stride) (points []plane.Point, end stride) {
	start.cost, start.before, start.leap, start.depth, end = 0, 0, 0, 0, start
	r.strides = []stride{start}
	r.expand(0)
	for len(r.open) > 0 {
		i := r.open.pop()
		s := r.strides[i]
		switch slot := &r.slots[s.slot]; {
		case slot.isDone:
		case r.meetsItself(i):
			*slot = emptySlot
		case s.at() == r.goal:
			return r.pointsTo(i), s
		default:
			slot.isDone = true
			if r.expand(i) < end.at().Distance(r.goal) {
				end = s
			}
		}
	}
	return nil, end
}

// pointsTo returns the route from just after the start up to stride i.
func (r *router) pointsTo(i int) (points []plane.Point) {
	for ; i > 0; i = int(r.strides[i].before) {
		at := r.strides[i].at()
		points = append(append(points, at), r.between(at, r.strides[r.strides[i].before].at())...)
	}
	slices.Reverse(points)
	return points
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
	perMetre := binsInStride / r.stride
	for _, turn := range turns {
		h := (heading + turn + headings) % headings
		x, y := s.x+r.steps[h][0], s.y+r.steps[h][1]
		if x < r.bounds.Min[0] || x > r.bounds.Max[0] || y < r.bounds.Min[1] || y > r.bounds.Max[1] {
			continue
		}
		column, row := int((x-r.bounds.Min[0])*perMetre), int((y-r.bounds.Min[1])*perMetre)
		if slot := (row*r.columns+column)*sectors + h*sectors/headings; !r.slots[slot].isDone {
			r.try(i, stride{x: x, y: y, heading: int32(h), slot: int32(slot)}, r.stride)
		}
	}
	if r.flags[r.locate(s.x, s.y).nearest()].isByTrunk {
		for _, t := range r.trunks {
			r.merge(i, t)
		}
	}
	distance := r.goal.Distance(s.at())
	if distance < 2*r.stride {
		r.arrive(i, distance)
	}
	return distance
}

// arrive queues the stride from stride i to the goal. It costs more the farther it leaves the road
// to turn for the next leg.
func (r *router) arrive(i int, distance float64) {
	last := stride{x: r.goal[0], y: r.goal[1], slot: int32(len(r.slots) - 1)}
	last.heading = r.headingOf(r.goal.Minus(r.strides[i].at()))
	if i > 0 && r.strides[i].turnTo(last.heading) > r.sharpest {
		return
	}
	if tangent, ok := r.tangentAt(r.index); ok {
		weight := float64(arrivalCost)
		if r.isLast() { // a closed road has no later stretch in which to turn
			tangent, weight = r.line[1].Minus(r.line[0]), closingCost
		}
		angle := float64(float64(last.turnTo(r.headingOf(tangent))) * turnAngle)
		last.cost = float64(weight * r.radius * angle * angle)
	}
	r.try(i, last, distance)
}

func (r *router) headingOf(step plane.Point) (heading int32) {
	for h, s := range r.steps {
		if s.Dot(step) > r.steps[heading].Dot(step) {
			heading = int32(h)
		}
	}
	return heading
}

// try queues next after stride i, if the road can reach it within the grade. next brings any extra cost.
func (r *router) try(i int, next stride, length float64) {
	s, ground := &r.strides[i], r.spotAt(next.x, next.y)
	rise, slack := float64(r.routed*length), r.deepest
	switch {
	case ground.isFixed:
		slack = rise / 8
	case next.at() == r.goal && r.isLast():
		slack = endSlack
	case next.at() == r.goal:
		slack /= 2
	}
	next.lo, next.hi = max(s.lo-rise, ground.z-slack), min(s.hi+rise, ground.z+slack)
	if ground.isWet && !ground.isFixed {
		next.lo = max(next.lo, ground.z-headroom/2)
	}
	if next.lo > next.hi || r.isBlocked(s.at(), next.at()) {
		return
	}
	z := exact.Clamp(ground.z, s.z-rise, s.z+rise)
	depth, climb := (ground.z-z)/cheapDepth, (z-s.z)/rise
	bend := float64(s.turnTo(next.heading)) * turnAngle * easyBend * r.Width / r.stride
	rate := ground.rate + float64(depth*depth) + float64(bend*bend) + float64(climbCost*climb*climb)
	rate += r.wallRate(r.neighbours[ground.sample], z) + r.crowding(i, next.x, next.y, z) +
		r.besideRate(ground.sample, r.steps[next.heading].Times(1/r.stride))
	// If z is out of range, the road must have left the ground earlier, which costs earthworks.
	next.z = exact.Clamp(z, next.lo, next.hi)
	next.cost, next.before = next.cost+s.cost+float64(rate*length)+r.rampCost(next.z-z), int32(i)
	r.queue(next, ground.toGoal+r.rampCost(ground.z-next.z))
}

// queue adds a stride to the search if it is the best in its slot. toGoal estimates the cost that remains.
func (r *router) queue(next stride, toGoal float64) {
	total, slot := float32(next.cost+float64(greed*toGoal)), &r.slots[next.slot]
	if total >= slot.best || slot.isDone {
		return
	}
	before := &r.strides[next.before]
	next.depth, next.leap = before.depth+1, before.leap
	if before.depth%leapStrides == 0 {
		next.leap = next.before
	}
	slot.best = total
	r.open.push(total, len(r.strides))
	r.strides = append(r.strides, next)
}

// rampCost returns the cost of the cutting or embankment on which a road gains or loses a height.
func (r *router) rampCost(metres float64) float64 {
	depth := metres / cheapDepth
	return float64(math.Abs(metres) / r.routed * (1 + float64(depth*depth)/3))
}
