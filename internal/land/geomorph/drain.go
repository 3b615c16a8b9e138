package geomorph

import (
	"context"

	"github.com/terrain/terrain/internal/base/exact"
)

// settling is the routed level while sediment and water find their places on it.
type settling struct {
	level
	*network
	height *grid
	// fill is the surface of the sediment. Where there is none, it lies under the ground.
	fill *grid
	// sides is the gradient of the bedrock nearby.
	sides          *grid
	lowest, relief float32
	// spillLevel is the height to which water would stand on each sample.
	spillLevel []float32
	// lakeOf numbers the lakes from 1.
	lakeOf []int32
}

// settle lays sediment on the bedrock, and finds the lakes and the rivers.
func (l level) settle(ctx context.Context, rock *bedrock) (*ground, error) {
	openness, err := l.openness(ctx)
	if err != nil {
		return nil, err
	}
	s := &settling{level: l, network: l.newNetwork(rock.inflow), height: rock.height.Clone()}
	if coast := rock.coast; coast != nil {
		each(s.height, func(i int) { s.height.Data[i] = min(s.height.Data[i], l.cliffHeight(coast.cliffs.Data[i])) })
	}
	lo, hi := s.height.Range()
	s.lowest, s.relief, s.sides = lo, hi-lo, l.blurred(l.slopes(s.height), 2)
	s.drain(s.height)
	cover := s.weatheredCover(rock.bareness, openness)
	s.aggrade(openness)
	s.spreadFans()
	s.washDown(openness)
	rock.coast.layBeaches(s.fill)
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	surface := s.surface()
	s.drain(surface)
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
	g.drainage = &drainage{rock: s.height, fill: s.fill}
	g.drainage.lake, g.drainage.shore = s.shores(surface)
	g.drainage.streams = s.traceStreams(surface)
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

// drain routes water over a surface, and finds the hollows that hold lakes: at
// first those that are deep and wide, and afterwards those that held one before.
func (s *settling) drain(surface *grid) {
	type hollow struct {
		samples, wereLake int
		depth, volume     float32 // metres, and metres on one cell
		outlet            int32
	}
	z := surface.Data
	s.route(surface, s.sea())
	s.spillLevel = s.spill(z)
	hollows, of := []hollow{{}}, make([]int32, len(z))
	for _, i := range s.order {
		if s.spillLevel[i] == z[i] {
			continue
		}
		of[i] = of[s.receiver[i]]
		if of[i] == 0 {
			of[i], hollows = int32(len(hollows)), append(hollows, hollow{outlet: i})
		}
		h := &hollows[of[i]]
		h.samples, h.depth = h.samples+1, max(h.depth, s.spillLevel[i]-z[i])
		h.volume += s.spillLevel[i] - z[i]
		if s.lakeOf != nil && s.lakeOf[i] != 0 {
			h.wereLake++
		}
	}
	const (
		smallest = 0.15  // squares of the spacing
		mostWorn = 0.003 // of the relief, since the lake formed
	)
	fewestSamples := max(int(smallest*s.spacing()*s.spacing()/(s.cell*s.cell)), 8)
	deep := min(0.005*s.relief, 3) // metres
	holds := make([]bool, len(hollows))
	for id, h := range hollows[1:] {
		// A river fills a basin with what it has worn from its catchment, and rivers differ.
		random := rng(s.seed(lakeStream, int(h.outlet)))
		worn := float32(s.Sediment*(1-s.Lakes)) * s.maturity() * mostWorn * s.relief * random.next() * random.next()
		isNew := s.lakeOf == nil && h.depth > deep && h.volume > worn*s.area[h.outlet]
		holds[id+1] = (isNew || h.wereLake > h.samples/4) && s.Lakes > 0 && h.samples >= fewestSamples
	}
	// No thin dam stands for long between two lakes, so the smaller has silted up.
	for i, id := range of {
		if !holds[id] {
			continue
		}
		s.disc(int32(i), shoreWidth+1, func(j int32, _ float32) {
			if other := of[j]; other != id && holds[other] && hollows[other].samples >= hollows[id].samples {
				holds[id] = false
			}
		})
	}
	for i, id := range of {
		if !holds[id] {
			of[i] = 0
		}
	}
	s.lakeOf = of
}

// siltShare is how far hollows have filled with sediment.
func (o *Options) siltShare() float32 { return exact.Smoothstep(0.01, 0.6, o.maturity()) }

// siltUp raises all but the lakes until they fall toward their outlets.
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
