package features

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/geomorph"
	"github.com/terrain/terrain/internal/hydro"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/internal/plane"
	"github.com/terrain/terrain/presets"
)

// The shore of a lake.
const (
	rim       = 4    // metres of it that are never below the water
	freeboard = 0.6  // metres that it stands above the water at least
	strand    = 0.16 // the gradient at the water's edge
	hillside  = 0.5  // and that farther up
	dam       = 0.3  // that behind it, where the ground is lower
)

// A basin is the ground of a lake.
type basin struct {
	shore        *plane.Segments
	level, depth float64
	// shelf is how far from the shore it has its full depth.
	shelf, reach float64
	// cut is how far the ground stands above the water at each point of the shore.
	cut []float64
}

func (b *builder) lake(keys *presets.Lake) error {
	outline, inradius := b.shoreline(outlineOf(keys.Site), keys.Roughness)
	const widestShelf = 9 // depths
	l := basin{shore: plane.Rings(outline), depth: keys.Depth, shelf: min(0.9*inradius, widestShelf*keys.Depth)}
	ground := make([]float64, len(outline))
	err := b.surveyAlong(outline, rim, max(l.shore.Box().Span()/48, 4), func(i int, s survey) { ground[i] = s.height(outline[i]) })
	if err != nil {
		return err
	}
	met := filter(b.near(l.shore.Box()).pools, func(m *pool) bool { return m.shore.Meets(l.shore, rim) })
	l.level = float64(float32(*cmp.Or(keys.Level, new(b.naturalLevel(l.shore, ground, met)))))
	if l.level <= b.sea {
		return b.errorf("level", "found %g, which is not above sea_level, %g; raise it, or remove the key", l.level, b.sea)
	}
	l.reach = rim + max(reachOf(max(slices.Max(ground)-l.level, 0), hillside), reachOf(max(l.level-slices.Min(ground), 0)+freeboard, dam))
	box := l.shore.Box().Grown(l.reach)
	b.noteCovered(box, func(at plane.Point) bool { return l.shore.Outside(at, 1) < 0 })
	for _, m := range met {
		if float64(m.Level) > l.level {
			b.Notef("%s lies below the lake that it meets, at %.2f m, and drains it; raise its level, or remove that key", b.called, m.Level)
			b.empty(m)
		}
	}
	b.sets(l.level-l.depth, l.level)
	const abandoned = 200 // metres
	err = b.capture(body{
		basin: func(kept site) work { return b.basin(l, kept.near(box)) }, nearest: l.nearest,
		isLake: true, captures: 2 * rim, abandoned: abandoned,
	}, b.near(box).streams, func() {
		b.pools = append(b.pools, newPool(hydro.Lake{Name: keys.Name, Level: float32(l.level), Outline: outline}))
	})
	for _, m := range met {
		if slices.Contains(b.pools, m) {
			err = cmp.Or(err, b.retrace(m))
		}
	}
	return err
}

// shoreline returns an outline with its corners worn and bays in it, and the radius of the largest circle within.
func (b *builder) shoreline(outline []plane.Point, roughness float64) (ring []plane.Point, inradius float64) {
	const cells = 160
	edge := plane.Rings(outline)
	box := edge.Box().Grown(edge.Box().Span() / 3)
	cell := box.Span() / cells
	g := heightmap.New(image.Rect(0, 0, cells+1, cells+1), cell)
	place := func(i int) plane.Point {
		return box.Min.Plus(plane.Point{float64(i % (cells + 1)), float64(i / (cells + 1))}.Times(cell))
	}
	for y := range cells + 1 {
		for x := 0; x <= cells; x += 8 {
			first, last := g.Index(x, y), g.Index(min(x+7, cells), y)
			near := edge.Edge(plane.BoxOf(place(first), place(last)), math.MaxFloat32)
			for i := first; i <= last; i++ {
				g.Data[i] = float32(near.Outside(place(i)))
			}
		}
	}
	deepest, _ := g.Range()
	inradius = max(-float64(deepest), cell/2)
	plain := plane.Spaced(append(slices.Clone(outline), outline[0]), 2*cell)
	if roughness == 0 {
		return outline, inradius
	}
	const wear, stray, wavelength = 0.3, 0.5, 2.2 // in inradii, at full roughness
	g.Blur(float64(wear * roughness * inradius))
	for i := range g.Data {
		g.Data[i] += float32(stray * roughness * inradius * b.vary(place(i), float64(wavelength*inradius)))
	}
	lakes := hydro.Outline(g, g, [2]float64{box.Span(), box.Span()})
	if lakes == nil { // it is thinner than the cells
		return plain[1:], inradius
	}
	ring = slices.MaxFunc(lakes, func(a, b hydro.Lake) int { return cmp.Compare(plane.Area(a.Outline), plane.Area(b.Outline)) }).Outline
	for i := range ring {
		ring[i] = ring[i].Plus(box.Min)
	}
	return ring, inradius
}

// naturalLevel returns that of the lowest lake or stream that a shore meets. Without any, only a short
// stretch of the shore needs a dam.
func (b *builder) naturalLevel(shore *plane.Segments, ground []float64, met []*pool) float64 {
	if met != nil {
		return float64(slices.MaxFunc(met, func(a, b *pool) int { return cmp.Compare(a.Level, b.Level) }).Level)
	}
	const dammed = 6 // one part in so many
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
	inside := onShore.Plus(onShore.Minus(at).Unit().Times(min(rim, l.shelf/2)))
	return hydro.Station{Place: inside, Surface: float32(l.level)}, l.shore.Outside(at, foot.Distance+1)
}

