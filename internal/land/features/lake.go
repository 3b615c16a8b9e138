package features

import (
	"cmp"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/presets"
)

// The shore of a lake, in metres.
const (
	crestWidth = 4   // the strip around the water that is never below it
	freeboard  = 0.6 // the least height of a dam above the water
	// A cut and a dam of these heights still look like a natural shore. On a slope, a lake gives up some of
	// its outline to stay within them.
	easyCut, easyDam = 7.0, 4.0
	// damShare is the part of the slope across a lake that the dam makes up. The rest is cut.
	damShare = easyDam / (easyCut + easyDam)
)

// bankRun is the distance, in metres, within which a small lake's banks steepen to meet the ground.
const bankRun = 24

// The gentlest banks of a lake: the cut behind its beach, and the outer face of its dam.
var (
	lakeCut = flare{gradient: 0.15, steepening: 0.005}
	damFace = flare{gradient: 0.2, steepening: 0.008}
)

// A basin is the ground of a lake.
type basin struct {
	shore        *plane.Segments
	level, depth float64
	// shelf is the distance from the shore at which the lake is deepest. reach is how far its banks may run.
	shelf, reach float64
	inradius     float64
	cut, dam     flare
	// blurred is the distance from the shore, blurred over blur metres.
	blurred distanceField
	blur    float64
}

func (b *builder) lake(keys *presets.Lake) error {
	outline, err := b.course(func() ([]plane.Point, error) { return b.shoreline(keys) })
	if err != nil {
		return err
	}
	b.noteShrunk(outline, keys)
	const widestShelf = 9 // depths
	l := basin{shore: plane.Rings(outline), depth: keys.Depth, inradius: distanceFieldOf(outline).inradius()}
	l.shelf = min(0.9*l.inradius, widestShelf*keys.Depth)
	met := filter(b.near(l.shore.Box()).pools, func(m *pool) bool { return m.shore.Meets(l.shore, crestWidth) })
	if err := b.settleLevel(&l, outline, keys, met); err != nil {
		return err
	}
	l.blurDistances()
	box := l.shore.Box().Grown(l.reach)
	b.noteCovered(box, func(at plane.Point) bool { return l.shore.Outside(at, 1) < 0 })
	for _, m := range met {
		if float64(m.Level) > l.level {
			b.notef("%s lies below the lake that it meets, at %.2f m, and drains it; "+
				"raise its level, or remove that key", b.label, m.Level)
			b.drainLake(m)
		}
	}
	b.includeHeights(l.level-l.depth, l.level)
	const longestDryBed = 200 // metres
	err = b.capture(body{
		basin: func(kept featureSet) edit { return b.basin(l, kept.near(box)) }, nearest: l.nearest,
		spillway: l.spillway, captureReach: 2 * crestWidth, longestDryBed: longestDryBed,
	}, b.near(box).streams, func() {
		origin := hydro.Origin{Placed: true, Name: keys.Name}
		b.pools = append(b.pools, newPool(hydro.Lake{Origin: origin, Level: float32(l.level), Outline: outline}))
	})
	return cmp.Or(err, b.retraceLakes(met))
}

// noteShrunk gives a note if a lake's shore holds much less than its drawn outline.
func (b *builder) noteShrunk(shore []plane.Point, keys *presets.Lake) {
	const least = 0.3
	if share := plane.Area(shore) / plane.Area(outlineOf(keys.Site)); share < least {
		b.notef("%s has room for only %.0f%% of its area; move it to flatter ground, away from pads and lakes, "+
			"or set its roughness to 0", b.label, 100*share)
	}
}

func (l basin) nearest(at plane.Point) (hydro.Station, float64) {
	foot := l.shore.NearestFoot(at)
	onShore := l.shore.Place(foot)
	inside := onShore.Plus(onShore.Minus(at).Unit().Times(min(crestWidth, l.shelf/2)))
	return hydro.Station{Place: inside, Surface: float32(l.level)}, l.shore.Outside(at, foot.Distance+1)
}

