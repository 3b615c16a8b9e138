package render

import "context"

// thicketCell, in metres, is the cell of the map of what stands on the ground.
const thicketCell = 3

// A scout judges views from the ground. It knows the heights, the water and where trees stand.
type scout struct {
	*world
	water []float32 // nil, or the depth at each of the heights
	// tops are the heights of the props in square cells, above the ground.
	tops      map[uint64]float32
	eyeHeight float32
}

// An outlook is what lies in one direction.
type outlook struct {
	// skyline is a gradient. The rest are the angles that each kind of thing fills, roughly in radians.
	skyline, scenery, water, trees, clutter, foreground, feet float32
}

func (w *world) newScout(s Scene, o Options) *scout {
	k := &scout{world: w, tops: map[uint64]float32{}, eyeHeight: float32(o.Eye)}
	if s.Water != nil {
		k.water = s.Water.Data
	}
	return k
}

// A crown hides the view within this share of its spread and its height, and within widestThicket metres.
const denseSpread, denseHeight, widestThicket = 0.7, 0.85, 24

// learnProps notes the instances between lo and hi that are tall enough to hide a view.
func (k *scout) learnProps(ctx context.Context, s Scene, lo, hi vec) (err error) {
	for i := 0; s.Props != nil && i < len(s.Props.Scatter) && err == nil; i++ {
		scatter := s.Props.Scatter[i]
		if scatter.Tallest < usualEye {
			continue
		}
		spread := denseSpread * habits[scatter.Form].spread
		err = k.sow(ctx, scatter, lo, hi, func(in Instance, at vec) {
			reach := min(spread*in.Size, widestThicket)
			for y := -reach; y < reach; y += thicketCell {
				for x := -reach; x < reach; x += thicketCell {
					cell := thicketOf(at.add(vec{x, y, 0}))
					k.tops[cell] = max(k.tops[cell], denseHeight*in.Size)
				}
			}
		})
	}
	return err
}

func thicketOf(p vec) uint64 {
	return uint64(int32(p.x/thicketCell))<<32 ^ uint64(uint32(int32(p.y/thicketCell)))
}

// groundAt interpolates the surface, since the nearest sample would make steps of a slope.
func (k *scout) groundAt(p vec) float32 {
	if k.heights == nil {
		return k.heightAt(p.x, p.y)
	}
	g := sheet{surface: k.heights}
	columns, rows := g.size()
	x, y := (p.x-k.lo.x)/(k.hi.x-k.lo.x)*float32(columns-1), (k.hi.y-p.y)/(k.hi.y-k.lo.y)*float32(rows-1)
	z := g.interpolate(k.heights.Data, x, y)
	if k.hasSea {
		return max(z, k.sea)
	}
	return z
}

func (k *scout) isWet(p vec) bool {
	const ankleDeep = 0.03 // metres
	return k.hasSea && k.heightAt(p.x, p.y) <= k.sea || k.water != nil && k.water[k.nearest(p.x, p.y)] > ankleDeep
}

const (
	// unusable is the discomfort of a place that no view makes up for.
	unusable = 10
	// A slope is measured over this share of the terrain's span, and is uncomfortable beyond easySlope.
	slopeSpan, easySlope, slopeCost = 1.0 / 500, 0.35, 2
)

// discomfort counts against a place in water, on a steep slope or in a thicket.
func (k *scout) discomfort(p vec) (against float32) {
	step := k.span * slopeSpan
	east, north := k.groundAt(p.add(vec{step, 0, 0}))-k.groundAt(p), k.groundAt(p.add(vec{0, step, 0}))-k.groundAt(p)
	against = slopeCost * positive(vec{east, north, 0}.length()/step-easySlope)
	if k.isWet(p) || k.tops[thicketOf(p)] > k.eyeHeight/2 {
		against += unusable
	}
	return against
}

// Distances along a line of sight are shares of the terrain's span, unless they are in metres.
const (
	firstLook, lookGrowth = 1.0 / 300, 1.07
	// Land counts as scenery between these distances, and as foreground within the third.
	sceneryBegins, sceneryWhole, foregroundEnds = 0.02, 0.35, 0.06
	// What stands above the eye is clutter, wholly within the first distance, and not at all beyond the second.
	clutterWhole, clutterEnds = 0.01, 0.05
	// Trees are best seen between these metres: whole, and near enough to be told apart.
	treesFrom, treesTo = 30, 80
	// Ground within this many metres shows its materials and its grass.
	feetReach = 20
)

// lookOut follows a line of sight over the terrain, for at most the given distance.
func (k *scout) lookOut(from, toward vec, distance float32) outlook {
	const lowest = -0.24 // the gradient of a picture's lower edge
	eye, out := k.groundAt(from)+k.eyeHeight, outlook{skyline: lowest}
	for t := min(k.span*firstLook, thicketCell); t < distance; t *= lookGrowth {
		p := from.add(toward.scale(t))
		if k.inset(p) < 0 {
			break
		}
		ground, top := (k.groundAt(p)-eye)/t, k.tops[thicketOf(p)]/t
		shown := positive(ground + top - out.skyline)
		out.scenery += shown * smoothstep(sceneryBegins*k.span, sceneryWhole*k.span, t)
		if k.isWet(p) {
			out.water += positive(ground-out.skyline) * smoothstep(lowest, lowest/2, ground)
		} else if t < foregroundEnds*k.span {
			out.foreground += positive(ground - out.skyline)
		}
		if t < feetReach && !k.isWet(p) {
			out.feet += positive(ground - out.skyline)
		}
		if top > 0 {
			out.trees += shown * smoothstep(treesFrom/2, treesFrom, t) * smoothstep(2*treesTo, treesTo, t)
		}
		if ground+top > 0 {
			out.clutter += shown * smoothstep(clutterEnds*k.span, clutterWhole*k.span, t)
		}
		out.skyline += shown
	}
	return out
}
