package godot

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/scatter"
)

// The least side of a quadtree's leaf, in an entry's spacings. A listed entry's leaves are small, so that few
// instances have the finest detail. A sown entry's are the largest cells that sown.gd fills at once.
const listedLeaf, sownLeaf = 2.5, 18

// scatterOn returns what stands on a tile, and marks the crowns of its trees.
func (p *Project) scatterOn(ctx context.Context, s *sheet) (entries list, err error) {
	for i, e := range p.land.Entries() {
		if !e.Listed {
			density, err := p.land.Density(ctx, i, s.samples)
			if err != nil {
				return nil, err
			}
			data := newQuadtree(s.box(), sownLeaf*e.Spacing).data(i)
			data["density"] = picture(s.samples, gray8, func(x, y int, pixel []byte) { pixel[0] = density.GrayAt(x, y).Y })
			entries = append(entries, data)
			continue
		}
		// Crowns reach in from the neighbouring tiles.
		stand := newStand(s, e)
		err := p.land.Scatter(ctx, i, s.box().Grown(float64(habitOf(e).crown*e.Size[1])), s.piece.Heights(), stand.add)
		if err != nil {
			return nil, err
		}
		entries = stand.appendTo(entries, i)
	}
	return entries, nil
}

// Trees go on beyond the edges, so that a forest does not end in a straight line.
const (
	// leastTree is the height, in metres, from which an entry counts as trees.
	leastTree = 4
	// They reach treesBeyond metres, unless an entry would then have more than mostBeyond candidates.
	treesBeyond, mostBeyond = 400, 200_000
)

// scatterBeyond returns the trees that stand on the overview outside the level.
func (p *Project) scatterBeyond(ctx context.Context, s *sheet) (entries list, err error) {
	own, g := plane.Box{Max: p.land.Frame.Extent}, s.piece.Heights()
	for i, e := range p.land.Entries() {
		if !e.Listed || e.Size[1] < leastTree {
			continue
		}
		perimeter := 2 * (own.Max[0] + own.Max[1])
		box := own.Grown(min(treesBeyond, mostBeyond*e.Spacing*e.Spacing/perimeter)).Within(s.box())
		stand := newStand(s, e)
		err := p.land.ScatterBeyond(ctx, i, box, func(some []scatter.Instance) error {
			for k, in := range some {
				some[k].Height = exact.BilinearClamped(g.Data, g.Rect, in.East/s.cell[0], in.South/s.cell[1])
			}
			return stand.add(some)
		})
		if err != nil {
			return nil, err
		}
		entries = stand.appendTo(entries, i)
	}
	return entries, nil
}

// crownHeight returns the usual height of the tallest trees, in metres.
func (p *Project) crownHeight() (height float64) {
	for _, e := range p.land.Entries() {
		if e.Listed && habitOf(e).crown > 0 {
			height = max(height, (e.Size[0]+e.Size[1])/2)
		}
	}
	return height
}

// A quadtree divides a square that starts at a sheet's corner into leaves.
type quadtree struct {
	corner plane.Point
	leaf   float64
	depth  int
}

func newQuadtree(box plane.Box, leastLeaf float64) quadtree {
	const deepest = 15 // a Z-order has to fit an int32
	q := quadtree{corner: box.Min, leaf: box.Span()}
	for q.leaf/2 >= leastLeaf && q.depth < deepest {
		q.leaf, q.depth = float64(q.leaf/2), q.depth+1
	}
	return q
}

func (q quadtree) data(entry int) dict { return dict{"kind": entry, "leaf": q.leaf, "depth": q.depth} }

// order returns the Z-order of the leaf that holds a place: the bits of its column and row, interleaved.
func (q quadtree) order(at plane.Point) (order int32) {
	for axis := range at {
		index := min(int32((at[axis]-q.corner[axis])/q.leaf), 1<<q.depth-1)
		for bit := range q.depth {
			order |= index >> bit & 1 << (2*bit + axis)
		}
	}
	return order
}

