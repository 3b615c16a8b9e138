package features

import (
	"cmp"
	"math"
	"slices"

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
	if err := b.settleLevel(&l, outline, keys.Level, met); err != nil {
		return err
	}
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

// settleLevel sets a basin's level and reach. met are the older lakes that its shore touches.
func (b *builder) settleLevel(l *basin, outline []plane.Point, given *float64, met []*pool) error {
	const cells, finest = 48, 4
	cell := max(l.shore.Box().Span()/cells, finest)
	shore := plane.Spaced(plane.Closed(outline), cell)
	ground, hillsides := make([]float64, len(shore)), make([]float64, len(shore))
	err := b.surveyAlong(shore, bankRun, cell, func(i int, s survey) {
		inland := shore[i].Minus(plane.Heading(shore, i).Right().Times(bankRun)) // the ring runs clockwise
		ground[i] = s.surface(shore[i])
		hillsides[i] = (s.surface(inland) - ground[i]) / bankRun
	})
	if err != nil {
		return err
	}
	if given == nil && slices.Min(ground) <= b.sea {
		return b.errorf("level", "is missing, and the lake reaches into the sea; move it inland, or give it a level "+
			"and it gets a dam; for a harbour's basin, use a `pad` with a height below sea_level")
	}
	l.level = float64(float32(*cmp.Or(given, new(b.naturalLevel(l.shore, ground, met)))))
	if l.level <= b.sea {
		return b.errorf("level", "found %g, which is not above sea_level, %g; raise it, or remove the key",
			l.level, b.sea)
	}
	// All ground below sea level is sea.
	if deepest := exact.Lerp(0, l.level-b.sea, 0.9); l.depth > deepest {
		b.notef("%s is only %.2g m deep, since ground below sea_level would be sea; raise its level", b.label, deepest)
		l.depth = deepest
	}
	cut, drop := max(slices.Max(ground)-l.level, 0), max(l.level-slices.Min(ground), 0)+freeboard
	uphill, downhill := max(slices.Max(hillsides), 0), max(-slices.Min(hillsides), 0)
	// A large lake gets more room, so that it lies in a dell and not in a crater. So does a high bank, or it
	// would be a cliff.
	const inradii, longest, runs = 1, 70, 1.5
	room := exact.Clamp(inradii*l.inradius, bankRun, longest)
	l.cut = lakeCut.fitted(cut, uphill, max(room, float64(runs*cut)))
	l.dam = damFace.fitted(drop, downhill, max(room, float64(runs*drop)))
	const margin = 0.3 // the ground farther out may be steeper, by this gradient
	l.reach = 2*crestWidth + max(l.cut.run(cut, uphill+margin), l.dam.run(drop, downhill+margin))
	return nil
}

// naturalLevel returns the level for a lake that was given none. If the lake meets others, it takes the
// highest one's level, so that it drains none. Otherwise it lies low enough for streams to run in, and near
// the lowest ground on its shore. On a slope, a dam takes over some of the cut.
func (b *builder) naturalLevel(shore *plane.Segments, ground []float64, met []*pool) float64 {
	if met != nil {
		return float64(slices.MaxFunc(met, func(a, b *pool) int { return cmp.Compare(a.Level, b.Level) }).Level)
	}
	const dammed = 6 // on gentle ground, a sixth of the shore is dammed
	sorted := slices.Sorted(slices.Values(ground))
	lowest, highest := sorted[0], sorted[len(sorted)-1]
	balanced := exact.Lerp(lowest, highest, damShare)
	level := sorted[len(sorted)/dammed] - freeboard
	level = exact.Clamp(level, min(highest-easyCut, balanced), max(lowest+easyDam, balanced))
	for _, m := range b.near(shore.Box()).streams {
		level = min(level, highestLakeBeside(m, shore))
	}
	return max(math.Floor(100*level)/100, b.sea+freeboard)
}

// highestLakeBeside returns the highest level that a stream allows a lake: its own level where it flows in, or
// else as high as a dam can be in the room between the two.
func highestLakeBeside(m *stream, shore *plane.Segments) float64 {
	const steepestDam = 0.7
	level, box := math.Inf(1), shore.Box().Grown(m.widest+clearanceReach)
	for _, s := range m.stationsIn(box) {
		if !box.Holds(s.Place) {
			continue
		}
		gap := shore.Outside(s.Place, m.widest+clearanceReach) - touchingDistance(s)
		if gap <= 0 {
			return float64(s.Surface)
		}
		if gap < clearanceReach {
			level = min(level, float64(s.Surface)+float64(steepestDam*max(gap-crestWidth, 0)))
		}
	}
	return level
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
					z = min(z, s.z)
				}
				wet := float64(math.Nextafter32(float32(l.level), -math.MaxFloat32))
				*s = sample{z: min(z, wet), flow: s.flow, sediment: 1, lake: float32(l.level)}
				return
			}
			room := clearOfFills
			z := l.side(s.z, gap, crest, vary, b.bankNoise(at, hummocks))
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

// deepening returns the share of the full depth at a distance from the shore.
func (l basin) deepening(distance, vary float64) float64 {
	t := min(distance/float64(l.shelf*(0.8+float64(0.2*vary))), 1)
	return exact.Lerp(float64(t*(2-t)), exact.Smoothstep(0, 1, t), 0.6)
}

// side returns the new height of ground that lies a gap from the water. Two noises vary its slopes.
func (l basin) side(z, gap, crest, broad, fine float64) float64 {
	const (
		beachGradient, beachWidth = 0.2, 4   // the width is a mean, in metres
		broadly, finely           = 0.5, 0.2 // how far the noises change the beach's gradient
		leastBeach                = 0.9      // the share of the beach that is built up where the ground is lower
	)
	gradient, width := varied(varied(beachGradient, broadly, broad), finely, fine), varied(beachWidth, -0.5, broad)
	beach := float64(gradient * min(gap, width))
	run := func(from float64) float64 { return wavy(wavy(gap-from, broad, l.bays()), fine/2, hummocks) }
	behind := run(width)
	limits := band{
		lowest:  l.level + min(float64(leastBeach*beach), freeboard) - l.dam.rise(run(crest)),
		highest: l.level + beach + l.cut.rise(behind),
	}
	return weathered(limits.opened(gap/(l.reach+crest-crestWidth)).fit(z), z, gap-crest)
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
