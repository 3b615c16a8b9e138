package erosion

import (
	"image"
	"math"
	"math/bits"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
)

// A network says where the water of each sample of a whole level goes.
type network struct {
	width, height int
	wraps         bool
	seed          uint64 // 0 routes down the steepest slope, without chance

	// receiver is the neighbour that a sample drains to, or itself at an outlet.
	receiver []int32
	// order lists the samples, each after its receiver.
	order []int32
	// area is the number of samples that drain through each.
	area []float32

	state []uint8
	queue queue
}

// The flags of network.state.
const (
	unfound = 1 << iota // by the flood
	onEdge
	outlet
	// wayShift places three bits that say where in around a sample lies, as seen from its receiver.
	wayShift = iota
	diagonal = 4 << wayShift
)

// around lists the four sides, then the four corners.
var around = [8][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}

func (l level) newNetwork() *network {
	n := newNetwork(l.domain().Size())
	n.wraps, n.seed = l.options.Tileable, l.seed(routeStream, l.index)
	return n
}

func newNetwork(size image.Point) *network {
	samples := size.X * size.Y
	n := &network{
		width: size.X, height: size.Y,
		receiver: make([]int32, samples), order: make([]int32, samples), area: make([]float32, samples), state: make([]uint8, samples),
	}
	n.queue.init(samples)
	return n
}

// neighbours returns the samples around i, in the order of around. One that lies
// off the grid is given as i itself.
func (n *network) neighbours(i int32) (out [8]int32) {
	w := int32(n.width)
	if n.state[i]&onEdge == 0 {
		return [8]int32{i + 1, i - 1, i + w, i - w, i + w + 1, i + w - 1, i - w + 1, i - w - 1}
	}
	for k, d := range around {
		x, y := int(i%w)+d[0], int(i/w)+d[1]
		if out[k] = i; n.wraps || x >= 0 && y >= 0 && x < n.width && y < n.height {
			out[k] = int32(exact.Mod(y, n.height)*n.width + exact.Mod(x, n.width))
		}
	}
	return out
}

// distance returns how many cells away a sample's receiver is.
func (n *network) distance(i int32) float32 {
	if n.state[i]&diagonal != 0 {
		return math.Sqrt2
	}
	return 1
}

// route finds the receivers, the order and the areas.
func (n *network) route(g *heightmap.Grid, sea float32) {
	n.flood(g, sea)
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			if n.receiver[i], n.area[i] = i, 1; n.state[i]&outlet == 0 {
				n.descend(i, g.Data, n.queue.slots)
			}
		}
	})
	for _, i := range slices.Backward(n.order) {
		if r := n.receiver[i]; r != i {
			n.area[r] += n.area[i]
		}
	}
}

// each calls visit with the range of indices in each row, on all cores.
func (n *network) each(visit func(from, to int32)) {
	work.Rows(0, n.height, func(y int) { visit(int32(y*n.width), int32((y+1)*n.width)) })
}

// flood orders the samples from the sea and the border, lowest first (Barnes et
// al. 2014, "Priority-flood"), and leaves their ranks in the queue's slots.
// Samples wait at their own height, not their hollow's spill level, so that the
// way out of a hollow follows its floor and not a straight line (Metz et al. 2011).
func (n *network) flood(g *heightmap.Grid, sea float32) {
	lo, hi := g.Range()
	z, state, q, perMetre := g.Data, n.state, &n.queue, (buckets-1)/max(hi-lo, 1e-20)
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			s := uint8(unfound)
			if i == from || i == to-1 || from == 0 || int(to) == len(z) {
				s |= onEdge
			}
			// A dry world that wraps can only drain to its lowest point.
			if z[i] < sea || !n.wraps && s&onEdge != 0 || n.wraps && z[i] == lo {
				s ^= unfound | outlet
			}
			state[i], q.slots[i] = s, int32((z[i]-lo)*perMetre)
		}
	})
	for i, s := range state {
		if s&outlet != 0 {
			q.push(int32(i))
		}
	}
	// This loop runs on one core, so it touches little memory and seldom branches.
	for rank := range n.order {
		i := q.pop()
		q.slots[i], n.order[rank] = int32(rank), i
		near := n.neighbours(i)
		is := func(k int) uint8 { return state[near[k]] & unfound << k }
		for found := is(0) | is(1) | is(2) | is(3) | is(4) | is(5) | is(6) | is(7); found != 0; found &= found - 1 {
			k := bits.TrailingZeros8(found) & 7
			if j := near[k]; state[j]&unfound != 0 { // on a narrow world that wraps, it may be there twice
				state[j] ^= unfound | uint8(k)<<wayShift
				q.push(j)
			}
		}
	}
}

// descend gives a sample the steepest way down, if it has any, among the neighbours
// that were flooded before it, and else the way that the flood came. Chance in the choice keeps rivers off the grid's directions.
func (n *network) descend(i int32, z []float32, rank []int32) {
	var chance uint64
	if n.seed != 0 {
		chance = exact.Scramble(n.seed + uint64(i))
	}
	// Slopes are compared by their bits, with the neighbour's number in the lowest, which needs no branches.
	best, around := int64(0), n.neighbours(i)
	for k, j := range &around {
		slope := (z[i] - z[j]) * float32(128+int32(uint8(chance>>(8*k)))) * perDistance[k>>2]
		best = max(best, (int64(int32(math.Float32bits(slope)))<<3|int64(7-k))&int64((rank[j]-rank[i])>>31))
	}
	k := 7 - best&7
	if best <= 7 {
		k = opposite[n.state[i]>>wayShift&7]
	}
	n.receiver[i], n.state[i] = around[k], n.state[i]&^diagonal|uint8(k>>2)*diagonal
}

// opposite gives, for each place in around, the one that faces it.
var opposite = [8]int64{1, 0, 3, 2, 7, 6, 5, 4}

var perDistance = [2]float32{1, 1 / math.Sqrt2}

// spill returns the height to which water would stand on each sample.
func (n *network) spill(z []float32) []float32 {
	level := make([]float32, len(z))
	for _, i := range n.order {
		if level[i] = z[i]; level[n.receiver[i]] > z[i] {
			level[i] = level[n.receiver[i]]
		}
	}
	return level
}
