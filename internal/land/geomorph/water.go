package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land/hydro"
)

// A Catchment fills dst with a window of finished ground, as [Land.ForRouting] describes it.
type Catchment func(ctx context.Context, cells image.Point, dst Land) error

// NewWater returns the model of the rivers and lakes on finished ground. Use [Model.Carve] and
// [Model.Waters] with it. makers lists the landscapes that shaped the ground, in order, and
// must not be empty. The last sets the look of the channels, and the finest sets the routed level.
func NewWater(ground Catchment, makers []*Model) *Model {
	p := &watering{catchment: ground, inflowFrom: makers[0]}
	m := makers[len(makers)-1].running(p)
	for _, maker := range makers {
		m.first, m.Lakes, m.Rivers = max(m.first, maker.first), max(m.Lakes, maker.Lakes), max(m.Rivers, maker.Rivers)
		if maker.Inflow >= p.inflowFrom.Inflow {
			p.inflowFrom = maker
		}
	}
	m.wholeLevels, m.Inflow = m.first+1, p.inflowFrom.Inflow
	m.source.Fill = func(ctx context.Context, cells image.Point, dst *grid) error {
		return ground(ctx, cells, Land{Height: dst, ForRouting: true})
	}
	return m
}

// watering is the process of [NewWater]. It has only the routed level.
type watering struct {
	catchment Catchment
	// inflowFrom is the landscape with the largest inflow.
	inflowFrom *Model
}

func (*watering) refine(context.Context, level, image.Rectangle) (*ground, error) {
	panic("water has no finer level")
}

func (*watering) finish(context.Context, level, image.Point, *ground, Land) error {
	panic("water is carved, not filled")
}

func (p *watering) solve(ctx context.Context, l level) (*ground, error) {
	r := l.domain()
	land := Land{Height: l.grid(r), Sediment: l.grid(r), Rain: l.grid(r), Basin: l.grid(r), ForRouting: true}
	if err := p.catchment(ctx, l.cells, land); err != nil {
		return nil, err
	}
	w, err := p.route(ctx, l, land)
	if err != nil {
		return nil, err
	}
	w.floodSinks()
	d := &drainage{fill: w.floodOrFill(land.Basin.Data)}
	d.lakes = w.outlineLakes()
	d.streams = w.traceRivers(land.Sediment.Data)
	return &ground{flow: l.flowOf(w.network, l.spacing()/3), drainage: d}, ctx.Err()
}

// route sends the rain, and the river that enters from beyond the edge, down the land.
func (p *watering) route(ctx context.Context, l level, land Land) (*watershed, error) {
	var in *inflow
	if l.Inflow > 0 {
		v, err := p.inflowFrom.level(1).survey(ctx)
		if err != nil {
			return nil, err
		}
		in = v.inflow
	}
	w := &watershed{level: l, network: l.newNetwork(in)}
	w.drain(land.Height)
	w.gatherRain(land.Rain.Data, p.inflowFrom.rainfall())
	return w, nil
}

// floodOrFill decides what becomes of each hollow. One that erosion left as a lake basin holds a lake.
// A river turns any other deep hollow in its way into a lake too, or where none is allowed, fills it
// with sediment. floodOrFill returns the thickness of that sediment, or nil if there is none.
func (w *watershed) floodOrFill(basin []float32) (fill *grid) {
	const (
		// A river cuts through the rim of a hollow up to breached metres deep, and ponds in one over pondDepth.
		breached, pondDepth = 2, 4
	)
	hollows, hollowOf := w.hollows(basin)
	w.pickLakes(hollows, hollowOf, func(h hollow) bool {
		return h.isBasin() || h.depth > pondDepth && w.isRiver(h.outlet)
	})
	share := w.siltShare() // weak erosion is to keep the ground, so its rivers cut through instead
	for i, id := range hollowOf {
		if h := &hollows[id]; id == 0 || w.lakeOf[i] != 0 || h.depth <= breached || !w.isRiver(h.outlet) {
			continue
		}
		if fill == nil {
			fill = w.grid(w.domain())
		}
		fill.Data[i] = float32(share * (w.spillLevel[i] - w.z[i]))
		w.z[i] += fill.Data[i]
	}
	return fill
}

// Carve cuts the model's lakes and rivers into dst.Height, which holds a window of the finished ground
// on the given cells. It adds their beds to dst.Sediment, and sets Flow, Lake and River.
func (m *Model) Carve(ctx context.Context, cells image.Point, dst Land) error {
	if err := dst.check(cells); err != nil {
		return err
	}
	setAll(dst.Lake, NoLake)
	setAll(dst.River, 0)
	if m.Rivers == 0 && m.Lakes == 0 && dst.Flow == nil {
		return nil
	}
	routed := m.level(m.first)
	whole, err := routed.shared(ctx)
	if err != nil {
		return err
	}
	return routed.eachBlock(ctx, dst.Height.Rect, func(l level, r image.Rectangle) error {
		if dst.Flow != nil {
			storeShares(dst.Flow, l.onResult(whole.flow, cells, r))
		}
		return whole.drainage.carve(ctx, l, cells, r, dst)
	})
}

// carve draws the water on block r of dst.
func (d *drainage) carve(ctx context.Context, routed level, cells image.Point, r image.Rectangle, dst Land) error {
	g, cell := &ground{height: routed.cropGrid(dst.Height, r), cover: routed.grid(r)}, routed.source.Extent[0]/float64(cells.X)
	g.height.Cell = cell
	if d.fill != nil {
		const hides = 1 // metres of sediment that cover the ground wholly
		fill := routed.onResult(d.fill, cells, r)
		each(fill, func(i int) {
			g.height.Data[i] += max(fill.Data[i], 0)
			g.cover.Data[i] = exact.Clamp(fill.Data[i]/hides, 0, 1)
		})
	}
	lake := d.lakes.draw(routed, cells, g)
	var river *grid
	if dst.River != nil {
		river = routed.grid(r)
	}
	if err := d.carveStreams(ctx, routed, cells, g, lake, river); err != nil {
		return err
	}
	store(dst.Height, g.height)
	store(dst.Lake, lake)
	store(dst.River, river)
	if dst.Sediment != nil {
		work.Rows(r.Min.Y, r.Max.Y, func(y int) {
			row := dst.Sediment.Data[dst.Sediment.Index(r.Min.X, y):]
			for x, cover := range g.cover.Row(y) {
				row[x] = max(row[x], cover)
			}
		})
	}
	return nil
}

// Waters returns the rivers and the lakes that [Model.Carve] draws at every size.
func (m *Model) Waters(ctx context.Context) (w hydro.Waters, err error) {
	l := m.level(m.first)
	g, err := l.shared(ctx)
	if err != nil {
		return w, err
	}
	for _, s := range g.drainage.streams {
		river := hydro.River{Into: int(s.into)}
		for _, at := range s.stations {
			next := hydro.Station{Place: l.placeOf(at.point), Surface: at.level, Width: at.width, Depth: at.depth}
			river.Stations = append(river.Stations, next)
		}
		w.Rivers = append(w.Rivers, river)
	}
	w.Rivers, w.Lakes = hydro.Clip(w.Rivers, m.source.Extent, m.Tileable), g.drainage.lakes.lines(l)
	return w, nil
}

// placeOf converts a point of the level to metres.
func (l level) placeOf(p point) hydro.Place {
	extent := l.source.Extent
	return hydro.Place{float64(p.x) * extent[0] / float64(l.cells.X), float64(p.y) * extent[1] / float64(l.cells.Y)}
}
