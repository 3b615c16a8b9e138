package erosion

import (
	"image"
	"math"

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
	onEdge   = 1 << iota
	queued   // found by the flood
	diagonal // its receiver is a corner away
)

// around lists the four sides, then the four corners.
var around = [8][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}

func (l level) newNetwork() *network {
	n := newNetwork(l.domain().Size())
	n.wraps, n.seed = l.options.Tileable, l.seed(routeStream, l.index)
	return n
}

func newNetwork(size image.Point) *network {
	n := size.X * size.Y
	return &network{
		width: size.X, height: size.Y,
		receiver: make([]int32, n), order: make([]int32, 0, n), area: make([]float32, n),
		state: make([]uint8, n), queue: queue{next: make([]int32, n)},
	}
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

// route floods the ground from the sea and the border, lowest sample first
// (Barnes et al. 2014, "Priority-flood"). Samples wait at their own height, not
// their hollow's spill level, so that the way out of a hollow follows its floor
// and not a straight line (Metz et al. 2011).
func (n *network) route(g *heightmap.Grid, sea float32) {
	z := g.Data
	lo, hi := g.Range()
	n.queue.reset(lo, hi)
	n.order = n.order[:0]
	for y := range n.height {
		for x := range n.width {
			i := int32(y*n.width + x)
			if n.state[i] = 0; x == 0 || y == 0 || x == n.width-1 || y == n.height-1 {
				n.state[i] = onEdge
			}
			// A dry world that wraps can only drain to its lowest point.
			if z[i] < sea || !n.wraps && n.state[i] == onEdge || n.wraps && z[i] == lo {
				n.receiver[i], n.state[i] = i, n.state[i]|queued
				n.queue.push(i, z[i])
			}
		}
	}
	// A sample's link in the queue is free once it has left, and then holds its place in the order.
	rank := n.queue.next
	for range z {
		i := n.queue.pop()
		rank[i], n.order = int32(len(n.order)), append(n.order, i)
		for k, j := range n.neighbours(i) {
			if s := n.state[j]; s&queued == 0 {
				n.receiver[j], n.state[j] = i, s|queued|uint8(k>>2)*diagonal
				n.queue.push(j, z[j])
			}
		}
	}
	work.Rows(0, n.height, func(y int) {
		for i := int32(y * n.width); i < int32((y+1)*n.width); i++ {
			if n.receiver[i] != i {
				n.descend(i, z, rank)
			}
		}
	})
	for i := range n.area {
		n.area[i] = 1
	}
	for k := len(n.order) - 1; k >= 0; k-- {
		if i := n.order[k]; n.receiver[i] != i {
			n.area[n.receiver[i]] += n.area[i]
		}
	}
}

// descend gives a sample the steepest way down, if it has any, among the neighbours
// that were flooded before it. Chance in the choice keeps rivers off the grid's directions.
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
	if k := 7 - best&7; best > 7 {
		n.receiver[i], n.state[i] = around[k], n.state[i]&^diagonal|uint8(k>>2)*diagonal
	}
}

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
