package scatter

import (
	"math"
	"sync"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/noise"
)

// The wavelengths of an entry's noises, in spacings.
const (
	clumpScale    = 9
	clearingScale = 36
)

// A stand is an entry with its pattern and noises, prepared for one land.
type stand struct {
	Entry
	origin            plane.Point
	pattern           func() *pattern
	clumps, clearings *noise.Noise
}

func newStand(e Entry, land Land) (_ *stand, err error) {
	const patternStream, clumpStream, clearingStream = 1, 2, 3
	var wrap [2]float64
	if land.Tileable {
		wrap = land.Extent
	}
	s := &stand{Entry: e, origin: land.Origin}
	s.pattern = sync.OnceValue(func() *pattern {
		return sharedPattern(exact.Seed(e.Seed, patternStream), e.Spacing, wrap)
	})
	newNoise := func(stream uint64, scale float64) (*noise.Noise, error) {
		seed := exact.Seed(e.Seed, stream)
		return noise.New(noise.Options{Seed: seed, Scale: scale * e.Spacing, Octaves: 3, Period: wrap})
	}
	s.clumps, err = newNoise(clumpStream, clumpScale)
	if err != nil {
		return nil, err
	}
	s.clearings, err = newNoise(clearingStream, clearingScale)
	return s, err
}

// evenly remaps a value of the noises to be about uniform from 0 to 1.
func evenly(value float32) float64 {
	const spread = 0.24 // fits an S-curve to how three octaves of Perlin noise are distributed
	v := float64(value) / spread
	return 0.5 + float64(v/math.Sqrt(1+float64(v*v))/2)
}

// density returns the share of the candidates that stand at a place of the given suitability.
func (s *stand) density(at plane.Point, suits float64) float64 {
	at = at.Plus(s.origin)
	if suits > 0 && s.Cover < 1 {
		suits *= s.outsideClearings(evenly(s.clearings.At(at[0], at[1])))
	}
	if suits > 0 && s.Clumps > 0 {
		suits *= s.withinClumps(evenly(s.clumps.At(at[0], at[1])))
	}
	return suits
}

// outsideClearings returns the share that stands where the clearings' noise has a value.
func (s *stand) outsideClearings(value float64) float64 {
	const fringe = 0.1 // the share of the ground on each side of a clearing's edge that thins out
	width := min(fringe, s.Cover, 1-s.Cover)
	return exact.Smoothstep(s.Cover+width, s.Cover-width, value)
}

// withinClumps is like outsideClearings. Stronger clumps are also smaller, with emptier ground between them.
func (s *stand) withinClumps(value float64) float64 {
	const firm, width = 0.55, 0.25
	edge := float64(firm * s.Clumps)
	return 1 - float64(math.Sqrt(s.Clumps)*exact.Smoothstep(edge+width, edge-width, value))
}

// sow returns the candidates in a box that the habitat keeps.
func (s *stand) sow(box plane.Box, habitat Habitat) (kept []Instance) {
	p := s.pattern()
	world := plane.Box{Min: box.Min.Plus(s.origin), Max: box.Max.Plus(s.origin)}
	p.each(world.Grown(1.0/centimetres), func(d dart, repeat [2]int) bool {
		at := p.placeOf(d, repeat).Minus(s.origin)
		at = plane.Point{toCentimetres(at[0]), toCentimetres(at[1])}
		if !holds(box, at) {
			return true
		}
		suits := habitat(at)
		if suits <= 0 {
			return true
		}
		rng := splitMix(exact.Seed(exact.Seed(s.Seed^math.Float64bits(d.rank), uint64(repeat[0])), uint64(repeat[1])))
		rank := shuffled(d.rank, rng.next())
		if rank >= suits { // the density is at most suits, so its noise can be skipped
			return true
		}
		if density := s.density(at, suits); rank < density {
			kept = append(kept, s.grow(at, density, &rng))
		}
		return true
	})
	return kept
}

// shuffled moves a rank a little, so that thin stands differ from one copy of a pattern to the
// next. Ranks stay evenly spread from 0 up to 1.
func shuffled(rank, random float64) float64 {
	const most = 0.1
	rank = math.Abs(rank + float64(most*(float64(2*random)-1)))
	return min(rank, 2-rank)
}

// grow gives a candidate its yaw and its size. Plants are smaller where they thin out, as at
// the edge of a wood, and most rocks are small.
func (s *stand) grow(at plane.Point, density float64, rng *splitMix) Instance {
	const tenths, atEdge = 3600, 0.35
	yaw, share := math.Floor(tenths*rng.next())/10, rng.next()
	if s.Form == model.Rock {
		share *= share * share
	} else {
		share = exact.Lerp(share, math.Sqrt(share), 0.5)
	}
	share *= exact.Lerp(atEdge, 1, density)
	size := exact.Clamp(toCentimetres(exact.Lerp(s.Size[0], s.Size[1], share)), s.Size[0], s.Size[1])
	return Instance{East: at[0], South: at[1], Yaw: yaw, Size: size}
}

const centimetres = 100 // in a metre

// toCentimetres rounds as the files do, so that they hold exactly the places that the rules tested.
func toCentimetres(v float64) float64 { return math.Round(centimetres*v)/centimetres + 0 }
