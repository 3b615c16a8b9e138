package geomorph

import (
	"context"
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/noise"
)

// Ice describes the glaciers that once filled the valleys.
type Ice struct {
	// Strength and Tarns run from 0 to 1.
	Strength, Tarns float64
	// Snowline is the height above which snow outlasted the summer, or nil to choose one.
	Snowline *float64
}

// Glaciated returns a model of m's bedrock as ice left it. m comes from [New] or [NewUnworn].
func (m *Model) Glaciated(ice Ice) *Model {
	maker := fmt.Sprint("ice", ice.Strength, ice.Tarns)
	if ice.Snowline != nil {
		maker += fmt.Sprint(" ", *ice.Snowline)
	}
	next := m.then(maker, func(ctx context.Context, l level, rock *bedrock) (*bedrock, error) {
		return l.glaciate(ctx, rock, ice)
	})
	next.Lakes = max(next.Lakes, ice.Tarns)
	return next
}

// A glacier sends ice down the valleys in place of water, and widens each line of
// flow into a trough (after Hergarten 2021). Where troughs meet they leave arêtes,
// where they begin cirques, and where a small one joins a large one it hangs.
type glacier struct {
	level
	*network
	Ice
	z *grid
	// flux is the ice that passes each sample, as the km² of snowfield that feed it.
	flux []float32
	// iced is 1 where the ground lay under ice.
	iced *grid
	// size is less than 1 where the valleys are too shallow to hold thick ice.
	size float32
}

// cirqueFlux returns the least that hollows out a cirque, or one that the cells can show.
func (l level) cirqueFlux() float32 {
	const km2, cells = 0.12, 75
	return max(km2, cells*l.cell*l.cell/1e6)
}

func (l level) glaciate(ctx context.Context, rock *bedrock, ice Ice) (*bedrock, error) {
	out := *rock
	out.height, out.bareness = rock.height.Clone(), rock.bareness.Clone()
	g := glacier{level: l, network: l.newNetwork(nil), Ice: ice, z: out.height, iced: l.grid(l.domain())}
	const fullRelief = 1200 // metres
	lowest, highest := rock.height.Range()
	g.size = exact.Clamp((highest-lowest)/fullRelief, 1e-3, 1)
	soft, err := l.pattern(ctx, iceStream, noise.Options{Scale: 2500, Octaves: 3, Persistence: 0.6}, l.domain())
	if err != nil {
		return nil, err
	}
	knobs, err := l.pattern(ctx, knobStream, noise.Options{Scale: 880, Octaves: 5, Persistence: 0.6}, l.domain())
	if err != nil {
		return nil, err
	}
	const overridden = 130 // metres; ice is blind to valleys narrower than this
	broad := l.blurred(g.z, exact.Clamp(g.size*overridden/l.cell, 0.7, 12))
	snowline, span := g.snowline()
	g.flow(broad, snowline, span)
	beds := g.beds(broad.Data, soft.Data)
	g.carve(broad, beds, soft.Data, knobs.Data)
	g.scour(knobs, out.bareness)
	g.regrade(soft.Data, knobs.Data)
	g.shedScree(out.bareness)
	if lowest >= l.sea() {
		each(g.z, func(i int) { g.z.Data[i] = max(g.z.Data[i], exact.Lerp(l.sea(), lowest, 0.1)) }) // no sea to let in
	}
	return &out, ctx.Err()
}

// snowline returns that height, and the rise over which snow comes to lie deep.
func (g *glacier) snowline() (height, span float32) {
	var land []float32
	const every = 7 // samples; plenty for a quantile
	visible := g.z.Crop(g.bounds()).Data
	for i := 0; i < len(visible); i += every {
		if visible[i] >= g.sea() {
			land = append(land, visible[i])
		}
	}
	if land == nil {
		return g.sea(), 1
	}
	slices.Sort(land)
	height, span = land[len(land)*3/10], max(float32(0.25*(land[len(land)-1]-land[0])), 1e-3)
	if g.Snowline != nil {
		height = float32(*g.Snowline)
	}
	return height, span
}

// flow gathers the snow from above the snowline, and melts it below.
func (g *glacier) flow(surface *grid, snowline, span float32) {
	g.route(surface, NoLake) // ice flows on along the sea bed
	g.flux = make([]float32, len(surface.Data))
	km2 := g.cell * g.cell / 1e6
	for _, i := range slices.Backward(g.order) {
		balance := exact.Clamp((max(surface.Data[i], g.sea())-snowline)/span, -2, 1)
		if balance < 0 && g.flux[i] > 0 {
			balance *= max(troughWidth(g.flux[i])/g.cell, 1) // it melts across its whole width
		}
		g.flux[i] = max(g.flux[i]+float32(balance*km2), 0)
		if r := g.receiver[i]; r != i {
			g.flux[r] += g.flux[i]
		}
	}
}

// A glacier grows by these powers of its flux.
const (
	widthAtOneKm2, widening       = 330, 0.22
	thicknessAtOneKm2, thickening = 120, 0.25
)

// troughWidth returns the metres from a glacier's middle to its side.
func troughWidth(flux float32) float32 { return float32(widthAtOneKm2 * pow(flux, widening)) }

// thickness returns the metres of ice in a glacier's middle.
func (g *glacier) thickness(flux float32) float32 {
	return float32(g.size * thicknessAtOneKm2 * pow(flux, thickening))
}
