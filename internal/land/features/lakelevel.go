package features

import (
	"cmp"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// settleLevel sets a basin's level and reach. met are the older lakes that its shore touches.
func (b *builder) settleLevel(l *basin, outline []plane.Point, keys *presets.Lake, met []*pool) error {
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
	given := keys.Level
	if given == nil && slices.Min(ground) <= b.sea {
		return b.errorf("level", "is missing, and the lake reaches into the sea; move it inland, or give it a level "+
			"and it gets a dam; for a harbour's basin, use a `pad` with a height below sea_level")
	}
	l.level = float64(float32(*cmp.Or(given, new(b.naturalLevel(l.shore, ground, met)))))
	if l.level <= b.sea {
		return b.errorf("level", "found %g, which is not above sea_level, %g; raise it, or remove the key",
			l.level, b.sea)
	}
	if deepest := l.level - lowestLakeBed(l.level, b.sea); l.depth > deepest {
		remedy := "move it to higher ground"
		if given != nil {
			remedy = "raise its level"
		}
		b.notef("%s is only %.2g m deep, since ground below sea_level would be sea; %s, or give it less `depth`",
			b.label, deepest, remedy)
		l.depth = deepest
	}
	cut, drop := max(slices.Max(ground)-l.level, 0), max(l.level-slices.Min(ground), 0)+freeboard
	uphill, downhill := max(slices.Max(hillsides), 0), max(-slices.Min(hillsides), 0)
	// A large lake gets more room, so that it lies in a dell and not in a crater. So does a high bank, or it
	// would be a cliff.
	const longest, runs = 70, 1.5
	room := exact.Clamp(l.inradius, bankRun, longest)
	l.cut = lakeCut.fitted(cut, uphill, max(room, float64(runs*cut)))
	l.dam = damFace.fitted(drop, downhill, max(room, float64(runs*drop)))
	const margin = 0.3 // the ground farther out may be steeper, by this gradient
	l.reach = 2*crestWidth + max(l.cut.run(cut, uphill+margin), l.dam.run(drop, downhill+margin))
	l.reach = min(l.reach, longestLakeBank(keys.Site, max(cut, drop)))
	return nil
}

// longestLakeBank returns how far a lake's banks may run, if its shore lies up to step metres from the ground.
// They get the same room as a pad's, and more only if they are high enough for a note.
func longestLakeBank(site presets.Site, step float64) float64 {
	const runs = 4 // metres for each metre of height above notedDepth
	radius := math.Sqrt(plane.Area(outlineOf(site)) / math.Pi)
	return max(float64(2*radius), usualReach) + float64(runs*max(step-notedDepth, 0))
}

// naturalLevel returns the level for a lake that was given none. If the lake meets others, it takes the
// highest one's level, so that it drains none. Otherwise it lies low enough for streams to run in, and near
// the lowest ground on its shore. On a slope, a dam takes over some of the cut.
func (b *builder) naturalLevel(shore *plane.Segments, ground []float64, met []*pool) float64 {
	if met != nil {
		return float64(slices.MaxFunc(met, func(a, b *pool) int { return cmp.Compare(a.Level, b.Level) }).Level)
	}
	const dammedShare = 1.0 / 6 // of the shore, on gentle ground
	sorted := slices.Sorted(slices.Values(ground))
	lowest, highest := sorted[0], sorted[len(sorted)-1]
	balanced := exact.Lerp(lowest, highest, damShare)
	level := sorted[int(dammedShare*float64(len(sorted)))] - freeboard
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
