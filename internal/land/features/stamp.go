package features

import (
	"cmp"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/presets"
)

// A File is the heightmap of a stamp.
type File struct {
	Heights *heightmap.Grid
	// HasCell and InMetres say whether the file gives its horizontal and its vertical scale.
	HasCell, InMetres bool
}

// A placedStamp is a stamp's heightmap, with its position and scale.
type placedStamp struct {
	heights *heightmap.Grid
	// right and down are the vectors from its centre to the middles of its right and bottom edges.
	center, right, down plane.Point
	// lowest is the file's value that adds no height, and scale is metres per unit of the file.
	lowest, scale, softness float64
	// If replaces is set, the stamp stands on a level base. Otherwise it is added to the ground.
	replaces bool
	base     float64
}

func (b *builder) stamp(keys *presets.Stamp) error {
	switch file := b.Files[b.path]; {
	case keys.Width == nil && !file.HasCell:
		return b.errorf("file", "%s has no horizontal scale; give the stamp a `width` in metres", keys.File)
	case keys.Height == nil && !file.InMetres:
		return b.errorf("file", "%s has no vertical scale; give the stamp a `height` in metres", keys.File)
	}
	m := b.placeStamp(keys)
	var outline []plane.Point
	for _, corner := range []plane.Point{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
		outline = append(outline, m.center.Plus(m.right.Times(corner[0])).Plus(m.down.Times(corner[1])))
	}
	const cells = 64
	box := plane.BoxOf(outline...)
	ground, err := b.survey(box, box.Span()/cells)
	if err != nil {
		return err
	}
	if keys.Replace {
		edge := plane.Spaced(plane.Closed(outline), box.Span()/cells)[1:]
		for _, at := range edge {
			m.base += ground.height(at) / float64(len(edge))
		}
	}
	// The survey misses peaks and hollows between its samples. Allow this share of the relief for them.
	const unseen = 0.1
	lo, hi := ground.Height.Range()
	relief, room := m.relief(), float64(unseen*float64(hi-lo))
	limits := band{float64(lo) - room + min(relief, 0), float64(hi) + room + max(relief, 0)}
	b.includeHeights(limits.lowest, limits.highest)

	w := m.edit(box, limits, b.near(box.Grown(math.Abs(relief)/stampSide)))
	isMoved := func(at plane.Point, _ float64) bool {
		const buried = 0.2 // metres
		z := ground.height(at)
		return box.Holds(at) && math.Abs(w.heightAt(at, z)-z) > buried
	}
	b.culvert(w, isMoved)
	b.edits, b.out.Layout.Stamps = append(b.edits, w), append(b.out.Layout.Stamps, Stamp{keys.Name, outline})
	b.silting = siltRule{isInReach: box.Grown(usualReach / 2).Holds, isMeant: m.ownHollows(box, ground)}
	b.noteCovered(box, func(at plane.Point) bool { return isMoved(at, 0) })
	return b.retraceLakes(filter(b.near(box).pools, func(m *pool) bool { return m.shore.Meets(plane.Rings(outline), 1) }))
}

func (b *builder) placeStamp(keys *presets.Stamp) placedStamp {
	file := b.Files[b.path]
	own, depth := file.Heights.Extent()
	lo, hi := file.Heights.Range()
	width := *cmp.Or(keys.Width, &own)
	m := placedStamp{
		heights: file.Heights, center: plane.Point(keys.Center),
		lowest: float64(lo), scale: 1, softness: keys.Softness, replaces: keys.Replace,
	}
	switch {
	case keys.Height != nil && hi == lo:
		m.lowest, m.scale = float64(lo)-1, *keys.Height // a level file is a plateau
	case keys.Height != nil:
		m.scale = *keys.Height / float64(hi-lo)
	case file.HasCell:
		m.scale = width / own
	}
	sin, cos := exact.SinCos(keys.Rotation)
	m.right = plane.Point{cos, sin}.Times(width / 2)
	m.down = m.right.Right().Times(depth / own)
	return m
}

