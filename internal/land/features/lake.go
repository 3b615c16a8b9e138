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

// The shore of a lake.
const (
	hummocks        = 13   // metres from one hummock to the next
	crestWidth      = 4    // metres of shore that are never below the water
	freeboard       = 0.6  // the least height of a dam above the water, in metres
	beachGradient   = 0.2  // the gradient at the water's edge
	lakeCutGradient = 0.42 // the gradient of a cut behind the beach
	dam             = 0.3  // the gradient of a dam's outer face
)

// A basin is the ground of a lake.
type basin struct {
	shore        *plane.Segments
	level, depth float64
	// shelf is the distance from the shore at which the lake is deepest. reach is how far its banks may run.
	shelf, reach float64
}

func (b *builder) lake(keys *presets.Lake) error {
	outline, err := b.course(func() ([]plane.Point, error) { return b.shoreline(outlineOf(keys.Site), keys.Roughness) })
	if err != nil {
		return err
	}
	inradius := distanceFieldOf(outlineOf(keys.Site)).inradius()
	const widestShelf = 9 // depths
	l := basin{shore: plane.Rings(outline), depth: keys.Depth, shelf: min(0.9*inradius, widestShelf*keys.Depth)}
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
		isLake: true, captureReach: 2 * crestWidth, longestDryBed: longestDryBed,
	}, b.near(box).streams, func() {
		origin := hydro.Origin{Placed: true, Name: keys.Name}
		b.pools = append(b.pools, newPool(hydro.Lake{Origin: origin, Level: float32(l.level), Outline: outline}))
	})
	return cmp.Or(err, b.retraceLakes(met))
}

// settleLevel sets a basin's level and reach. met are the older lakes that its shore touches.
func (b *builder) settleLevel(l *basin, outline []plane.Point, given *float64, met []*pool) error {
	const cells, finest = 48, 4
	cell := max(l.shore.Box().Span()/cells, finest)
	shore := plane.Spaced(plane.Closed(outline), cell)
	ground := make([]float64, len(shore))
	if err := b.surveyAlong(shore, 0, cell, func(i int, s survey) { ground[i] = s.height(shore[i]) }); err != nil {
		return err
	}
	if given == nil && slices.Min(ground) < b.sea {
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
	l.reach = crestWidth + max(reachOf(cut, lakeCutGradient), reachOf(drop, dam))
	return nil
}

// naturalLevel returns the level for a lake that was given none. If the lake meets others, it takes the
// highest one's level, so that it drains none. Otherwise it lies low enough for streams to run in, and for
// only a short stretch to need a dam.
func (b *builder) naturalLevel(shore *plane.Segments, ground []float64, met []*pool) float64 {
	if met != nil {
		return float64(slices.MaxFunc(met, func(a, b *pool) int { return cmp.Compare(a.Level, b.Level) }).Level)
	}
	const dammed = 6 // at most a sixth of the shore is dammed
	level := slices.Sorted(slices.Values(ground))[len(ground)/dammed] - freeboard
	for _, m := range b.near(shore.Box()).streams {
		stations := m.stationsIn(shore.Box())
		isIn := func(s hydro.Station) bool { return shore.Box().Holds(s.Place) && shore.Outside(s.Place, 1) < 0 }
		if i := slices.IndexFunc(stations, isIn); i >= 0 {
			level = min(level, float64(stations[i].Surface))
		}
	}
	return max(math.Floor(100*level)/100, b.sea+freeboard)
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
			vary := b.bankNoise(at, l.shelf+30)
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
			s.setHeight(room.limit(s.z, z, at, gap))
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

// side returns the height of ground that lies a gap from the water. Two noises vary its slopes.
func (l basin) side(z, gap, crest, broad, fine float64) float64 {
	const beach, lumps = 4, 0.5       // metres: its mean width, and the height of hummocks
	const broadly, finely = 0.5, 0.25 // how far the noises change its gradient
	const leastStrand = 0.9           // the share of the beach that is built up where the ground is lower
	shelving := float64(varied(varied(beachGradient, broadly, broad), finely, fine) * gap)
	behind := max(gap-varied(beach, -1, broad), 0)
	level := l.level + float64(fine*lumps*exact.Smoothstep(crest, 4*crest, gap))
	limits := band{
		lowest:  level + min(float64(leastStrand*shelving), freeboard) - float64(dam*max(gap-crest, 0)),
		highest: level + shelving + float64((lakeCutGradient-beachGradient)*behind),
	}
	return limits.opened(gap / (l.reach + crest - crestWidth)).fit(z)
}
