package geomorph

import "github.com/terrain/terrain/internal/base/exact"

const (
	// meanLump is about the mean absolute value of the grain noise.
	meanLump = 0.33
	// streakReach is how many cells away a streak reads the grain.
	streakReach = 6
)

// A roughness is what one level adds, in metres.
type roughness struct {
	crags, ledges, soil float32
	// onPlains is the share of the soil's that sediment has.
	onPlains float32
	// rockEdge and soilEdge sharpen a crest by this share of its curvature across.
	// even smooths it by this share of its curvature along.
	rockEdge, soilEdge, even float32
}

func (l level) roughness() roughness {
	const (
		crags, ledges, soil = 0.75, 2.5, 0.18 // in cells, at most
		// Rock is roughest on cells the size of a buttress, and soil on cells the size of a slump, in metres.
		// On finer cells, roughness falls by these exponents.
		buttressCell, slumpCell = 20, 30
		rockFades, soilFades    = 0.15, 0.7
		tussocks                = 0.3 // the share that soil keeps on the finest cells
		lumpsPerValley          = 10  // the fewest
		amongValleys            = 0.8 // the share of rock's roughness that is left out on levels that add valleys
		stony                   = 1.4 // the factor on hummocks in soil that does not creep, on cells of a few metres
		edge, even              = 0.4, 0.35
		// A plain has tussocks as a slope does, but few hummocks.
		plainTussocks, plainHummocks = 0.9, 0.4
	)
	size := float32(l.cell * l.maturity())
	rock := size * min(pow(l.cell/buttressCell, rockFades), 1) * (1 - float32(amongValleys*l.valleyShare()))
	r := roughness{crags: rock * crags * float32(l.Crags), ledges: rock * ledges * float32(l.Strata)}
	r.soil = size * soil * exact.Clamp(pow(l.cell/slumpCell, soilFades), tussocks, 1)
	r.soil *= min(l.spacing()/lumpsPerValley/l.cell, 1)
	r.soil *= exact.Lerp(1, float32(stony*max(float32(1-l.Rounding), 0.25)), exact.Smoothstep(1, 6, l.cell))
	r.onPlains = exact.Lerp(plainTussocks, plainHummocks, exact.Smoothstep(2, 12, l.cell))
	r.rockEdge, r.even = edge*l.maturity(), even*l.maturity()
	r.soilEdge = r.rockEdge * l.soilEdge()
	return r
}

// A surfaceSample holds the noise and the slope at one sample.
type surfaceSample struct {
	// lump is fine grain, streak the same drawn out down the slope, and patch broad grain.
	lump, streak, patch float32
	slope, rugged       float32
}

// roughen redraws the edge of the bare rock, and breaks up what lies within it. It
// overwrites patches with the new heights.
func (l level) roughen(g *ground, lumps, patches *grid) {
	const (
		cellsPerLedge = 2.5
		sharpest      = 0.6 // the most convexity that is added to, in cells
		brink         = 2   // a gradient; a cliff this steep is not sharpened
		raggedEdge    = 0.4 // the weight of streaks in the outline of bare rock
	)
	adds, joints, bedSeed := l.roughness(), l.joints(lumps.Rect), l.seed(bedStream, l.index)
	z, cover, width, perCell, sea := g.height.Data, g.cover.Data, lumps.Rect.Dx(), 1/l.cell, l.sea()
	eachInner(lumps, func(from, to int) {
		for i := from; i < to; i++ {
			at := surfaceSample{lump: lumps.Data[i], patch: patches.Data[i], slope: float32(gradient(z, i, width) * perCell), rugged: 1}
			at.streak = streaked(lumps.Data, z, i, width, at.slope)
			if g.rugged != nil {
				at.rugged = g.rugged.Data[i]
			}
			change := float32(adds.soil * at.hummock(cover[i], adds.onPlains))
			if cover[i] >= soilCover && adds.soilEdge == 0 {
				patches.Data[i] = z[i] + change
				continue
			}
			across, along := curvatures(z, i, width)
			cover[i] = thinned(cover[i], at.slope, across*perCell, at.patch+float32(raggedEdge*at.streak))
			rock := rockShare(cover[i])
			// Enlarging rounds a crest off and leaves it toothed.
			convex := exact.Clamp(-across, 0, sharpest*l.cell) * exact.Clamp(brink-at.slope, 0, 1)
			change += float32(convex*exact.Lerp(adds.soilEdge, adds.rockEdge, rock)) + float32(adds.even*along)
			if rock > 0 && z[i] >= sea {
				change += float32(rock * adds.crags * at.crag(cover[i], convex*perCell, joints.Data[i]))
				if g.datum != nil {
					bed := float32((z[i] - g.datum.Data[i]) * perCell / cellsPerLedge)
					change += float32(rock * adds.ledges * min(at.slope, 1) * exact.Beds(bedSeed, bed))
				}
			}
			patches.Data[i] = z[i] + change
		}
	})
	g.height = patches
}

