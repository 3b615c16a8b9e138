package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
)

// drain takes the water out of stretches of streams that have been removed. Their beds stay, but are plugged
// where the remaining water would run into them.
func (b *builder) drain(stretches ...[]hydro.Station) {
	for _, stations := range stretches {
		if len(stations) < 2 {
			continue
		}
		dry := newStream("", stations)
		bounds := dry.line.Box().Grown(dry.widest + 1)
		left := b.near(bounds)
		b.edits = append(b.edits, edit{bounds, func(box plane.Box, cell float64) brush {
			margin := float64(dry.widest/2) + cell // the old channel's edge is ragged
			near := dry.line.Touching(box.Grown(margin + drawnHalfWidth(dry.widest, cell)))
			if near.Indices == nil {
				return nil
			}
			built := left.built().clearance(box, cell)
			return func(s *sample, at plane.Point) {
				if dry.outside(near, at, cell) >= margin {
					return
				}
				if least, isWet := left.shoreAt(at, cell); !isWet {
					s.river = 0
					if s.z >= b.sea {
						s.setHeight(built.limit(s.z, max(s.z, least), at, 0))
					}
				}
			}
		}})
	}
}

// shoreAt returns the least height that the ground needs at a place to hold back the set's water, and whether
// the place lies in that water.
func (s featureSet) shoreAt(at plane.Point, cell float64) (least float64, isWet bool) {
	const height, gradient = 0.25, 0.3 // metres above the water, and the slope on each side
	crest := float64(diagonal*cell) + 1
	least = math.Inf(-1)
	hold := func(level, gap float64) {
		if gap < crest+clearanceReach {
			least = max(least, level+min(float64(gradient*gap), height)-float64(gradient*max(gap-crest, 0)))
			isWet = isWet || gap < 0
		}
	}
	for _, m := range s.streams {
		if foot := m.line.Foot(at, drawnHalfWidth(m.widest, cell)+crest+clearanceReach); !math.IsInf(foot.Distance, 1) {
			hold(foot.Of(m.surfaces), foot.Distance-drawnHalfWidth(foot.Of(m.widths), cell))
		}
	}
	for _, m := range s.pools {
		hold(float64(m.Level), m.shore.Outside(at, crest+clearanceReach))
	}
	return least, isWet
}

// negligibleHeight is the largest change of height, in metres, that leaves a stream as it is.
const negligibleHeight = 0.03

// culvert removes the stretches of streams that an edit covers, from where it begins to move their beds.
// covers is given a station's place and half its width.
func (b *builder) culvert(w edit, covers func(at plane.Point, half float64) bool) {
	isCovered := func(s hydro.Station) bool { return covers(s.Place, float64(s.Width)/2) }
	isMoved := func(s hydro.Station) bool {
		z := float64(s.Surface)
		return w.box.Holds(s.Place) && (isCovered(s) || math.Abs(w.heightAt(s.Place, z)-z) > negligibleHeight)
	}
	var buried [][]hydro.Station
	for _, m := range b.near(w.box).streams {
		stations, open := m.stationsIn(w.box), 0
		keep := func(rest []hydro.Station) {
			if isTooShort(rest) {
				buried = append(buried, rest)
			} else {
				b.add(m.with(rest))
			}
		}
		for first, end := range runs(stations, isMoved) {
			if i := slices.IndexFunc(stations[first:end], isCovered); i >= 0 {
				b.noteCulvert(m, stations[first+i])
				keep(stations[open:first])
				buried, open = append(buried, stations[max(first-1, 0):min(end+1, len(stations))]), end
			}
		}
		if open > 0 {
			b.remove(m)
			keep(stations[open:])
		}
	}
	b.drain(buried...)
}

func (b *builder) noteCulvert(m *stream, at hydro.Station) {
	if m.isPlaced() || at.Width > brookWidth {
		b.notef("%s covers %s at %s, which passes under it unseen; move it, or lay a `river` around it",
			b.label, m.title(), formatPoint(at.Place))
	}
}
