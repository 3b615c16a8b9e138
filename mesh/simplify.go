package mesh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
)

// A simplifier is one adaptive triangulation.
//
// It refines fixed blocks on all cores, with the seams between them simplified
// as profiles so that both sides agree. Then it stitches the blocks together,
// removes the vertices that only the seams needed, and spends what is left of
// the budget on the whole.
type simplifier struct {
	field
	box     box
	limit   float32
	repairs repairs

	border        []point // a tile's vertices between its corners
	borderReached float32
}

func newSimplifier(g *heightmap.Grid, o Options) (*simplifier, error) {
	all := box{hi: point{int16(g.Rect.Dx() - 1), int16(g.Rect.Dy() - 1)}}
	s := &simplifier{
		field: field{heights: g.Data, width: g.Rect.Dx(), free: all}, box: all, limit: roundDown(o.MaxError),
	}
	if o.BorderError != nil {
		s.pinBorder(*o.BorderError)
	}
	if need := len(s.border) + 2; o.MaxTriangles != 0 && need > o.MaxTriangles {
		return nil, fmt.Errorf("the tile's border alone needs %d triangles, but the budget is %d", need, o.MaxTriangles)
	}
	return s, nil
}

// pinBorder fixes a tile's border vertices before any refinement. They include every
// place where a seam may end, and those places depend only on the border's length.
func (s *simplifier) pinBorder(maxError float64) {
	limit := roundDown(maxError)
	if maxError == 0 {
		limit = -1 // keeps collinear samples too, to match a neighbour that is a full grid
	}
	for _, side := range s.box.sides() {
		length, step := side.walk()
		from := side.lo
		for _, cut := range cuts(length, blockSide)[1:] {
			to := side.lo.plus(step, cut)
			var reached float32
			s.border, reached = s.profile(s.border, from, to, limit)
			if to != side.hi {
				s.border = append(s.border, to)
			}
			s.borderReached, from = max(s.borderReached, reached), to
		}
	}
	s.free = s.box.shrunk()
}

const noBudget = math.MaxInt

var (
	// A flip costs less than an insertion, so the quick repairs save triangles at no cost in time.
	quickRepairs    = repairs{below: 1.5}
	thoroughRepairs = repairs{below: 2, corners: 2}

	quickPasses = []pass{{}}
	// Small overdrafts come first, because they leave more vertices removable later.
	thoroughPasses = []pass{{overdraft: 0.5, shake: true}, {overdraft: 1}}
)

func (s *simplifier) run(ctx context.Context, budget int, thorough bool) (*tin, error) {
	s.repairs = quickRepairs
	if thorough {
		s.repairs = thoroughRepairs
	}
	if thorough && budget != noBudget {
		return s.squeeze(ctx, budget)
	}
	t, err := s.build(ctx, budget, thorough)
	if err != nil || thorough || len(t.triangles) >= fewTriangles || t.worst() > s.limit {
		return t, err
	}
	defer t.compact()
	return t, newThinner(t, s.limit).thin(ctx, nil, pass{overdraft: 0.5})
}

// A mesh with under fewTriangles is always thinned. That takes only milliseconds, and
// greedy insertion wastes the most vertices on simple shapes.
const fewTriangles = 4096

// build refines until the limit is met or the budget spent. If thorough, it thins
// the result at the error it had reached instead of using up the budget.
func (s *simplifier) build(ctx context.Context, budget int, thorough bool) (*tin, error) {
	passes := quickPasses
	blocks, limit, err := s.refineBlocks(ctx, budget)
	if err == nil && thorough {
		passes = thoroughPasses
		blocks, err = rework(ctx, blocks, func(w *worker, _ int) error { return w.thin(ctx, limit) })
	}
	if err != nil {
		return nil, err
	}
	t, seams, err := s.stitch(ctx, blocks)
	if seams == nil {
		return t, err
	}
	if err := thinSeams(ctx, t, seams, limit, passes); err != nil {
		return nil, err
	}
	if !thorough {
		limit = s.limit
	}
	// Even with no budget, a seam may need one more vertex, because its profile and
	// its triangles round differently.
	return t, s.spend(ctx, t, limit, budget)
}

// Where many samples are vertices, few can move at a time, and more passes of shaking are needed.
// A block gets an extra pass for each sixteenth of its samples, beyond uncrowded, that are vertices.
const (
	uncrowded      = 3 // sixteenths
	maxExtraShakes = 8
)