// A stand gathers the instances of one entry on one sheet.
type stand struct {
	*sheet
	entry    scatter.Entry
	quadtree quadtree
	variants [][]placed
}

type placed struct {
	order     int32
	transform [12]float32
}

func newStand(s *sheet, e scatter.Entry) *stand {
	return &stand{s, e, newQuadtree(s.box(), listedLeaf*e.Spacing), make([][]placed, cmp.Or(len(e.Files), model.Variants))}
}

// add marks the crowns of instances, and keeps those that stand on the sheet.
func (s *stand) add(some []scatter.Instance) error {
	box, crown := s.box(), habitOf(s.entry).crown
	for _, in := range some {
		at := plane.Point{in.East, in.South}
		if crown > 0 && s.entry.Size[1] >= leastTree {
			s.markCrown(at, float64(crown*in.Size))
		}
		if box.Holds(at) && at[0] < box.Max[0] && at[1] < box.Max[1] {
			variant := &s.variants[model.VariantOf(in.Yaw, len(s.variants))]
			*variant = append(*variant, placed{s.quadtree.order(at), transformOf(in, s.piece.PoseOf(in, s.entry.Tilt))})
		}
	}
	return nil
}

// markCrown covers a disc of the map of crowns. A disc that is smaller than a pixel covers its share of one.
func (s *sheet) markCrown(at plane.Point, radius float64) {
	cell := s.ground.Cell
	reach := radius + float64(cell[0]/2)
	share := min(math.Pi*radius*radius/(cell[0]*cell[1]), 1)
	pixel := func(axis int, offset float64) int { return int(math.Ceil((at[axis] + offset) / cell[axis])) }
	r := image.Rect(pixel(0, -reach), pixel(1, -reach), pixel(0, reach), pixel(1, reach)).Intersect(s.crowns.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			cover := float64(share * exact.Clamp((reach-placeOf(image.Pt(x, y), cell).Distance(at))/min(cell[0], reach), 0, 1))
			old := &s.crowns.Pix[s.crowns.PixOffset(x, y)]
			*old += byte(float64(math.MaxUint8-*old) * cover)
		}
	}
}

// appendTo appends the stand as listed.gd reads it, unless it is empty.
func (s *stand) appendTo(entries list, entry int) list {
	if !slices.ContainsFunc(s.variants, func(all []placed) bool { return len(all) > 0 }) {
		return entries
	}
	var variants list
	for _, all := range s.variants {
		slices.SortStableFunc(all, func(a, b placed) int { return cmp.Compare(a.order, b.order) })
		white := rgba{1, 1, 1, 1}
		orders, buffer := make([]int32, len(all)), make([]float32, 0, len(all)*(len(placed{}.transform)+len(white)))
		for i, in := range all {
			orders[i], buffer = in.order, append(append(buffer, in.transform[:]...), white[:]...)
		}
		variants = append(variants, dict{"orders": orders, "buffer": buffer})
	}
	data := s.quadtree.data(entry)
	data["variants"] = variants
	return append(entries, data)
}

// transformOf returns an instance's three rows, each ending in its origin. The model is turned clockwise by the yaw,
// and then tipped the shortest way to the pose's up.
func transformOf(in scatter.Instance, pose model.Pose) (rows [12]float32) {
	x, z, y := pose.Up[0], pose.Up[1], pose.Up[2]
	tip := [3][3]float64{{1 - x*x/(1+y), x, -x * z / (1 + y)}, {-x, y, -z}, {-x * z / (1 + y), z, 1 - z*z/(1+y)}}
	origin := [3]float64{in.East, in.Height - float64(pose.Sink*in.Size), in.South}
	sin, cos := exact.SinCos(in.Yaw)
	for i, row := range tip {
		turned := [3]float64{float64(row[0]*cos) + float64(row[2]*sin), row[1], float64(row[2]*cos) - float64(row[0]*sin)}
		for j, v := range turned {
			rows[4*i+j] = float32(v * in.Size)
		}
		rows[4*i+3] = float32(origin[i])
	}
	return rows
}
