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
)

// A measure is something of the ground that an entry can limit.
type measure int

const (
	heightMeasure measure = iota
	slopeMeasure
	flowMeasure
	sedimentMeasure
	curvatureMeasure
	measureCount
)

// parcelCells is the side of a parcel: enough to repay the halos of steps.
const parcelCells = 256

// A parcel is what is known of a square of a site.
type parcel struct {
	measures [measureCount]*heightmap.Grid
	// allowed is each entry's mask, surface and banks in one, or nil where that is all 0.
	allowed []*heightmap.Grid
	// sea is each entry's distance to it.
	sea []*heightmap.Grid
	// wet is 1 at the samples that are under any water, and else 0.
	wet *heightmap.Grid
}

// suitability returns a function that gives an entry's weight by the ground alone, and the distance to
// the sea. It is nil if the weight is 0 all over the box.
func (s *ecology) suitability(
	ctx context.Context, entry int, box plane.Box,
) (func(plane.Point, *raggedEdge) (weight, sea float64), error) {
	n, cell := s.niches[entry], s.Frame.Cell()
	inCells := func(p plane.Point) plane.Point { return plane.Point{p[0] / cell[0], p[1] / cell[1]} }
	parcelOf := func(p plane.Point) image.Point {
		x := int(exact.Clamp(p[0], 0, float64(s.Frame.Cells.X-1)))
		y := int(exact.Clamp(p[1], 0, float64(s.Frame.Cells.Y-1)))
		return image.Pt(x, y).Div(parcelCells)
	}
	first, last := parcelOf(inCells(box.Min)), parcelOf(inCells(box.Max))
	var parcels []*parcel
	anywhere := false
	for y := first.Y; y <= last.Y; y++ {
		for x := first.X; x <= last.X; x++ {
			p, err := s.parcel(ctx, image.Pt(x, y))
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
		at := inCells(place)
		which := parcelOf(at).Sub(first)
		p := parcels[which.Y*(last.X-first.X+1)+which.X]
		if p.allowed[entry] != nil {
			weight = interpolate(p.allowed[entry], at)
		}
		// A map shows a stream as wide as a cell at least. A place has a quarter or more of its nearest sample.
		const nearestShare = 0.25
		if weight == 0 || n.staysDry && interpolate(p.wet, at) >= nearestShare {
			return 0, 0
		}
		for m, b := range n.ground {
			if b != nil {
				weight *= b.weight(interpolate(p.measures[m], at), ragged)
			}
		}
		return weight, interpolate(p.sea[entry], at)
	}, nil
}

func (s *ecology) parcel(ctx context.Context, at image.Point) (*parcel, error) {
	key := cache.Key{}.With(at)
	if p, ok := cache.Get[*parcel](s.kept, key); ok {
		return p, nil
	}
	s.surveying.Lock()
	defer s.surveying.Unlock()
	return cache.Memo(s.kept, key, func() (*parcel, int64, error) {
		r := image.Rect(0, 0, parcelCells+1, parcelCells+1).Add(at.Mul(parcelCells)).Intersect(s.Bounds())
		p, err := s.survey(ctx, r)
		if err != nil {
			return nil, 0, err
		}
		grids := map[*heightmap.Grid]bool{}
		for _, g := range slices.Concat(p.measures[:], p.allowed, p.sea, []*heightmap.Grid{p.wet}) {
			grids[g] = true
		}
		const largest = keptBytes / 5 // a cache would not keep more, and a parcel is asked for again and again
		return p, min(4*int64(len(grids)*r.Dx()*r.Dy()), largest), nil
	})
}

// survey returns the parcel of the samples in r.
func (s *ecology) survey(ctx context.Context, r image.Rectangle) (*parcel, error) {
	patch, err := s.Ground(ctx, r)
	if err != nil {
		return nil, err
	}
	ground := s.paintable(patch)
	traces := func(n *niche) bool { return n.Flow != nil || n.Surface != "" && s.TintsByFlow() }
	flow := ground.Flow
	if flow == nil && slices.ContainsFunc(s.niches, traces) {
		flow, err = s.TraceFlow(ctx, ground.Height.Rect, TintCells)
	}
	if s.TintsByFlow() {
		ground.Flow = flow
	}
	var shown map[string]*image.Gray
	if err == nil && slices.ContainsFunc(s.niches, func(n *niche) bool { return n.Surface != "" }) {
		shown, err = s.Weights(ctx, ground)
	}
	zeros := heightmap.New(r, ground.Height.Cell)
	p := &parcel{measures: [measureCount]*heightmap.Grid{
		heightMeasure: ground.Height, slopeMeasure: ground.Height.Slope(), curvatureMeasure: ground.Height.Curvature(),
		flowMeasure: cmp.Or(flow, zeros), sedimentMeasure: cmp.Or(ground.Sediment, zeros),
	}}
	p.wet = s.wetness(ground)
	seas := map[float64]*heightmap.Grid{}
	for _, n := range s.niches {
		var allowed *heightmap.Grid
		if err == nil {
			allowed, err = s.allowed(ctx, n, r, cmp.Or(patch.Channels[landform.Bank], zeros), shown)
		}
		// Entries of about the same reach share their distances.
		reach := float64(int(2) << bits.Len(uint(max(n.water.reach()+1, zeros.Cell))))
		if err == nil && allowed != nil && seas[reach] == nil {
			seas[reach], err = s.seaDistances(ctx, r, reach)
		}
		p.allowed, p.sea = append(p.allowed, allowed), append(p.sea, seas[reach])
	}
	return p, err
}

func (s *ecology) wetness(g palette.Ground) *heightmap.Grid {
	wet := heightmap.New(g.Height.Rect, g.Height.Cell)
	for i, z := range g.Height.Data {
		if z < float32(s.Preset.SeaLevel) || g.Water != nil && g.Water.Data[i] > 0 {
			wet.Data[i] = 1
		}
	}
	return wet
}

// allowed returns an entry's mask, surface and banks in one, or nil if that is all 0.
func (s *ecology) allowed(
	ctx context.Context, n *niche, r image.Rectangle, banks *heightmap.Grid, shown map[string]*image.Gray,
) (*heightmap.Grid, error) {
	surface, onBanks := shown[n.Surface], s.IsBank(n.Feature)
	if n.Surface != "" && surface == nil {
		return nil, nil
	}
	out, err := s.sampleMask(ctx, n.path, n.Mask, plan.MaskStream.From(n.seed), r)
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
