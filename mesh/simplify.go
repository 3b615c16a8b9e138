package mesh

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/terrain/terrain/heightmap"
)

// A simplifier is one adaptive triangulation.
type simplifier struct {
	field
	box      box
	limit    float32
	budget   int
	thorough bool

	border        []point // a tile's vertices between its corners
	borderReached float32
}

func newSimplifier(g *heightmap.Grid, o Options) (*simplifier, error) {
	all := box{hi: point{int16(g.Rect.Dx() - 1), int16(g.Rect.Dy() - 1)}}
	s := &simplifier{
		field:    field{heights: g.Data, width: g.Rect.Dx(), free: all},
		box:      all,
		limit:    roundDown(o.MaxError),
		budget:   cmp.Or(o.MaxTriangles, math.MaxInt),
		thorough: o.Thorough,
	}
	if o.BorderError == nil {
		return s, nil
	}
	limit := roundDown(*o.BorderError)
	if *o.BorderError == 0 {
		limit = -1 // even samples in line stay, as they do in a full grid next door
	}
	c := all.corners()
	for _, side := range [4][2]point{{c[0], c[1]}, {c[2], c[1]}, {c[3], c[2]}, {c[3], c[0]}} {
		var reached float32
		s.border, reached = s.profile(s.border, side[0], side[1], limit)
		s.borderReached = max(s.borderReached, reached)
	}
	s.free = box{point{1, 1}, point{all.hi.x - 1, all.hi.y - 1}}
	if need := len(s.border) + 2; need > s.budget {
		return nil, fmt.Errorf("the tile's border alone needs %d triangles, but the budget is %d", need, s.budget)
	}
	return s, nil
}

func (s *simplifier) run(ctx context.Context) (*tin, error) {
	r := &refiner{tin: new(tin)}
	r.reset(s.field, s.box)
	near := 0
	for _, p := range s.border {
		near = r.pin(near, p)
	}
	return r.tin, r.refine(ctx, s.limit, s.budget)
}
