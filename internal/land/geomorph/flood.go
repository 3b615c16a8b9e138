package geomorph

import (
	"math"
	"math/bits"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// route finds the receivers, the order and the areas.
func (n *network) route(g *grid, sea float32) {
	n.flood(g, sea)
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			n.receiver[i] = i
			if n.state[i]&outlet == 0 {
				n.descend(i, g.Data, n.queue.slots)
			}
		}
	})
	n.rain()
	for _, i := range slices.Backward(n.order) {
		if r := n.receiver[i]; r != i {
			n.area[r] += n.area[i]
		}
	}
}

// rain starts each catchment with the sample's own cell, and adds the inflow's area at the inlet.
func (n *network) rain() {
	for i := range n.area {
		n.area[i] = 1
	}
	if n.inlet != nil {
		n.area[n.inlet.sample] += n.inlet.area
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
func (n *network) flood(g *grid, sea float32) {
	lo, hi := g.Range()
	state, q, perMetre := n.state, &n.queue, (buckets-1)/max(hi-lo, 1e-20)
	n.markOutlets(g.Data, lo, sea)
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			q.slots[i] = int32((g.Data[i] - lo) * perMetre)
		}
	})
	ranked := n.queueOutlets(q.push)
	for rank, i := range n.order[:ranked] {
		q.slots[i] = int32(rank)
	}
	// This loop runs on one core, so it touches little memory and seldom branches.
	for rank := ranked; rank < len(n.order); rank++ {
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

// queueOutlets pushes the outlets that have other ground beside them. The rest, such as the open
// sea, need no ordering. It lists them first in the order, and returns their number.
func (n *network) queueOutlets(push func(i int32)) (ranked int) {
	state, w := n.state, n.width
	for i, s := range state {
		switch {
		case s&outlet == 0:
		case s&onEdge == 0 && state[i-w-1]&state[i-w]&state[i-w+1]&state[i-1]&state[i+1]&
			state[i+w-1]&state[i+w]&state[i+w+1]&outlet != 0:
			n.order[ranked] = int32(i)
			ranked++
		default:
			push(int32(i))
		}
	}
	return ranked
}

// markEdges resets the state for ground with no sea.
func (n *network) markEdges(z []float32) { n.markOutlets(z, belowAll, belowAll) }

// markOutlets resets the state for a flood or a march. The outlets are the sea, and the edges or the lowest point.
func (n *network) markOutlets(z []float32, lowest, sea float32) {
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			s := uint8(unfound)
			if i == from || i == to-1 || from == 0 || int(to) == len(z) {
				s |= onEdge
			}
			// A dry world that wraps can only drain to its lowest point.
			if z[i] < sea || n.wraps && z[i] == lowest || !n.wraps && s&onEdge != 0 && !n.inlet.closes(n.place(i)) {
				s ^= unfound | outlet
			}
			n.state[i] = s
		}
	})
}

// descend gives a sample the steepest way down, if it has any, among the neighbours
// that were flooded before it. Otherwise it drains to the neighbour that flooded it.
func (n *network) descend(i int32, z []float32, rank []int32) {
	// Slopes are compared by their bits, with the neighbour's number in the lowest, which needs no branches.
	best, around, jitters := int64(0), n.neighbours(i), n.jitters(i)
	for k, j := range &around {
		slope := (z[i] - z[j]) * jitter(jitters, k) * perDistance[k>>2]
		best = max(best, (int64(int32(math.Float32bits(slope)))<<3|int64(7-k))&int64((rank[j]-rank[i])>>31))
	}
	k := 7 - best&7
	if best <= 7 {
		k = opposite[n.state[i]>>wayShift&7]
	}
	n.receiver[i], n.state[i] = around[k], n.state[i]&(1<<wayShift-1)|uint8(opposite[k])<<wayShift
}

// jitters returns a random byte for each of a sample's neighbours. They keep rivers off the grid's directions.
func (n *network) jitters(i int32) uint64 {
	if n.jitterSeed == 0 {
		return 0
	}
	return exact.Scramble(n.jitterSeed + uint64(i))
}

// jitter returns the weight of the slope to neighbour k, from 256 to 511.
func jitter(jitters uint64, k int) float32 { return float32(256 + int32(uint8(jitters>>(8*k)))) }

// opposite gives, for each place in around, the one that faces it.
var opposite = [8]int64{1, 0, 3, 2, 7, 6, 5, 4}

var perDistance = [2]float32{1, 1 / math.Sqrt2}

// spill returns the height to which water would stand on each sample.
func (n *network) spill(z []float32) []float32 {
	level := make([]float32, len(z))
	for _, i := range n.order {
		level[i] = z[i]
		level[i] = max(z[i], level[n.receiver[i]])
	}
	return level
}