// rockShare rises from 0 to 1 across the sharp edge at which the cover gives out.
func rockShare(cover float32) float32 { return exact.Clamp(0.35-float32(8*cover), 0, 1) }

// streaked returns the grain at sample i, smeared along the fall line. Steeper slopes smear it more.
func streaked(grain, z []float32, i, width int, slope float32) float32 {
	const (
		gentle, steep = 0.3, 0.65
		near, far     = 2.1, 4.6 // cells
		farWeight     = 0.8
	)
	if rim := streakReach * (width + 1); slope <= gentle || i < rim || i >= len(z)-rim {
		return grain[i]
	}
	uphill := point{z[i+2] - z[i-2], z[i+2*width] - z[i-2*width]}
	uphill = uphill.times(1 / (uphill.length() + 1e-20))
	sum := bothWays(grain, i, width, uphill.times(near)) + float32(farWeight*bothWays(grain, i, width, uphill.times(far)))
	// Halving the sum keeps the variance of the grain.
	return exact.Lerp(grain[i], float32(0.5*(grain[i]+sum)), exact.Smoothstep(gentle, steep, slope))
}

// bothWays interpolates z at an offset from sample i and at the opposite offset, and returns
// the sum. The offset must be shorter than streakReach.
func bothWays(z []float32, i, width int, offset point) float32 {
	x, y := offset.x+streakReach, offset.y+streakReach
	column, row := int(x), int(y)
	u, v, by := x-float32(column), y-float32(row), (row-streakReach)*width+column-streakReach
	pair := func(step int) float32 { return z[i+by+step] + z[i-by-step] }
	return exact.Bilinear(pair(0), pair(1), pair(width), pair(width+1), u, v)
}

// hummock returns the bumps of loose ground. Scree is smoother than soil and all streaks, and sediment is flatter.
func (s *surfaceSample) hummock(cover, onPlains float32) float32 {
	const (
		streaky, onScree   = 0.7, 0.5
		fullSlope, onFlats = 0.6, 0.45
		patchy             = 1.25
	)
	scree := 1 - fading(cover, soilCover, screeCover)
	share := exact.Lerp(onPlains, exact.Lerp(1, onScree, scree), fading(cover, screeCover, buriedCover))
	shape := exact.Lerp(s.lump, s.streak, max(streaky, scree)) * share
	// A few lumps are large and most are small, as in real ground.
	size := (0.5 + float32(0.8*exact.Abs(s.lump))) * (1 + float32(patchy*s.patch)) * s.rugged
	return shape * size * exact.Lerp(onFlats, 1, min(s.slope*(1/fullSlope), 1))
}

// crag returns the shape of bare rock: ribs and chutes on a wall or a crest, and knobs and low steps elsewhere.
func (s *surfaceSample) crag(cover, convex, joint float32) float32 {
	const (
		slab, wall              = 0.6, 1.05 // gradients
		serrated                = 3         // frost breaks a crest as it does a wall
		ribs, knobs, jointDepth = 2.4, 0.42, 1.45
		blocky                  = 0.25      // the part of unstreaked grain in a rib
		stepFace, stepHeight    = 4.2, 0.67 // relative to a knob
		sound, shattered        = 0.35, 1.15
		mostRugged              = 1.3
	)
	ribbed := meanLump - exact.Abs(s.streak) + float32(s.streak/2) + float32(blocky*s.lump)
	knobbed := exact.Abs(s.lump) - meanLump + exact.Clamp(float32(stepFace*(s.lump+s.patch)), -stepHeight, stepHeight)
	steep := exact.Smoothstep(slab, wall, s.slope+float32(serrated*convex))
	shape := exact.Lerp(float32(knobs*knobbed), float32(ribs*ribbed), steep) - float32(jointDepth*joint)
	return shape * exact.Lerp(sound, shattered, -cover) * min(s.rugged, mostRugged) * (1 + s.patch)
}

// thinned returns a cover with this level's detail. Rock shows on ribs and in steep
// places, and debris gathers between them. Deep soil stays whole.
func thinned(cover, slope, concave, noise float32) float32 {
	const byNoise, byShape, bySlope = 0.19, 0.5, 0.3
	if cover >= soilCover {
		return cover
	}
	change := float32(byNoise*noise) + float32(byShape*concave) - float32(bySlope*(exact.Clamp(slope, 0.4, 1.1)-0.75))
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
