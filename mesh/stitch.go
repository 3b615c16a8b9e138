package mesh

import (
	"context"

	"github.com/terrain/terrain/internal/base/work"
)

// stitch moves the blocks' triangles into one tin, and lists the triangles that touch a seam.
func (s *simplifier) stitch(ctx context.Context, blocks []tin) (t *tin, seams []int32, err error) {
	if len(blocks) == 1 {
		return &blocks[0], nil, nil
	}
	t = &tin{s.field, s.box, make([]triangle, count(blocks))}
	first := make([]int, len(blocks))
	for b := range len(blocks) - 1 {
		first[b+1] = first[b] + len(blocks[b].triangles)
	}
	loose := make([][]edge, len(blocks))
	err = work.Each(ctx, len(blocks), func(b int) error {
		loose[b] = t.adopt(blocks[b].triangles, first[b])
		blocks[b].triangles = nil
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	unmatched := map[[2]point]edge{}
	for _, edges := range loose {
		for _, e := range edges {
			seams = append(seams, int32(e.triangle()))
			from, to := t.from(e), t.from(e.next())
			other, ok := unmatched[[2]point{to, from}]
			if !ok {
				unmatched[[2]point{from, to}] = e
				continue
			}
			delete(unmatched, [2]point{to, from})
			t.join(e, other)
			// Neither side was measured against the seam's own samples.
			t.remeasure(e.triangle(), unlimited)
			t.remeasure(other.triangle(), unlimited)
		}
	}
	return t, seams, nil
}

// adopt copies a block's triangles into t, from index first on, and returns
// their edges that lie on seams.
func (t *tin) adopt(triangles []triangle, first int) (loose []edge) {
	copy(t.triangles[first:], triangles)
	for i := first; i < first+len(triangles); i++ {
		twins := &t.triangles[i].twins
		for k := range twins {
			if twins[k] != none {
				twins[k] += firstEdge(first)
			} else if e := firstEdge(i) + edge(k); !t.box.hasOnOneSide(t.from(e), t.from(e.next())) {
				loose = append(loose, e)
			}
		}
	}
	return loose
}

// thinSeams thins a tin along its seams.
func thinSeams(ctx context.Context, t *tin, seams []int32, limit float32, passes []pass) error {
	defer t.compact()
	thinner := newThinner(t, limit)
	for {
		before := thinner.alive
		if err := thinner.thin(ctx, seams, passes...); err != nil {
			return err
		}
		// Another pass is worthwhile only if this one removed a tenth of the triangles. That
		// happens on ground so flat that most vertices were there for the seams.
		if removed := before - thinner.alive; removed*10 < before {
			return nil
		}
	}
}
