package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/presets"
)

// quay is the least height of a pad above water beside it, in metres, unless `height` is given.
const quay = 1

// apron returns how far a pad stays level beyond its outline. Without it, the triangles that cross
// the outline would tilt.
func apron(cell float64) float64 {
	return min(float64(diagonal*cell), widestApron)
}

// widestApron limits the apron on coarse cells, in metres.
const widestApron = 3

// A terrace is the shape of a pad: a level top, and banks that end within reach of its edge.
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
		reach := half + 2*widestApron
		return t.edge.Outside(at, reach) < reach
	})
	w := t.edit(b.near(box))
	b.edits = append(b.edits, w)
	b.pads = append(b.pads, &builtPad{Pad{keys.Name, t.height, outline}, t.edge})
	b.includeHeights(t.height)
	return b.retraceLakes(filter(b.near(box).pools, func(m *pool) bool { return m.shore.Meets(t.edge, t.reach) }))
}

// level sets a terrace's height and reach. given is the preset's height, if it has one.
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
	// Fill grows with the height, and cut shrinks, so bisection finds where they balance.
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
	water, isBeside := b.waterBeside(t.edge, lo)
	isSea := isBeside && water == b.sea
	switch {
	case given == nil && hi < b.sea:
		b.notef("%s lies in the sea, and makes an island; move it ashore, or give it a height", b.label)
		fallthrough
	case given == nil:
		if isBeside {
			t.height = max(t.height, water+quay)
		}
		raise(math.Round(100*t.height) / 100)
		return nil
	case isBeside && !isSea && *given < water:
		return b.errorf("height", "found %g, which is below the lake beside it, at %.2f m; "+
			"raise it, or remove the key, or move the pad", *given, water)
	case *given < b.sea && !isSea:
		b.notef("%s lies below sea_level, and so under water; raise its height", b.label)
	}
	raise(*given)
	return nil
}

// waterBeside returns the highest water that touches a pad, if any. lowest is the pad's lowest ground.
func (b *builder) waterBeside(edge *plane.Segments, lowest float64) (level float64, ok bool) {
	level, ok = b.sea, lowest < b.sea
	for _, lake := range b.near(edge.Box()).pools {
		if lake.shore.Meets(edge, 2*widestApron) && float64(lake.Level) > level {
			level, ok = float64(lake.Level), true
		}
	}
	return level, ok
}

// at returns the new height of ground at z that lies gap metres outside the pad.
func (t terrace) at(z, gap float64) float64 {
	switch {
	case gap <= 0:
		return t.height
	case gap >= t.reach:
		return z
	}
	return slopes(t.height, t.gradient, gap).opened(gap / t.reach).fit(z)
}

// edit returns the edit that makes the pad. Its banks keep clear of kept, but fill may stand in a lake.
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
