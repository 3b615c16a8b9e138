package features

import "math"

// A queue is a binary heap of indices, cheapest first. Each entry is one number, with the cost in
// its upper half, which is several times as fast as container/heap.
type queue []uint64

// push adds an index. The cost must not be negative, or its bits would not sort as it does.
func (q *queue) push(cost float32, index int) {
	entry, i := uint64(math.Float32bits(cost))<<32|uint64(index), len(*q)
	heap := append(*q, entry)
	for ; i > 0 && heap[(i-1)/2] > entry; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = entry, heap
}

func (q *queue) pop() (index int) {
	heap, n := *q, len(*q)-1
	first, last, i := heap[0], heap[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if heap[child+1] < heap[child] {
			child++
		}
		if last <= heap[child] {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], *q = last, heap[:n]
	return int(uint32(first))
}
