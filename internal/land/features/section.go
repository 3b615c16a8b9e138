package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
)

// The banks of a river: the side of its valley, and the outer face of a levee where the ground is lower.
var (
	valleySide = flare{gradient: 0.4, steepening: 0.03}
	leveeSide  = flare{gradient: 0.3, steepening: 0.06}
)

// axisReach is the share of a valley's reach over which its ground sinks. The rest leaves room for meanders.
const axisReach = 0.85

// deepestPool is the most that a river's bed lies under its surface, in depths.
const deepestPool = 1.1

// A section is a place in a valley's cross-section. The channel itself has the shape that natural rivers have.
type section struct {
	hydro.Section
	flank
	// level is the height of the water, and plain the width of the flood plain. cut is the valley's.
	level, cut, plain float64
	// isPastEnd says that the place lies beyond an end at which the water goes on.
	isPastEnd bool
	// upstream is how far the place lies behind the start, if the water comes from there.
	upstream float64
	// isHeldUp and isRecut are the valley's.
	isHeldUp, isRecut bool
	// banks is the height of the banks above the level.
	banks float64
	// axisShare is like the flank's share, but is measured from the valley's axis.
	axisShare float64
	// broad and fine are noises from −1 to 1, with the wavelengths spurs and bars.
	broad, fine, spurs, bars float64
	cell                     float64
}

func (b *builder) sectionAt(v *valley, f flank, at plane.Point, cell float64) section {
	const spurWidths, leastSpur, barWidths, leastBar = 9, 30, 2, 6 // the least are metres
	x := section{
		Section: hydro.Section{Width: f.Of(v.widths), Depth: f.Of(v.depths)}, flank: f, cell: cell,
		isHeldUp: v.isHeldUp, isRecut: v.isRecut, upstream: v.behindStart(f.Foot, at),
		level: f.values[0], cut: f.values[1], plain: f.values[2],
		spurs: float64(spurWidths*v.widest) + leastSpur, bars: float64(barWidths*v.widest) + leastBar,
	}
	x.banks = v.banksAbove(x.Depth)
	if x.gap >= 0 {
		x.broad, x.fine = float64(v.ragged*b.bankNoise(at, x.spurs)), float64(v.ragged*b.bankNoise(at, x.bars))
		x.Noise = x.fine
	}
	return x
}

// surroundings are what a channel has to respect within a small box.
type surroundings struct {
	kept              featureSet
	sea               float64
	all, water, built clearance
	// spared is all but the pads that the river runs through, or nil if there are none of those.
	spared *clearance
}

// carve shapes a sample in or beside a river.
func (x *section) carve(s *sample, at plane.Point, around *surroundings) {
	if x.gap < 0 {
		// The clearance counts the banks of older water too.
		clearBy := around.all.distance(at)
		x.flood(s, x.lowestBed(at, around), clearBy <= 0 || s.z < around.sea, clearBy < -diagonal*x.cell)
		return
	}
	z := x.spare(s.z, x.side(s.z))
	if z > s.z && (s.z < around.sea || x.isPastEnd) {
		return // no bank is built out into the sea, or across the water beyond
	}
	x.silt(s)
	if s.river > 0 && around.all.share(at, 0) > 0 {
		s.river = 0 // dries what is left of the stream's old channel
	}
	if x.gap < x.crest() {
		// The bank runs on to the very edge of older water, or a gap or a blade would be left between the two.
		if toWater := around.water.distance(at); toWater > -diagonal*x.cell && (z > s.z || toWater <= 0) {
			least, _ := around.kept.shoreAt(at, x.cell)
			s.setHeight(around.built.limit(s.z, max(z, min(least, s.z)), at, 0))
			return
		}
	}
	limited := around.all.limit(s.z, z, at, x.gap-x.crest())
	if around.spared != nil { // a pad in the way gets a bank, and not a wall
		const padBank = 1.2 // a gradient
		limited = around.spared.limit(limited, min(limited, max(z, x.level+float64(padBank*x.gap))), at, x.gap)
	}
	s.setHeight(limited)
}

// spare returns the height that ground at z gets when the valley's side wants it at other. It takes back the
// cuts that the river has no need of.
func (x *section) spare(z, other float64) float64 {
	cut := z - other
	if cut <= 0 {
		return other
	}
	if x.isRecut {
		// The old valley sinks with its stream, but keeps its bluffs. One bank may take the whole of the mean cut.
		const banks, slack, near = 2, 2, 8 // near the water, a bank has this slack; both are metres
		most := float64(banks*x.cut*exact.Smoothstep(1, 0, x.share)) + float64(slack*exact.Smoothstep(near, 0, x.gap))
		cut = softMin(cut, most, min(most, slack))
	}
	// The water behind the start may stand as much higher as a cascade climbs, and needs its banks.
	return z - max(cut-float64(steepestCascade*x.upstream), 0)
}