// thin runs the thorough passes on the worker's block.
func (w *worker) thin(ctx context.Context, limit float32) error {
	defer w.compact()
	w.spare = w.arrange(w.spare)
	vertices := len(w.triangles) / 2
	extra := min(max(16*vertices/w.box.cells()-uncrowded, 0), maxExtraShakes)
	passes := append(slices.Repeat([]pass{{shake: true}}, extra), thoroughPasses...)
	return newThinner(w.tin, limit).thin(ctx, nil, passes...)
}

// Splitting into blocks pays only if each block's share of the budget is large, and if
// the blocks turn out to need more than a few triangles each.
const (
	minBudgetPerBlock = 2000
	minNeedPerBlock   = 8
)

// refineBlocks returns blocks that meet the limit or use most of the budget, and
// the error that they are within.
func (s *simplifier) refineBlocks(ctx context.Context, budget int) ([]tin, float32, error) {
	blocks := s.divide(blockSide)
	for side := 2 * blockSide; len(blocks) > 1 && len(blocks)*minBudgetPerBlock+len(s.border) > budget; side *= 2 {
		blocks = s.divide(side)
	}
	if len(blocks) > 1 {
		grown, limit, err := s.approach(ctx, blocks, budget)
		if err != nil || count(grown) >= minNeedPerBlock*len(blocks) {
			return grown, limit, err
		}
	}
	whole, _, err := s.grow(ctx, s.divide(heightmap.MaxSide), unlimited, budget)
	if err == nil {
		err = s.spend(ctx, &whole[0], s.limit, budget)
	}
	return whole, max(whole[0].worst(), s.limit), err
}

// approach refines blocks to the limit. With a budget it lowers their error in
// steps, so that all blocks have about the same error when the budget runs out.
func (s *simplifier) approach(ctx context.Context, blocks []tin, budget int) ([]tin, float32, error) {
	if budget == noBudget {
		blocks, _, err := s.grow(ctx, blocks, s.limit, budget)
		return blocks, s.limit, err
	}
	blocks, reached, err := s.grow(ctx, blocks, unlimited, budget)
	if err != nil {
		return nil, 0, err
	}
	for reached > s.limit {
		share := float64(count(blocks)) / float64(budget)
		if share > 0.93 {
			break
		}
		// The count rarely grows faster than 1/error².
		limit := roundDown(float64(reached) * max(math.Sqrt(share), 0.5))
		if limit < s.repairs.below*s.limit {
			limit = s.limit // an intermediate step would insert vertices where repairs are enough
		}
		grown, lower, err := s.grow(ctx, blocks, limit, budget)
		if errors.Is(err, errOverBudget) || err == nil && lower >= reached {
			break
		}
		if err != nil {
			return nil, 0, err
		}
		blocks, reached = grown, lower
	}
	return blocks, max(reached, s.limit), nil
}

// squeeze starts from a mesh with usualSurplus times the budget, which thinning brings to a
// little over the budget. Smooth ground thins further, so it starts from up to maxSurplus times.
const (
	usualSurplus = 2.7
	maxSurplus   = 10
)

// squeezeOverdraft is small, because the limit rises after each pass anyway.
const squeezeOverdraft = 0.25

// squeeze is the thorough way to spend a budget. It thins a mesh that is too
// large, and keeps raising the limit until the mesh fits the budget.
func (s *simplifier) squeeze(ctx context.Context, budget int) (*tin, error) {
	times := func(factor float64) int { return int(min(factor*float64(budget), math.MaxInt32)) }
	t, err := s.build(ctx, times(usualSurplus), true)
	if err == nil && t.worst() > s.limit && len(t.triangles) < times(0.9) {
		shortfall := float64(budget) / float64(len(t.triangles))
		t, err = s.build(ctx, times(min(1.2*shortfall*usualSurplus, maxSurplus)), true)
	}
	if err != nil {
		return nil, err
	}
	if len(t.triangles) <= budget && t.worst() <= s.limit {
		return t, nil
	}
	plain, err := s.build(ctx, budget, false)
	if err != nil {
		return nil, err
	}
	ceiling := plain.worst()
	thinner := newThinner(t, max(t.worst(), ceiling/16))
	thinner.enough = budget
	for thinner.alive > budget && thinner.limit < ceiling {
		excess := float32(thinner.alive-budget) / float32(budget)
		// The last term raises a limit that is too small for the multiplication to change.
		thinner.limit = float32(thinner.limit*(1.01+float32(excess/4))) + math.SmallestNonzeroFloat32
		if err := thinner.thin(ctx, nil, pass{overdraft: squeezeOverdraft, shake: true}); err != nil {
			return nil, err
		}
	}
	t.compact()
	if len(t.triangles) > budget || t.worst() >= ceiling {
		return plain, nil // with very few triangles, thinning may get stuck
	}
	return t, nil
}
