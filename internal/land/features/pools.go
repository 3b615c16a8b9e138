package features

import (
	"cmp"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/land/landform"
)

// A pool is a lake, natural or placed, with its shore.
type pool struct {
	hydro.Lake
	shore *plane.Segments
}

func newPool(l hydro.Lake) *pool {
	return &pool{l, plane.Rings(l.Rings()...)}
}

// isWithin reports whether the lake's water is within a distance of a place.
func (m *pool) isWithin(at plane.Point, distance float64) bool {
	return m.shore.Box().Grown(distance).Holds(at) && m.shore.Outside(at, distance) < distance
}

// drainLake takes the water out of a lake, and leaves its bed. The streams that met it keep its level, so each
// gets a bar of silt round its end.
func (b *builder) drainLake(m *pool) {
	b.pools = filter(b.pools, func(other *pool) bool { return other != m })
	near, level := b.near(m.margins()), float64(m.Level)
	left := featureSet{streams: near.streams}
	b.edits = append(b.edits, edit{m.margins(), func(box plane.Box, cell float64) brush {
		streams, built := left.clearance(box, cell), near.built().clearance(box, cell)
		return func(s *sample, at plane.Point) {
			hadWater := m.hasLevel(s.lake)
			if hadWater {
				s.lake = geomorph.NoLake
			}
			distance := streams.distance(at)
			if s.z >= level || distance >= clearanceReach || !m.isWithin(at, crestWidth) {
				return
			}
			switch least, isWet := left.shoreAt(at, cell); {
			case isWet && hadWater:
				s.river = float32(level - s.z)
			case !isWet && least > s.z:
				bar := exact.Lerp(least, s.z, exact.Smoothstep(0, clearanceReach, distance))
				s.setHeight(built.limit(s.z, bar, at, 0))
				s.river = 0
			}
		}
	}})
}

// margins returns a box that holds the lake and the ground beside it.
func (m *pool) margins() plane.Box {
	return m.shore.Box().Grown(float64(m.shore.Box().Span()/8) + crestWidth)
}

func (m *pool) hasLevel(level float32) bool {
	const rounding = 1e-3
	return max(level-m.Level, m.Level-level) < rounding
}

// retraceLakes outlines lakes afresh, after an edit that may have moved their shores.
func (b *builder) retraceLakes(pools []*pool) (err error) {
	for _, m := range pools {
		if slices.Contains(b.pools, m) {
			err = cmp.Or(err, b.retrace(m))
		}
	}
	return err
}

// retrace outlines a lake afresh from the present ground. Lakes of the same level that touch it merge with it.
func (b *builder) retrace(m *pool) error {
	same := filter(b.pools, func(o *pool) bool { return o == m || o.Level == m.Level && o.shore.Meets(m.shore, crestWidth) })
	box, origin := plane.BoxOf(), hydro.Origin{}
	for _, o := range same {
		box, origin = box.Union(o.margins()), cmp.Or(o.Origin, origin)
	}
	const cells = 256
	s, err := b.survey(box.Within(b.footprint()), max(box.Span()/cells, 2))
	if err != nil {
		return err
	}
	b.noteBuried(m, s)
	b.pools = filter(b.pools, func(o *pool) bool { return !slices.Contains(same, o) })
	for _, lake := range s.lakes(m) {
		lake.Origin, lake.Level = origin, m.Level
		b.pools = append(b.pools, newPool(lake))
	}
	return nil
}

// noteBuried gives a note if the current feature has taken much of a placed lake. The survey has that feature on it.
func (b *builder) noteBuried(m *pool, s survey) {
	if !m.Placed {
		return
	}
	const notedShare, mostAcross = 0.25, 64 // of the lake's area, and samples
	r := s.Height.Rect
	stride, was, lost := max(r.Dx(), r.Dy())/mostAcross+1, 0.0, 0.0
	for y := r.Min.Y; y < r.Max.Y; y += stride {
		for x := r.Min.X; x < r.Max.X; x += stride {
			if !m.isWithin(s.place(x, y), 0) {
				continue
			}
			was++
			if !m.hasLevel(s.Channels[landform.Lake].At(x, y)) || s.Height.At(x, y) >= m.Level {
				lost++
			}
		}
	}
	if lost > notedShare*was {
		box := m.shore.Box()
		name := cmp.Or(m.Name, "at "+formatPoint(box.Min.Toward(box.Max, 0.5)))
		b.notef("%s covers %.0f%% of the lake %s; move one of them, or make it smaller", b.label, 100*lost/was, name)
	}
}

// lakes outlines the water that has a pool's level. It overwrites the survey's heights.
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
		for _, ring := range lake.Rings() {
			shifted(ring, s.place(r.Min.X, r.Min.Y))
		}
	}
	return lakes
}