// carveDry shapes a sample in or beside a wash, whose level is its floor. A wash leaves other water its
// banks, and raises the ground only where its floor is held up across a dip.
func (x *section) carveDry(s *sample, at plane.Point, around *surroundings) {
	const dish = 0.15 // how far the edges of the floor lie above its middle, in depths
	floor := x.level
	x.level += float64(dish * x.Depth)
	var z float64
	if x.gap < 0 {
		share := x.Distance / drawnHalfWidth(x.Width, x.cell)
		z = exact.Lerp(floor, x.level, float64(share*share))
		s.sediment, s.bank = 1, 0
	} else {
		z = around.all.limit(s.z, x.side(s.z), at, x.gap)
	}
	if around.water.distance(at) < clearanceReach {
		bank, isWet := around.kept.shoreAt(at, x.cell)
		if isWet {
			return
		}
		z = max(z, bank)
	}
	if z < s.z {
		s.setHeight(z)
		s.river = 0
	} else if x.isHeldUp {
		fill := max(min(z, x.level-leveeSide.rise(x.gap)), s.z)
		s.setHeight(around.all.limit(s.z, fill, at, x.gap))
	}
}

// lowestBed returns how deep the river may dig at a place. In a placed lake it stays above the sea.
func (x *section) lowestBed(at plane.Point, around *surroundings) float64 {
	lowest := lowestLakeBed(x.level, around.sea)
	isInLake := func(m *pool) bool { return m.Placed && m.isWithin(at, 0) }
	if x.level-float64(deepestPool*x.Depth) < lowest && slices.ContainsFunc(around.kept.pools, isInLake) {
		return lowest
	}
	return math.Inf(-1)
}

// flood shapes a sample under the water. Beside older water the ground is only lowered, and in older water
// the surface stays as it was.
func (x *section) flood(s *sample, lowest float64, atOlder, inOlder bool) {
	// A river narrower than the cells is drawn wider than it is, and shallower to make up for that.
	half, level := drawnHalfWidth(x.Width, x.cell), x.level
	z := max(level-float64(math.Sqrt(x.Width/(2*half))*x.Bed(x.Distance/half)), lowest)
	if atOlder {
		z = min(z, s.z)
	}
	if inOlder && s.river > 0 {
		level = s.z + float64(s.river)
	}
	if z != s.z {
		s.setHeight(z)
	}
	s.river = float32(level - z)
	s.flow, s.sediment, s.bank = max(s.flow, flowOf(x.Width)), 1, 0
}

// crest returns the distance from the water up to which the bank is never below the surface.
func (x *section) crest() float64 { return max(float64(diagonal*x.cell), bankHeight(x.Depth)) + 1 }

// side returns the new height of ground beside the water.
func (x *section) side(z float64) float64 {
	const (
		plainGradient = 0.02
		// The flood plain lies this many bank heights above the water, and a levee this many.
		plainHeight, leveeHeight = 2.2, 0.8
	)
	z -= x.sinking(z)
	banks, crest := x.banks, x.crest()
	beyondPlain := x.gap - crest - varied(x.plain, 1, x.broad)
	run := wavy(wavy(beyondPlain, x.broad, x.spurs), x.fine/2, x.bars)
	limits := band{
		lowest:  x.level + x.Bank(x.gap, float64(leveeHeight*banks)) - leveeSide.rise(x.gap-crest),
		highest: x.level + float64(plainHeight*banks) + float64(plainGradient*x.gap) + valleySide.rise(run),
	}.opened(x.share)
	z = weathered(limits.fit(z), z, min(beyondPlain, x.gap-crest))
	return max(x.bank(z), min(z, limits.lowest))
}

// bank returns the height of ground once the river has cut its bank into it.
func (x *section) bank(z float64) float64 {
	bench := x.Reach(0)
	if x.gap >= bench {
		return z
	}
	// There is no room for a bar at the foot of a hillside.
	const low, high = 3, 10 // bank heights
	shape, above := x.Section, z-x.level
	shape.Outside = exact.Lerp(x.Outside, 1, exact.Smoothstep(low, high, above/x.banks))
	fade := exact.Smoothstep(bench, bench/3, x.gap) * exact.Smoothstep(1, 0.5, x.share)
	return exact.Lerp(z, x.level+shape.Bank(x.gap, above), float64(fade))
}

// sinking returns how far the ground is lowered as a whole: by about the cut, but never down to the water.
// Lowered ground keeps its gullies and spurs, which a plain cut would shave off.
func (x *section) sinking(z float64) float64 {
	const share = 0.85
	above := max(z-x.level-x.banks, 0)
	lesser := above * x.cut / max(exact.Hypot(above, x.cut)/math.Sqrt2, x.cut, 1e-9)
	// out is how far up the valley's side the place lies. Away from the water, that is measured from the axis.
	const near = 0.25 // a share of the reach
	out := exact.Lerp(x.share, x.axisShare, exact.Smoothstep(0, near, x.share))
	return float64(share * exact.Smoothstep(1, 0, out) * exact.Smoothstep(1, axisReach, x.share) * lesser)
}

// silt spreads the river's damp and its sediment over the flood plain.
func (x *section) silt(s *sample) {
	near := float32(exact.Smoothstep(x.plain+x.Width, 0, x.gap) * exact.Smoothstep(1, 0.5, x.share))
	s.flow, s.sediment = max(s.flow, near*near*flowOf(x.Width)), max(s.sediment, near)
}

// flowOf returns the Flow channel's value for a river. Flow and width both grow with the catchment.
func flowOf(width float64) float32 {
	const halfFlow = 2 // the width, in metres, at which the flow is 0.5
	return float32(width / (width + halfFlow))
}