// basin returns the work of a lake, whose shore keeps clear of a site.
func (b *builder) basin(l basin, kept site) work {
	// No shore is built across a lake of the same level, and a lower one is dammed.
	fills := kept
	fills.pools = filter(kept.pools, func(m *pool) bool { return float64(m.Level) >= l.level })
	return work{l.shore.Box().Grown(l.reach), func(box plane.Box, cell float64) brush {
		crest := max(rim, float64(diagonal*cell))
		edge := l.shore.Edge(box, max(l.reach+crest, l.shelf))
		clearOfCuts, clearOfFills := kept.clearance(box, cell), fills.clearance(box, cell)
		return func(s *sample, at plane.Point) {
			gap := edge.Outside(at)
			if gap >= l.reach+crest-rim {
				return
			}
			vary := b.vary(at, l.shelf+30)
			if gap < 0 {
				z := l.level - float64(l.depth*l.deepening(-gap, vary))
				if clearOfFills.share(at, 0) == 0 {
					z = min(z, s.z)
				}
				*s = sample{z: min(z, float64(math.Nextafter32(float32(l.level), -math.MaxFloat32))), flow: s.flow, sediment: 1, lake: float32(l.level)}
				return
			}
			clear := clearOfFills
			z := l.side(s.z, gap, crest, vary)
			if z < s.z {
				clear = clearOfCuts
			}
			s.move(clear.toward(s.z, z, at, gap))
			if gap < crest && s.z >= l.level {
				s.lake = float32(l.level)
			}
		}
	}}
}

// deepening returns the share of its depth that the lake has so far from the shore.
func (l basin) deepening(distance, vary float64) float64 {
	t := min(distance/float64(l.shelf*(0.8+float64(0.2*vary))), 1)
	return exact.Lerp(float64(t*(2-t)), exact.Smoothstep(0, 1, t), 0.6)
}

// side returns the height of ground that lies a gap from the water.
func (l basin) side(z, gap, crest, vary float64) float64 {
	const beach = 6 // metres, on average
	shelving := float64(strand * gap)
	limits := band{
		lowest: l.level + min(float64(0.9*shelving), freeboard) - float64(dam*(1+float64(0.3*vary))*max(gap-crest, 0)),
		highest: l.level + shelving +
			float64((float64(hillside*(1+float64(0.3*vary)))-strand)*max(gap-float64(beach*(1-float64(0.8*vary))), 0)),
	}
	return limits.opened(gap / (l.reach + crest - rim)).fit(z)
}

// empty drains a lake.
func (b *builder) empty(m *pool) {
	b.pools = filter(b.pools, func(other *pool) bool { return other != m })
	b.works = append(b.works, work{m.margins(), func(plane.Box, float64) brush {
		return func(s *sample, _ plane.Point) {
			if m.hasLevel(s.lake) {
				s.lake = geomorph.NoLake
			}
		}
	}})
}

// margins returns a box that holds the lake and the ground beside it.
func (m *pool) margins() plane.Box { return m.shore.Box().Grown(m.shore.Box().Span()/8 + rim) }

func (m *pool) hasLevel(level float32) bool {
	const rounding = 1e-3
	return max(level-m.Level, m.Level-level) < rounding
}

// retraceLakes follows the shores of the lakes that a work may have moved.
func (b *builder) retraceLakes(w work) (err error) {
	for _, m := range b.near(w.box).pools {
		if slices.Contains(b.pools, m) && m.shore.Box().Overlaps(w.box) {
			err = cmp.Or(err, b.retrace(m))
		}
	}
	return err
}

// retrace replaces a lake, and any of its level that it meets, with what the ground now holds.
func (b *builder) retrace(m *pool) error {
	same := filter(b.pools, func(o *pool) bool { return o == m || o.Level == m.Level && o.shore.Meets(m.shore, rim) })
	box, name := plane.BoxOf(), ""
	for _, o := range same {
		box, name = box.Union(o.margins()), cmp.Or(o.Name, name)
	}
	const cells = 256
	s, err := b.survey(box.Within(b.terrain()), max(box.Span()/cells, 2))
	if err != nil {
		return err
	}
	b.pools = filter(b.pools, func(o *pool) bool { return !slices.Contains(same, o) })
	for _, lake := range s.lakes(m) {
		lake.Name, lake.Level = name, m.Level
		b.pools = append(b.pools, newPool(lake))
	}
	return nil
}

// lakes traces the water that has the level of a pool. It uses up the heights.
func (s *survey) lakes(m *pool) []hydro.Lake {
	const dry = 1 // metres; puts the shore between samples
	for i, level := range s.Channels[landform.Lake].Data {
		s.Height.Data[i] = min(s.Height.Data[i]-level, dry)
		if !m.hasLevel(level) {
			s.Height.Data[i] = dry
		}
	}
	r := s.Height.Rect
	lakes := hydro.Outline(s.Height, s.Height, s.place(r.Dx()-1, r.Dy()-1))
	for _, lake := range lakes {
		for _, ring := range append([][]plane.Point{lake.Outline}, lake.Islands...) {
			for i := range ring {
				ring[i] = ring[i].Plus(s.place(r.Min.X, r.Min.Y))
			}
		}
	}
	return lakes
}
