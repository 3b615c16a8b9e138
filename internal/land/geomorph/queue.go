package geomorph

import "math/bits"

// A queue yields samples from lowest to highest in constant time. It sorts
// heights into buckets, and finds the lowest full one through a tree of bit sets.
type queue struct {
	// slots has an entry for each sample, and then the head of each bucket's list.
	// A sample's holds its bucket until it is pushed, and its successor until it
	// is popped. It is then free for other use.
	slots    []int32
	last     [buckets]int32
	leaves   [buckets / 64]uint64
	branches [buckets / 64 / 64]uint64
	root     uint64
}

const buckets = 1 << 16

func (q *queue) init(samples int) {
	q.slots = make([]int32, samples+buckets)
	for b := range q.last {
		q.last[b] = q.head(b)
	}
}

func (q *queue) head(bucket int) int32 { return int32(len(q.slots) - buckets + bucket) }

func (q *queue) push(i int32) {
	b := uint16(q.slots[i])
	q.slots[q.last[b]], q.last[b] = i, i
	q.leaves[b/64] |= 1 << (b % 64)
	q.branches[b/4096] |= 1 << (b / 64 % 64)
	q.root |= 1 << (b / 4096)
}

func (q *queue) pop() int32 {
	branch := bits.TrailingZeros64(q.root)
	leaf := branch*64 + bits.TrailingZeros64(q.branches[branch])
	b := leaf*64 + bits.TrailingZeros64(q.leaves[leaf])
	head := q.head(b)
	i := q.slots[head]
	if q.slots[head] = q.slots[i]; i != q.last[b] {
		return i
	}
	q.last[b] = head
	if q.leaves[leaf] &= q.leaves[leaf] - 1; q.leaves[leaf] == 0 {
		if q.branches[branch] &= q.branches[branch] - 1; q.branches[branch] == 0 {
			q.root &= q.root - 1
		}
	}
	return i
}
