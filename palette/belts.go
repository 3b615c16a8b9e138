package palette

import "slices"

// A climate keeps a palette's belts of forest, rock and snow at real heights.
//
// The belts are shares of the way up a mountain. That is the terrain itself where
// it is one that the climate could hold, so that lines rise with the mass of a
// range, as they do in nature. Else it is the nearest such mountain: a hill is only
// the foot of one, and a high plateau its top. The zero value takes any terrain.
type climate struct {
	// foot is the highest that the mountain begins, and summit the span in which it
	// ends, in metres above the sea.
	foot   float64
	summit Span
	// ownRamp says that the ramp is no belt, and spans the terrain whatever its height.
	ownRamp bool
}

// mountain returns the foot and the summit for land between two heights.
func (c climate) mountain(base, top float32, sea float64) (foot, summit float32) {
	if c.summit == (Span{}) {
		return base, top
	}
	foot = min(base, float32(sea+c.foot))
	summit = min(max(top, float32(sea+c.summit[0])), float32(sea+c.summit[1]))
	return foot, max(summit, foot+leastRelief)
}

// in returns the palette in a climate. The Altitude of each surface that is named
// becomes a belt: its upper end, or its lower if it reaches the summit.
func (p Palette) in(c climate, belts ...string) Palette {
	p.climate = c
	for i, s := range p.Surfaces {
		p.Surfaces[i].Belt = slices.Contains(belts, s.Name)
	}
	return p
}

// altitudes splits the surface's Altitude into shares of the terrain and of the mountain.
func (s Surface) altitudes() (terrain, mountain *Span) {
	switch {
	case !s.Belt || s.Altitude == nil:
		return s.Altitude, nil
	case s.Altitude[1] >= 1:
		return nil, s.Altitude
	}
	return &Span{s.Altitude[0], 1}, &Span{0, s.Altitude[1]}
}

// The least summit of each climate is about that of the built-in preset that shows it.
// The other two heights hold its lines to about the highest that they reach on Earth.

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

// onVolcano begins snow from 1800 to 4800 m. It is ash that keeps trees off a cone,
// however low that is, so they and the ramp follow the terrain.
func onVolcano(p Palette) Palette {
	return p.in(climate{foot: 2500, summit: Span{2700, 6000}, ownRamp: true}, "snow")
}
