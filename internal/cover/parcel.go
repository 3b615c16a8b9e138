package cover

import (
	"cmp"
	"context"
	"image"
	"math"
	"math/bits"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// A measure is a property of the ground that a scatter entry can limit.
type measure int

const (
	heightMeasure measure = iota
	slopeMeasure
	flowMeasure
	sedimentMeasure
	curvatureMeasure
	measureCount
)

// parcelCells is the side of a parcel. It is large enough that the halos of steps add little.
const parcelCells = 256

// A parcel is a square of the reference terrain, with the grids that scatter rules read. All have the same samples.
type parcel struct {
	measures [measureCount]*heightmap.Grid
	// allowed has, for each entry, the product of its mask, surface and banks. It is nil if that is 0 all over.
	allowed []*heightmap.Grid
	// sea has, for each entry, the distance to the sea.
	sea []*heightmap.Grid
	// wet is 1 at the samples that are under any water, and else 0.
	wet *heightmap.Grid
}

// A spot is a place among a parcel's samples, found once for all of its grids.
type spot struct {
	index, stride int
	u, v          float64
}

// locate returns the spot of a place given in cells. Beyond the parcel, its edge goes on.
func (p *parcel) locate(at plane.Point) spot {
	r := p.wet.Rect
	east := exact.Clamp(at[0]-float64(r.Min.X), 0, float64(r.Dx()-1))
	south := exact.Clamp(at[1]-float64(r.Min.Y), 0, float64(r.Dy()-1))
	x, y := min(int(east), r.Dx()-2), min(int(south), r.Dy()-2)
	return spot{y*r.Dx() + x, r.Dx(), east - float64(x), south - float64(y)}
}

func (s spot) read(g *heightmap.Grid) float64 {
	return exact.BilinearAt(g.Data, s.index, s.stride, s.u, s.v)
}

// suitability returns a function that gives how well the ground at a place suits an entry, and how far
// the sea is from there. The function is nil if nothing in the box can suit the entry.
func (e *ecology) suitability(
	ctx context.Context, entry int, box plane.Box,
) (func(plane.Point, *raggedEdge) (weight, sea float64), error) {
	n := e.niches[entry]
	first, last := e.parcelOf(e.inCells(box.Min)), e.parcelOf(e.inCells(box.Max))
	var parcels []*parcel
	anywhere := false
	for y := first.Y; y <= last.Y; y++ {
		for x := first.X; x <= last.X; x++ {
			p, err := e.parcel(ctx, image.Pt(x, y))
			if err != nil {
				return nil, err
			}
			parcels, anywhere = append(parcels, p), anywhere || p.allowed[entry] != nil
		}
	}
	if !anywhere {
		return nil, nil
	}
	return func(place plane.Point, ragged *raggedEdge) (weight, sea float64) {
		at, p := e.inCells(place), parcels[0]
		if len(parcels) > 1 {
			which := e.parcelOf(at).Sub(first)
			p = parcels[which.Y*(last.X-first.X+1)+which.X]
		}
		if p.allowed[entry] == nil {
			return 0, 0
		}
		here := p.locate(at)
		// Maps draw a stream at least a cell wide, so a place counts as wet if its nearest sample is.
		// That sample always has at least a quarter of the weight.
		const nearestShare = 0.25
		if weight = here.read(p.allowed[entry]); weight == 0 || n.staysDry && here.read(p.wet) >= nearestShare {
			return 0, 0
		}
		for m, b := range &n.ground {
			if b == nil {
				continue
			}
			if weight *= b.weight(here.read(p.measures[m]), ragged); weight == 0 {
				return 0, 0
			}
		}
		return weight, here.read(p.sea[entry])
	}, nil
}

func (e *ecology) inCells(p plane.Point) plane.Point {
	cell := e.Frame.Cell()
	return plane.Point{p[0] / cell[0], p[1] / cell[1]}
}

// parcelOf returns the column and row of the parcel that holds a place given in cells.
func (e *ecology) parcelOf(p plane.Point) image.Point {
	cells := e.samples.Size().Sub(image.Pt(1, 1))
	x := int(exact.Clamp(p[0]-float64(e.samples.Min.X), 0, float64(cells.X-1)))
	y := int(exact.Clamp(p[1]-float64(e.samples.Min.Y), 0, float64(cells.Y-1)))
	return image.Pt(x, y).Div(e.parcelSide)
}

// heightAt returns the height of the ecology's own ground.
func (e *ecology) heightAt(ctx context.Context, place plane.Point) (float64, error) {
	at := e.inCells(place)
	p, err := e.parcel(ctx, e.parcelOf(at))
	if err != nil {
		return 0, err
	}
	return interpolate(p.measures[heightMeasure], at), nil
}

func (e *ecology) parcel(ctx context.Context, at image.Point) (*parcel, error) {
	key := cache.KeyOf(at.X, at.Y)
	if p, ok := cache.Get[*parcel](e.kept, key); ok {
		return p, nil
	}
	e.surveying.Lock()
	defer e.surveying.Unlock()
	return cache.Memo(e.kept, key, func() (*parcel, int64, error) {
		r := image.Rect(0, 0, e.parcelSide+1, e.parcelSide+1).Add(at.Mul(e.parcelSide)).Add(e.samples.Min).Intersect(e.samples)
		p, err := e.survey(ctx, r)
		if err != nil {
			return nil, 0, err
		}
		grids := map[*heightmap.Grid]bool{}
		for _, g := range slices.Concat(p.measures[:], p.allowed, p.sea, []*heightmap.Grid{p.wet}) {
			grids[g] = true
		}
		return p, 4 * int64(len(grids)*len(p.wet.Data)), nil
	})
}

// survey returns the parcel of the samples in r.
func (e *ecology) survey(ctx context.Context, r image.Rectangle) (*parcel, error) {
	patch, err := e.Ground(ctx, r)
	if err != nil {
		return nil, err
	}
	ground, zeros := e.paintable(patch), heightmap.New(r, patch.Height.Cell)
	flow := ground.Flow
	needsFlow := func(n *niche) bool { return n.Flow != nil || n.Surface != "" && e.TintsByFlow() }
	if flow == nil && slices.ContainsFunc(e.niches, needsFlow) {
		if flow, err = e.TraceFlow(ctx, ground.Height.Rect, TintCells); err != nil {
			return nil, err
		}
	}
	if e.TintsByFlow() {
		ground.Flow = flow
	}
	p := &parcel{wet: e.wetness(ground).Crop(r)}
	for m, find := range [measureCount]func() *heightmap.Grid{
		heightMeasure:    func() *heightmap.Grid { return ground.Height },
		slopeMeasure:     ground.Height.Slope,
		curvatureMeasure: ground.Height.Curvature,
		flowMeasure:      func() *heightmap.Grid { return cmp.Or(flow, zeros) },
		sedimentMeasure:  func() *heightmap.Grid { return cmp.Or(ground.Sediment, zeros) },
	} {
		if measure(m) == heightMeasure || slices.ContainsFunc(e.niches, func(n *niche) bool { return n.ground[m] != nil }) {
			p.measures[m] = find().Crop(r)
		}
	}
	if p.allowed, err = e.allowedGrids(ctx, r, ground, cmp.Or(patch.Channels[landform.Bank], zeros)); err != nil {
		return nil, err
	}
	seas := map[float64]*heightmap.Grid{}
	for i, n := range e.niches {
		// Rounding the reach up to a power of two lets most entries share one grid of distances.
		reach := float64(int(2) << bits.Len(uint(max(n.water.reach()+1, zeros.Cell))))
		if p.allowed[i] != nil && seas[reach] == nil {
			if seas[reach], err = e.seaDistances(ctx, r, reach); err != nil {
				return nil, err
			}
		}
		p.sea = append(p.sea, seas[reach])
	}
	return p, nil
}

// allowedGrids returns a parcel's allowed grids. Entries with no mask of their own share theirs.
func (e *ecology) allowedGrids(
	ctx context.Context, r image.Rectangle, ground palette.Ground, banks *heightmap.Grid,
) (grids []*heightmap.Grid, err error) {
	var shown map[string]*image.Gray
	if slices.ContainsFunc(e.niches, func(n *niche) bool { return n.Surface != "" }) {
		painter, err := e.Painter()
		if err != nil {
			return nil, err
		}
		weights, err := painter.Weights(ctx, ground)
		if err != nil {
			return nil, err
		}
		shown = e.WeightsByName(weights)
	}
	type rule struct {
		mask    *presets.Layer
		surface string
		onBanks bool
	}
	made := map[rule]*heightmap.Grid{}
	for _, n := range e.niches {
		key := rule{n.Mask, n.Surface, e.IsBank(n.Feature)}
		if _, ok := made[key]; !ok {
			if made[key], err = e.allowed(ctx, n, r, banks, shown); err != nil {
				return nil, err
			}
		}
		grids = append(grids, made[key])
	}
	return grids, nil
}

// allowed returns the product of an entry's mask, surface and banks, or nil if that is 0 all over.
func (e *ecology) allowed(
	ctx context.Context, n *niche, r image.Rectangle, banks *heightmap.Grid, shown map[string]*image.Gray,
) (*heightmap.Grid, error) {
	surface, onBanks := shown[n.Surface], e.IsBank(n.Feature)
	if n.Surface != "" && surface == nil {
		return nil, nil
	}
	out, err := e.sampleMask(ctx, n.path, n.Mask, plan.MaskStream.From(n.seed), r)
	if err != nil {
		return nil, err
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := out.Row(y)
		for i := range row {
			if surface != nil {
				row[i] *= float32(surface.GrayAt(r.Min.X+i, y).Y) / math.MaxUint8
			}
			if onBanks {
				row[i] *= banks.At(r.Min.X+i, y)
			}
		}
	}
	if _, most := out.Range(); most == 0 {
		return nil, nil
	}
	return out, nil
}

func (e *ecology) wetness(g palette.Ground) *heightmap.Grid {
	wet := heightmap.New(g.Height.Rect, g.Height.Cell)
	for i, z := range g.Height.Data {
		if z < float32(e.Preset.SeaLevel) || g.Water != nil && g.Water.Data[i] > 0 {
			wet.Data[i] = 1
		}
	}
	return wet
}

// interpolate reads a grid at a place given in cells. Beyond the grid, its edge goes on.
func interpolate(g *heightmap.Grid, at plane.Point) float64 {
	return exact.BilinearClamped(g.Data, g.Rect, at[0], at[1])
}
