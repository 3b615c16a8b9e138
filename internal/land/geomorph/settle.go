package geomorph

import (
	"context"

	"github.com/terrain/terrain/internal/base/exact"
)

// settling is the routed level while sediment is laid on it.
type settling struct {
	*watershed
	height *grid
	// fill is the surface of the sediment. Where there is none, it lies under the ground.
	fill *grid
	// sides is the gradient of the bedrock nearby.
	sides          *grid
	lowest, relief float32
}

// settle lays sediment on the bedrock, leaves basins for lakes, and finds the dry gullies.
func (l level) settle(ctx context.Context, rock *bedrock) (*ground, error) {
	openness, err := l.openness(ctx)
	if err != nil {
		return nil, err
	}
	s := &settling{watershed: &watershed{level: l, network: l.newNetwork(rock.inflow)}, height: rock.height.Clone()}
	if coast := rock.coast; coast != nil {
		each(s.height, func(i int) { s.height.Data[i] = min(s.height.Data[i], l.cliffHeight(coast.cliffs.Data[i])) })
	}
	lo, hi := s.height.Range()
	s.lowest, s.relief, s.sides = lo, hi-lo, l.blurred(l.slopes(s.height), 2)
	s.chooseBasins()
	cover := s.weatheredCover(rock.bareness, openness)
	s.aggrade(openness)
	s.spreadFans()
	s.washDown(openness)
	rock.coast.layBeaches(s.fill)
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	surface := s.surface()
	s.keepBasins(surface)
	s.siltUp(surface.Data)
	s.evenFill(0.9, 0)
	rock.coast.layBeaches(s.fill) // again, since they owe nothing to rivers
	surface = s.surface()

	g := &ground{height: s.height, cover: s.buriedIn(cover)}
	g.rugged, err = l.ruggedness(ctx)
	if err != nil {
		return nil, err
	}
	if l.Strata > 0 {
		g.datum = rock.datum
	}
	g.flow = l.flowOf(s.network, l.spacing()/3)
	g.drainage = &drainage{rock: s.height, fill: s.fill, basins: s.basins(), streams: s.traceGullies(surface)}
	if rock.coast != nil {
		// The cliffs are cut again on the result, where they can be sheer.
		g.drainage.cliffs = rock.coast.cliffs
		each(surface, func(i int) { g.height.Data[i] = max(g.height.Data[i], rock.height.Data[i]) })
	}
	return g, ctx.Err()
}

// surface returns the ground with its sediment.
func (s *settling) surface() *grid {
	z := s.grid(s.domain())
	each(z, func(i int) { z.Data[i] = max(s.height.Data[i], s.fill.Data[i]) })
	return z
}

func (s *settling) isWater(i int32) bool {
	return max(s.height.Data[i], s.fill.Data[i]) < s.sea() || s.lakeOf[i] != 0
}

// chooseBasins routes water over the bedrock, and picks the hollows that sediment will not fill.
func (s *settling) chooseBasins() {
	const mostWorn = 0.003         // the share of the relief that has been worn away since a lake formed
	deep := min(0.005*s.relief, 3) // metres
	s.drain(s.height)
	hollows, hollowOf := s.hollows(nil)
	s.pickLakes(hollows, hollowOf, func(h hollow) bool {
		// A river fills a basin with what it has worn from its catchment, and some rivers wear more.
		random := rng(s.seed(lakeStream, int(h.outlet)))
		worn := float32(s.Sediment*(1-s.Lakes)) * s.maturity() * mostWorn * s.relief * random.next() * random.next()
		return h.depth > deep && h.volume > worn*s.area[h.outlet]
	})
}

// keepBasins routes water over the sediment, and picks the hollows that are still mostly lake basins.
func (s *settling) keepBasins(surface *grid) {
	basins := s.basins()
	s.drain(surface)
	hollows, hollowOf := s.hollows(basins.Data)
	s.pickLakes(hollows, hollowOf, hollow.isBasin)
}

// basins returns 1 in the lake basins, and 0 elsewhere.
func (s *settling) basins() *grid {
	basins := s.grid(s.domain())
	each(basins, func(i int) { basins.Data[i] = float32(min(s.lakeOf[i], 1)) })
	return basins
}

// siltShare is how far hollows have filled with sediment.
func (o *Options) siltShare() float32 { return exact.Smoothstep(0.01, 0.6, o.maturity()) }

// siltUp raises all hollows but the lake basins, until they fall toward their outlets.
func (s *settling) siltUp(surface []float32) {
	level, perKm2 := make([]float32, len(surface)), s.cell*s.cell/1e6
	share, grade := s.siltShare(), s.newGrade(s.relief)
	for _, i := range s.order {
		level[i] = s.spillLevel[i]
		r := s.receiver[i]
		if r == i || s.lakeOf[i] != 0 {
			continue
		}
		least := float32(grade.at(s.area[i]*perKm2) * s.cell * s.distance(i) / 20)
		level[i] = max(surface[i], max(level[r], s.sea())+least)
		raise := float32(share * (level[i] - surface[i]))
		// A pit in a torrent's bed is no plain.
		if s.fill.Data[i] > s.height.Data[i] || raise > 0 && s.fill.Data[r] > s.height.Data[r] {
			s.fill.Data[i] = surface[i] + raise
		} else {
			s.height.Data[i] += raise
		}
	}
}
