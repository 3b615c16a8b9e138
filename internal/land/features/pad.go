package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/presets"
)

// quay is how many metres a pad stands above water beside it, unless it is told otherwise.
const quay = 1

// apron is how far a pad is level beyond its outline, so that a mesh is level up to it.
func apron(cell float64) float64 {
	const most = 3 // metres
	return min(float64(diagonal*cell), most)
}

// A terrace is the ground of a pad.
type terrace struct {
	edge                    *plane.Segments
	height, gradient, reach float64
}

func (b *builder) pad(keys *presets.Pad) error {
	outline := outlineOf(keys.Site)
	t := terrace{edge: plane.Rings(outline), gradient: exact.Tan(keys.Bank)}
	if err := b.level(&t, keys.Height); err != nil {
		return err
	}
	box := t.edge.Box().Grown(t.reach)
	covers := func(at plane.Point) bool { return t.edge.Outside(at, 1) < 0 }
	b.noteCovered(box, covers)
	b.culvert(t.edit(featureSet{}), func(at plane.Point, half float64) bool {
		reach := half + 2*apron(math.Inf(1))
		return t.edge.Outside(at, reach) < reach
	})
	w := t.edit(b.near(box))
	b.edits = append(b.edits, w)
	b.pads = append(b.pads, &builtPad{Pad{keys.Name, t.height, outline}, t.edge})
	b.includeHeights(t.height)
	return b.retraceLakes(filter(b.near(box).pools, func(m *pool) bool { return m.shore.Meets(t.edge, t.reach) }))
}

// level settles the height and the reach.
func (b *builder) level(t *terrace, given *float64) error {
	const cells = 56
	box := t.edge.Box().Grown(float64(t.edge.Box().Span()/2) + clearanceReach)
	ground, err := b.survey(box, box.Span()/cells)
	if err != nil {
		return err
	}
	gaps, inner := make([]float64, len(ground.Height.Data)), []float64{}
	ground.eachBlock(func(block landform.Block) {
		edge := t.edge.Edge(block.Box, math.MaxFloat32)
		for i, at := range block.Samples() {
			gaps[i] = edge.Outside(at)
		}
	})
	for i, gap := range gaps {
		if gap < ground.cell[0] {
			inner = append(inner, float64(ground.Height.Data[i]))
		}
	}
	lo, hi := slices.Min(inner), slices.Max(inner)
	raise := func(height float64) {
		t.height, t.reach = height, reachOf(max(hi-height, height-lo), t.gradient)
	}
	// Fill grows with the height, and cut shrinks, so halving finds where they balance.
	const halvings = 20
	below, above := lo, hi
	for range halvings {
		raise(float64((below + above) / 2))
		var fill float64
		for i, z := range ground.Height.Data {
			fill += t.at(float64(z), gaps[i]) - float64(z)
		}
		if fill > 0 {
			above = t.height
		} else {
			below = t.height
		}
	}
	water, isSea := b.waterBeside(t.edge, lo)
	switch {
	case given == nil && hi < b.sea:
		b.notef("%s lies in the sea, and makes an island; move it ashore, or give it a height", b.label)
		fallthrough
	case given == nil:
		raise(math.Round(100*max(t.height, water+quay)) / 100)
		return nil
	case *given < water && !isSea:
		return b.errorf("height", "found %g, which is below the lake beside it, at %.2f m; "+
			"raise it, or remove the key, or move the pad", *given, water)
	case *given < b.sea && !isSea:
		b.notef("%s lies below sea_level, and so under water; raise its height", b.label)
	}
	raise(*given)
	return nil
}

// waterBeside returns the highest level of the lakes at a pad, or of the sea if the pad's ground is that low.
func (b *builder) waterBeside(edge *plane.Segments, lowest float64) (level float64, isSea bool) {
	level = math.Inf(-1)
	if lowest < b.sea {
		level, isSea = b.sea, true
	}
	for _, lake := range b.near(edge.Box()).pools {
		if lake.shore.Meets(edge, 2*apron(math.Inf(1))) && float64(lake.Level) > level {
			level, isSea = float64(lake.Level), false
		}
	}
	return level, isSea
}

// at returns the height of ground that lies a gap outside the pad.
func (t terrace) at(z, gap float64) float64 {
	switch {
	case gap <= 0:
		return t.height
	case gap >= t.reach:
		return z
	}
	return slopes(t.height, t.gradient, gap).opened(gap / t.reach).fit(z)
}

// edit returns the edit that makes the pad. Its banks keep clear of a feature set, but may stand in a lake.
func (t terrace) edit(kept featureSet) edit {
	dry := kept
	dry.pools = nil
	return edit{t.edge.Box().Grown(t.reach), func(box plane.Box, cell float64) brush {
		edge := t.edge.Edge(box, t.reach+apron(cell))
		cuts, fills := kept.clearance(box, cell), dry.clearance(box, cell)
		return func(s *sample, at plane.Point) {
			gap := edge.Outside(at) - apron(cell)
			switch z := t.at(s.z, gap); {
			case gap <= 0:
				s.pave(z)
			case z < s.z:
				s.embank(cuts.limit(s.z, z, at, gap))
			case z > s.z:
				s.embank(fills.limit(s.z, z, at, gap))
			}
		}
	}}
}