// basin returns the edit of a lake, whose shore keeps clear of a feature set.
func (b *builder) basin(l basin, kept featureSet) edit {
	// No shore is built across a lake of the same level, and a lower one is dammed.
	fills := kept
	fills.pools = filter(kept.pools, func(m *pool) bool { return float64(m.Level) >= l.level })
	return edit{l.shore.Box().Grown(l.reach), func(box plane.Box, cell float64) brush {
		crest := max(crestWidth, float64(diagonal*cell))
		edge := l.shore.Edge(box, max(l.reach+crest, l.shelf))
		clearOfCuts, clearOfFills := kept.clearance(box, cell), fills.clearance(box, cell)
		return func(s *sample, at plane.Point) {
			gap := edge.Outside(at)
			if gap >= l.reach+crest-crestWidth {
				return
			}
			vary := b.bankNoise(at, l.bays())
			if gap < 0 {
				z := l.level - float64(l.depth*l.deepening(-gap, vary))
				if clearOfFills.share(at, 0) == 0 {
					z = min(z, max(s.z, lowestLakeBed(l.level, b.sea)))
				}
				wet := float64(math.Nextafter32(float32(l.level), -math.MaxFloat32))
				*s = sample{z: min(z, wet), flow: s.flow, sediment: 1, lake: float32(l.level)}
				return
			}
			room := clearOfFills
			z := l.side(s.z, gap, l.roundedGap(at, gap, crest), crest, vary, b.bankNoise(at, hummocks))
			if z < s.z {
				room = clearOfCuts
			}
			s.setHeight(room.limit(s.z, z, at, gap-crest))
			if gap < crest && s.z >= l.level {
				s.lake = float32(l.level)
			}
		}
	}}
}

// lowestLakeBed returns how low the bed of a placed lake may lie, since all ground below sea level is sea.
func lowestLakeBed(level, sea float64) float64 {
	const spared = 0.1 // the share of the lake's height above the sea
	return exact.Lerp(sea, level, spared)
}

// blurDistances prepares the basin for roundedGap.
func (l *basin) blurDistances() {
	const blurShare, blurMargin = 0.12, 3 // of the reach, and blur radii
	l.blur = float64(blurShare * l.reach)
	l.blurred = distanceFieldAround(l.shore, l.reach+float64(blurMargin*l.blur))
	l.blurred.Height.Blur(l.blur)
}

// roundedGap returns a gap that is true up to the crest, and blurred behind it. The true gap has a ridge behind
// each headland, where two stretches of shore are equally near, and that ridge would crease the banks.
func (l basin) roundedGap(at plane.Point, gap, crest float64) float64 {
	return exact.Lerp(gap, max(l.blurred.at(at), crest), exact.Smoothstep(crest, crest+l.blur, gap))
}

// deepening returns the share of the full depth at a distance from the shore.
func (l basin) deepening(distance, vary float64) float64 {
	t := min(distance/float64(l.shelf*(0.8+float64(0.2*vary))), 1)
	return exact.Lerp(float64(t*(2-t)), exact.Smoothstep(0, 1, t), 0.6)
}

// side returns the new height of ground that lies a gap from the water. Its slopes follow the rounded gap,
// and two noises vary them.
func (l basin) side(z, gap, rounded, crest, broad, fine float64) float64 {
	const (
		beachGradient, beachWidth = 0.2, 4   // the width is a mean, in metres
		broadly, finely           = 0.5, 0.2 // how far the noises change the beach's gradient
		leastBeach                = 0.9      // the share of the beach that is built up where the ground is lower
	)
	gradient, width := varied(varied(beachGradient, broadly, broad), finely, fine), varied(beachWidth, -0.5, broad)
	beach := float64(gradient * min(gap, width))
	run := func(from float64) float64 { return wavy(wavy(rounded-from, broad, l.bays()), fine/2, hummocks) }
	behind := run(width)
	limits := band{
		lowest:  l.level + min(float64(leastBeach*beach), freeboard) - l.dam.rise(run(crest)),
		highest: l.level + beach + l.cut.rise(behind),
	}
	bank := weathered(limits.opened(gap/(l.reach+crest-crestWidth)).fit(z), z, rounded-crest)
	// A bank that has not met the ground by halfway curves into it, or it would end in a cliff.
	const halfway = 0.5
	return exact.Lerp(bank, z, exact.Smoothstep(halfway, 1, (rounded-crest)/(l.reach-crestWidth)))
}

// hummocks is the wavelength, in metres, of the fine noise on a shore.
const hummocks = 13

// bays returns the wavelength of the broad noise on the shore.
func (l basin) bays() float64 {
	const least = 30 // metres
	return l.shelf + least
}

// spillway returns the level of a stream that has left the lake, and lies a gap from its water.
func (l basin) spillway(gap float64) float64 { return l.level - l.dam.rise(gap-crestWidth) }
