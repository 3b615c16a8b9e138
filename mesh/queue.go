package mesh

import "math"

// A queue hands out triangles, those with the largest error first. It sorts
// them into 128 buckets per power of two, which is as good as exact order and
// takes constant time. Triangles that change are not taken out, so the caller
// must recognise stale entries.
type queue struct {
	heads   [1 << 15]int32 // indices into entries; 0 ends a list
	entries []entry
	spare   int32
	top     int // no higher bucket is in use
	size    int
}

type entry struct{ triangle, next int32 }

func bucketOf(err float32) int { return int(math.Float32bits(err) >> 16) }

// floorOf returns the least error in a bucket.
func floorOf(bucket int) float32 { return math.Float32frombits(uint32(bucket) << 16) }

func (q *queue) push(triangle int, err float32) {
	if q.spare == 0 {
		if len(q.entries) == 0 {
			q.entries = append(q.entries, entry{})
		}
		q.spare = int32(len(q.entries))
		q.entries = append(q.entries, entry{})
	}
	i, bucket := q.spare, bucketOf(err)
	q.spare = q.entries[i].next
	q.entries[i] = entry{int32(triangle), q.heads[bucket]}
	q.heads[bucket] = i
	q.top = max(q.top, bucket)
	q.size++
}

// pop takes an entry from a queue that is not empty.
func (q *queue) pop() (triangle, bucket int) {
	for q.heads[q.top] == 0 {
		q.top--
	}
	i := q.heads[q.top]
	e := &q.entries[i]
	q.heads[q.top], e.next, q.spare = e.next, q.spare, i
	q.size--
	return int(e.triangle), q.top
}

func (q *queue) clear() {
	for q.size > 0 {
		q.pop()
	}
	q.top = 0
}
