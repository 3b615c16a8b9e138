package geomorph

import (
	"context"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// farthestShift is the most that weather moves ground sideways, in cells.
const farthestShift = 1

// weatherHalo is the width of the border in which weather's result is invalid.
func (l level) weatherHalo() int {
	return max(farthestShift+3, streakReach) + l.showers()*l.showerHalo()
}

// weather adds this level's forms to g, which has just been enlarged. Rock breaks into
// crags and ledges, and soil and scree stay smooth. Runoff cuts valleys on coarse levels,
// and only rills on finer ones. It gives g a new grid of heights.
func (l level) weather(ctx context.Context, g *ground) error {
	r, broad := g.height.Rect, noise.Options{Scale: 9, Octaves: 1}
	patches, err := l.grain(ctx, bendEast, broad, r)
	if err != nil {
		return err
	}
	lumps, err := l.grain(ctx, cragStream, noise.Options{Scale: 4.2, Octaves: 2, Lacunarity: 1.9, Persistence: 0.65}, r)
	if err != nil {
		return err
	}
	south, err := l.grain(ctx, bendSouth, broad, r)
	if err != nil {
		return err
	}
	l.shift(g, patches, south)
	l.roughen(g, lumps, patches)
	if l.showers() == 0 {
		return nil
	}
	vigour, err := l.runoff(ctx, g)
	if err != nil {
		return err
	}
	l.gully(g, vigour)
	return nil
}

// soilEdge is 1 on a level so coarse that soil still shows crests, and 0 where creep has rounded them.
func (l level) soilEdge() float32 {
	const sharpest, roundest = 11, 2 // cells to a valley, at which crests show in full
	return exact.Smoothstep(0.2, 1, l.cell/l.spacing()*float32(exact.Lerp(sharpest, roundest, l.Rounding)))
}

// shift moves rock and crests a little sideways, so that none keeps to the lines of
// a coarser grid. Streams and sediment stay where the routed level has them. It
// overwrites south with the new heights.
func (l level) shift(g *ground, east, south *grid) {
	const (
		cells        = 1.1
		amongValleys = 0.4 // the share of the shift that is left out on levels that add valleys
		onSoil       = 0.6
		// Ground moves freely up to gullyFlow, and not at all from streamFlow.
		gullyFlow, streamFlow = 0.2, 0.6
	)
	width, rows := g.height.Rect.Dx(), g.height.Rect.Dy()
	reach, soil := cells*l.maturity()*(1-float32(amongValleys*l.valleyShare())), float32(onSoil*l.soilEdge())
	z, cover, out := g.height.Data, g.cover.Data, south.Data
	eachInner(south, func(from, to int) {
		for i := from; i < to; i++ {
			free := max(fading(cover[i], -0.1, soilCover/2), soil*fading(cover[i], soilCover, buriedCover))
			if free <= 0 || i >= (rows-2)*width-2 {
				out[i] = z[i]
				continue
			}
			if g.flow != nil {
				free *= fading(g.flow.Data[i], gullyFlow, streamFlow)
			}
			by := point{east.Data[i], out[i]}.times(reach * free)
			by = point{exact.Clamp(by.x, -farthestShift, farthestShift), exact.Clamp(by.y, -farthestShift, farthestShift)}
			out[i] = bilinearAt(z, i, width, by)
		}
	})
	g.height = south
}
