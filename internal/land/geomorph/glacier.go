package geomorph

import (
	"context"
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// Ice describes the glaciers that once filled the valleys.
type Ice struct {
	// Strength and Tarns run from 0 to 1.
	Strength, Tarns float64
	// Snowline is the height above which snow outlasted the summer, or nil to choose one.
	Snowline *float64
}

// Glaciated returns a model of m's bedrock after ice has worked on it. m comes from [New] or [NewUnworn].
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

// A glacier hollows the snowfields into cirques between arêtes. It then sends ice
// down the valleys in place of water, and widens each line of flow into a trough
// (after Hergarten 2021). Where a small trough joins a large one, it hangs.
type glacier struct {
	level
	*network
	z *grid
	// soft is broad noise that is high in weak rock. knobs is finer noise for bumps.
	soft, knobs []float32
	// flux is the ice that passes each sample, as the km² of snowfield that feed it.
	flux []float32
	// iced is 1 where the ground lay under ice.
	iced *grid

	strength, tarns float32
	// sheet is 0 for valley glaciers, and 1 for an ice sheet.
	sheet float32
	// size scales depths, and is less than 1 where the valleys are too shallow to hold
	// thick ice. breadth scales widths, and is more where the cells could not show them.
	size, breadth float32
	// span is the metres above the snowline at which snow lies deep.
	snowline, span float32
}

// fineCell is the largest cell, in metres, on which a cirque and its walls show in full.
const fineCell = 45

func (l level) glaciate(ctx context.Context, rock *bedrock, ice Ice) (*bedrock, error) {
	out := *rock
	out.height, out.bareness = rock.height.Clone(), rock.bareness.Clone()
	g, err := l.newGlacier(ctx, out.height, ice)
	if err != nil {
		return nil, err
	}
	g.hollowCirques(g.overridden(1))
	g.sharpenAretes()
	broad := g.overridden(1 + g.sheet)
	g.flow(broad)
	g.cutTroughs(broad)
	g.scour(rock.datum, out.bareness)
	g.regrade()
	g.shedScree(out.bareness)
	if lowest, _ := rock.height.Range(); lowest >= l.sea() { // there is no sea to let in
		const spared = 0.1 // the share of the lowest ground's height above the sea that is kept
		each(g.z, func(i int) { g.z.Data[i] = max(g.z.Data[i], exact.Lerp(l.sea(), lowest, spared)) })
	}
	return &out, ctx.Err()
}

func (l level) newGlacier(ctx context.Context, z *grid, ice Ice) (*glacier, error) {
	const (
		fullRelief            = 1200      // metres
		formation, knob       = 2500, 700 // metres across
		cellsPerKnob          = 16        // the fewest cells that show all octaves of the knob noise
		sheetFrom, sheetWider = 0.7, 0.15 // the strength at which an ice sheet begins, and how much wider its forms are
		mostBreadth           = 3
	)
	soft, err := l.pattern(ctx, iceStream, noise.Options{Scale: formation, Octaves: 3, Persistence: 0.6}, z.Rect)
	if err != nil {
		return nil, err
	}
	shape := noise.Options{Scale: float64(max(knob, cellsPerKnob*l.cell)), Octaves: 4, Persistence: 0.62}
	knobs, err := l.pattern(ctx, knobStream, shape, z.Rect)
	if err != nil {
		return nil, err
	}
	g := &glacier{
		level: l, network: l.newNetwork(nil), z: z, soft: soft.Data, knobs: knobs.Data, iced: l.grid(z.Rect),
		strength: float32(ice.Strength), tarns: float32(ice.Tarns),
	}
	g.markEdges(z.Data) // neighbours needs them before any route
	lowest, highest := z.Range()
	g.sheet = exact.Smoothstep(sheetFrom, 1, g.strength)
	g.size = exact.Clamp((highest-lowest)/fullRelief, 1e-3, 1)
	g.breadth = g.size * exact.Clamp(l.cell/fineCell, 1, mostBreadth) * (1 + float32(sheetWider*g.sheet))
	g.findSnowline(ice.Snowline)
	return g, nil
}

// overridden returns the ground blurred until only valleys wide enough to steer the ice are left.
// thickness is 1 for a valley glacier.
func (g *glacier) overridden(thickness float32) *grid {
	const narrowest, fewestCells, mostCells = 130, 0.7, 12 // the first is in metres
	return g.blurred(g.z, exact.Clamp(thickness*g.breadth*narrowest/g.cell, fewestCells, mostCells))
}

// findSnowline sets the span, and the snowline unless one is given.
func (g *glacier) findSnowline(given *float64) {
	const (
		every      = 7    // samples; plenty for a quantile
		snowless   = 0.3  // of the land
		spanOfLand = 0.25 // of its relief
	)
	var land []float32
	visible := g.z.Crop(g.bounds()).Data
	for i := 0; i < len(visible); i += every {
		if visible[i] >= g.sea() {
			land = append(land, visible[i])
		}
	}
	if land == nil {
		g.snowline, g.span = g.sea(), 1
		return
	}
	slices.Sort(land)
	g.snowline = land[int(snowless*float64(len(land)))]
	g.span = max(float32(spanOfLand*(land[len(land)-1]-land[0])), 1e-3)
	if given != nil {
		g.snowline = float32(*given)
	}
}

// altitude returns how many spans a height lies above the snowline.
func (g *glacier) altitude(z float32) float32 { return (z - g.snowline) / g.span }

// flow gathers the snow from above the snowline, and melts it below.
func (g *glacier) flow(surface *grid) {
	const fullSnow, fastestMelt = 0.6, 2 // the altitude of full snowfall; the fastest melting, as a multiple of it
	g.route(surface, belowAll)           // ice flows on along the sea bed
	g.flux = make([]float32, len(surface.Data))
	km2 := g.cell * g.cell / 1e6
	for _, i := range slices.Backward(g.order) {
		balance := exact.Clamp(g.altitude(max(surface.Data[i], g.sea()))/fullSnow, -fastestMelt, 1)
		if balance < 0 && g.flux[i] > 0 {
			balance *= max(g.troughWidth(g.flux[i])/g.cell, 1) // it melts across its whole width
		}
		g.flux[i] = max(g.flux[i]+float32(balance*km2), 0)
		if r := g.receiver[i]; r != i {
			g.flux[r] += g.flux[i]
		}
	}
}
