package geomorph

import (
	"context"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/noise"
)

const (
	// farthestShift is the most that weather moves ground sideways, in cells.
	farthestShift = 1
	// meanLump is about the mean size of grain, whatever its sign.
	meanLump = 0.33
)

// weatherHalo is how far in from a window's edge weather's result is spoilt.
func (l level) weatherHalo() int {
	halo := farthestShift + 3 + l.showers()*l.showerHalo()
	if l.hasSlumps() {
		halo += slumpRun + 3
	}
	return halo
}

// weather works into g, which has just been enlarged, the forms of this level's
// scale. Rock breaks into crags and ledges, soil and scree stay smooth, and only
// as far down as the smallest valleys does runoff cut everywhere. It gives g a new
// grid of heights.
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
	if l.hasSlumps() {
		if err := l.slump(ctx, g); err != nil {
			return err
		}
	}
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
	const sharpest, roundest = 14, 2 // cells to a valley, at which crests show in full
	return exact.Smoothstep(0.2, 1, l.cell/l.spacing()*float32(exact.Lerp(sharpest, roundest, l.Rounding)))
}

// shift moves rock and crests a little sideways, so that none keeps to the lines of
// a coarser grid. Streams and sediment stay where the routed level has them. It
// overwrites south with the new heights.
func (l level) shift(g *ground, east, south *grid) {
	const cells, onSoil = 1.1, 0.6
	width, rows := g.height.Rect.Dx(), g.height.Rect.Dy()
	reach, soil := cells*l.maturity()*(1-float32(0.4*l.valleyShare())), float32(onSoil*l.soilEdge())
	z, cover, out := g.height.Data, g.cover.Data, south.Data
	eachInner(south, func(from, to int) {
		for i := from; i < to; i++ {
			free := max(min(0.6-float32(4*cover[i]), 1), soil*min(2-float32(3*cover[i]), 1))
			if free <= 0 || i >= (rows-2)*width-2 {
				out[i] = z[i]
				continue
			}
			if g.flow != nil {
				free *= exact.Clamp(1.5-float32(2.5*g.flow.Data[i]), 0, 1)
			}
			by := point{east.Data[i], out[i]}.times(reach * free)
			by = point{exact.Clamp(by.x, -farthestShift, farthestShift), exact.Clamp(by.y, -farthestShift, farthestShift)}
			out[i] = bilinearAt(z, i, width, by)
		}
	})
	g.height = south
}

// A roughness is what one level adds, in metres.
type roughness struct {
	crags, ledges, soil float32
	// rockEdge and soilEdge are the share of a crest's convexity that is added to it,
	// and even the share of its teeth that is taken off.
	rockEdge, soilEdge, even float32
}

func (l level) roughness() roughness {
	const (
		crags, ledges, soil = 0.75, 2.5, 0.22 // in cells, at most
		// Rock is roughest at the length of its buttresses, and soil at that of its slumps.
		buttressCell, slumpCell = 20, 30
		edge, even              = 0.4, 0.35
	)
	size := float32(l.cell * l.maturity())
	rock := size * min(pow(l.cell/buttressCell, 0.15), 1) * (1 - float32(0.8*l.valleyShare()))
	r := roughness{crags: rock * crags * float32(l.Crags), ledges: rock * ledges * float32(l.Strata)}
	r.soil = size * soil * exact.Clamp(pow(l.cell/slumpCell, 0.7), 0.3, 1) * min(l.spacing()/8/l.cell, 1)
	r.rockEdge, r.even = edge*l.maturity(), even*l.maturity()
	r.soilEdge = r.rockEdge * l.soilEdge()
	return r
}

// roughen redraws the edge of the bare rock, and breaks up what lies within it. It
// overwrites lumps with the new heights.
func (l level) roughen(g *ground, lumps, patches *grid) {
	const (
		cellsPerLedge, jointDepth = 2.5, 2.4
		serrated                  = 3.5 // frost breaks a crest more than a face
	)
	adds, joints, bedSeed := l.roughness(), l.joints(lumps.Rect), l.seed(bedStream, l.index)
	z, cover, width, perCell, sea := g.height.Data, g.cover.Data, lumps.Rect.Dx(), 1/l.cell, l.sea()
	eachInner(lumps, func(from, to int) {
		for i := from; i < to; i++ {
			lump, patch, slope := lumps.Data[i], patches.Data[i], float32(gradient(z, i, width)*perCell)
			change := float32(adds.soil * lump * (0.35 + float32(0.75*min(slope, 0.6))) * (1 + float32(1.25*patch)))
			if cover[i] >= soilCover && adds.soilEdge == 0 {
				lumps.Data[i] = z[i] + change
				continue
			}
			across, along := curvatures(z, i, width)
			cover[i] = thinned(cover[i], slope, across*perCell, patch+float32(0.4*lump))
			rock := exact.Clamp(0.35-float32(8*cover[i]), 0, 1)
			// Enlarging rounds a crest off and leaves it toothed. The brink of a cliff is edge enough.
			convex := min(max(-across, 0), 0.6*l.cell) * exact.Clamp(2-slope, 0, 1)
			change += float32(convex*exact.Lerp(adds.soilEdge, adds.rockEdge, rock)) + float32(adds.even*along)
			if rock > 0 && z[i] >= sea {
				shape := meanLump - abs(lump) + float32(lump/2) - float32(jointDepth*joints.Data[i])
				exposed := exact.Clamp(slope, 0.55, 1.2) + float32(serrated*convex*perCell)
				change += float32(rock * adds.crags * exposed * shape)
				if g.datum != nil {
					bed := float32((z[i] - g.datum.Data[i]) * perCell / cellsPerLedge)
					change += float32(rock * adds.ledges * min(slope, 1) * exact.Beds(bedSeed, bed))
				}
			}
			lumps.Data[i] = z[i] + change
		}
	})
	g.height = lumps
}

// thinned returns a cover with this level's detail. Rock shows on ribs and in steep
// places, and debris gathers between them. Deep soil stays whole.
func thinned(cover, slope, concave, chance float32) float32 {
	const byChance, byShape, bySlope = 0.19, 0.5, 0.3
	if cover >= soilCover {
		return cover
	}
	change := float32(byChance*chance) + float32(byShape*concave) - float32(bySlope*(exact.Clamp(slope, 0.4, 1.1)-0.75))
	return exact.Clamp(cover+float32(change*min(4*(soilCover-cover), 1)), -1, soilCover)
}

// curvatures returns the second differences at z[i] across and along the ridge or
// the valley that it lies on. Each is negative where the ground is convex.
func curvatures(z []float32, i, width int) (across, along float32) {
	c, above, below := z[i], z[i-width-1:i-width+2], z[i+width-1:i+width+2]
	xx, yy := (z[i-1]-c)+(z[i+1]-c), (above[1]-c)+(below[1]-c)
	xy := float32(((above[0] - above[2]) + (below[2] - below[0])) / 2)
	sum := xx + yy
	spread := float32(exact.Hypot(xx-yy, xy) * float32(sign(sum)))
	return float32((sum + spread) / 2), float32((sum - spread) / 2)
}