// relief returns the stamp's height in metres. It is negative if the stamp digs.
func (m placedStamp) relief() float64 {
	_, top := m.heights.Range()
	return float64((float64(top) - m.lowest) * m.scale)
}

// ownHollows returns a test for the places where the stamp's shape would hold water on level ground,
// as a crater does. ground gives the samples to use.
func (m placedStamp) ownHollows(bounds plane.Box, ground survey) func(plane.Point) bool {
	level := ground
	level.Patch, level.sea = ground.NewPatch(ground.Height.Rect, landform.SetOf(landform.Lake, landform.River)), math.Inf(-1)
	m.replaces = false
	level = level.with(trueCell, m.edit(bounds, band{-math.Abs(m.relief()), math.Abs(m.relief())}, featureSet{}))
	rain := level.flood()
	return func(at plane.Point) bool {
		i := level.locate(at[0], at[1]).nearest()
		return rain.level[i] > level.Height.Data[i]+leastHollow
	}
}

// stampSide is the gradient at which a stamp rises from the edge of an earlier feature.
const stampSide = 0.7

// spared returns the pads and the placed water of a set. A stamp that is centred on a pad or a lake
// is meant to stand there, and does not spare that one.
func (m placedStamp) spared(s featureSet) featureSet {
	return featureSet{
		pads:    filter(s.pads, func(pad *builtPad) bool { return pad.edge.Outside(m.center, 1) > 0 }),
		pools:   filter(s.pools, func(lake *pool) bool { return lake.Placed && lake.shore.Outside(m.center, 1) > 0 }),
		streams: filter(slices.Concat(s.streams, s.washes), (*stream).isPlaced),
	}
}

// edit returns the edit that makes a stamp, within limits. It buries none of the kept features, and
// cuts no gap in the shore of a lake.
func (m placedStamp) edit(bounds plane.Box, limits band, kept featureSet) edit {
	cells, spared := m.heights.Rect.Max, m.spared(kept)
	reach := clearanceReach + 2*math.Abs(m.relief())/stampSide // where the side is well above the stamp
	return edit{bounds, func(box plane.Box, cell float64) brush {
		shores := featureSet{pools: kept.pools}.clearance(box, cell)
		room := spared.clearanceWithin(box, cell, reach)
		return func(s *sample, at plane.Point) {
			from := at.Minus(m.center)
			u, v := from.Dot(m.right)/m.right.Dot(m.right), from.Dot(m.down)/m.down.Dot(m.down)
			if max(math.Abs(u), math.Abs(v)) > 1 {
				return
			}
			value := landform.Cubic(m.heights, (u+1)/2*float64(cells.X-1), (v+1)/2*float64(cells.Y-1), false)
			base := s.z
			if m.replaces {
				base = m.base
			}
			z := float64((float64(value)-m.lowest)*m.scale) + base
			share := m.fade(u) * m.fade(v)
			z = exact.Lerp(s.z, exact.Clamp(z, min(limits.lowest, s.z), max(limits.highest, s.z)), float64(share))
			if gap := room.distance(at); gap < reach {
				z = slopes(s.z, stampSide, max(gap, 0)).fit(z)
			}
			if z < s.z {
				z = shores.limit(s.z, z, at, clearanceReach)
			}
			const buries = 3 // metres of change under which the old drainage no longer shows
			left := float32(exact.Smoothstep(buries, 0, math.Abs(z-s.z)))
			s.flow, s.sediment, s.bank = s.flow*left, s.sediment*left, s.bank*left
			s.setHeight(z)
		}
	}}
}

// fade returns the stamp's weight at a share of the way from its middle to an edge.
func (m placedStamp) fade(share float64) float64 {
	if m.softness == 0 {
		return 1
	}
	return exact.Smoothstep(0, m.softness, 1-math.Abs(share))
}
