package erosion

import "math/bits"

// A queue yields samples from lowest to highest in constant time. It sorts
// heights into buckets, and finds the lowest full one through a tree of bit sets.
type queue struct {
	next        []int32
	first, last [buckets]int32
	leaves      [buckets / 64]uint64
	branches    [buckets / 64 / 64]uint64
	root        uint64
	lo, scale   float32
}

const buckets = 1 << 16

// reset prepares an empty queue for heights from lo to hi.
func (q *queue) reset(lo, hi float32) {
	q.lo, q.scale = lo, (buckets-1)/max(hi-lo, 1e-20)
}

func (q *queue) push(i int32, z float32) {
	b := uint16((z - q.lo) * q.scale)
	if bit := uint64(1) << (b % 64); q.leaves[b/64]&bit == 0 {
		q.first[b] = i
		q.leaves[b/64] |= bit
		q.branches[b/4096] |= 1 << (b / 64 % 64)
		q.root |= 1 << (b / 4096)
	} else {
		q.next[q.last[b]] = i
	}
	q.last[b] = i
}

func (q *queue) pop() int32 {
	branch := bits.TrailingZeros64(q.root)
	leaf := branch*64 + bits.TrailingZeros64(q.branches[branch])
	b := leaf*64 + bits.TrailingZeros64(q.leaves[leaf])
	i := q.first[b]
	if i != q.last[b] {
		q.first[b] = q.next[i]
	} else if q.leaves[leaf] &= q.leaves[leaf] - 1; q.leaves[leaf] == 0 {
		if q.branches[branch] &= q.branches[branch] - 1; q.branches[branch] == 0 {
			q.root &= q.root - 1
		}
	}
	return i
}
