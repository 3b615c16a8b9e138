package palette

import "slices"

// A climate keeps a palette's belts of forest, rock and snow at real heights.
//
// A belt's limits are shares of the way up a reference mountain. If the terrain's heights
// are plausible for the climate, the terrain itself is that mountain, so tree and snow lines
// rise with the mass of a range, as they do in nature. Otherwise the nearest plausible
// mountain is used: a hill is only its foot, and a high plateau only its top.
// The zero value always uses the terrain itself.
type climate struct {
	// foot is the highest that the mountain's foot may lie, and summit is the span in
	// which its summit must lie. Both are in metres above the sea.
	foot   float64
	summit Span
	// ownRamp stretches the palette's ramp over the terrain's heights instead of the mountain's.
	ownRamp bool
}

// mountain returns the heights of the reference mountain for land that runs from base to top.
func (c climate) mountain(base, top float32, sea float64) (foot, summit float32) {
	if c.summit == (Span{}) {
		return base, top
	}
	foot = min(base, float32(sea+c.foot))
	summit = min(max(top, float32(sea+c.summit[0])), float32(sea+c.summit[1]))
	return foot, max(summit, foot+leastRelief)
}

// in returns the palette in a climate, with the named surfaces marked as belts.
func (p Palette) in(c climate, belts ...string) Palette {
	p.climate = c
	for i, s := range p.Surfaces {
		p.Surfaces[i].Belt = slices.Contains(belts, s.Name)
	}
	return p
}

// altitudes splits the surface's Altitude into a span on the terrain and a span on the reference
// mountain. A belt measures its upper end on the mountain, as a tree line does. If it reaches the
// summit, it measures its lower end there, as a snow line does.
func (s Surface) altitudes() (terrain, mountain *Span) {
	switch {
	case !s.Belt || s.Altitude == nil:
		return s.Altitude, nil
	case s.Altitude[1] >= 1:
		return nil, s.Altitude
	}
	return &Span{s.Altitude[0], 1}, &Span{0, s.Altitude[1]}
}

// Each climate's lowest summit is about as high as the built-in preset that uses it. Its foot
// and highest summit keep tree and snow lines below about the highest that they reach on Earth.

// inAlps ends trees from 1100 to 2700 m, and begins snow from 1750 to 3250 m.
func inAlps(p Palette) Palette {
	c := climate{foot: 1700, summit: Span{3500, 4800}}
	return p.in(c, "meadow", "scree", "woods", "forest", "banks", "snow", "drifts")
}

// inMidlands ends trees from 340 m, under windswept tops, to 2400 m.
func inMidlands(p Palette) Palette {
	return p.in(climate{foot: 1500, summit: Span{430, 2600}}, "woods", "forest")
}

// inTropics ends trees from 900 to 3900 m.
func inTropics(p Palette) Palette {
	return p.in(climate{foot: 2000, summit: Span{1300, 4700}}, "jungle")
}

// inArctic ends trees from 420 to 1050 m, and begins snow from 1000 to 1650 m.
func inArctic(p Palette) Palette {
	return p.in(climate{foot: 600, summit: Span{1500, 2200}}, "birch", "snow")
}

// onVolcano begins snow from 1800 to 4800 m. Ash, not cold, keeps trees off a cone of any
// height, so the trees and the ramp follow the terrain's own heights.
func onVolcano(p Palette) Palette {
	return p.in(climate{foot: 2500, summit: Span{2700, 6000}, ownRamp: true}, "snow")
}
