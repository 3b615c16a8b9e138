package palette

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
)

// Options describe the whole terrain that a [Painter] colours windows of.
type Options struct {
	// Lowest and Highest are the heights at the two ends of the ramp.
	Lowest, Highest float64
	SeaLevel        float64
	// Seed, Origin and Period place the noise that varies the colours, as in
	// package noise.
	Seed           uint64
	Origin, Period [2]float64
}

// Ground holds the maps that a [Painter] reads. Only Height is required, and the other
// grids must have the same Rect. Windows that overlap get the same colours, except in their
// outermost samples.
type Ground struct {
	Height *heightmap.Grid
	// Flow is 0 on ridges and 1 in main rivers. Sediment is 0 on bare rock and 1
	// on valley floors. Water is the depth of lakes and rivers in metres.
	Flow, Sediment, Water *heightmap.Grid
	Masks                 Masker
}

// A Masker says where the surfaces that are Masked lie. It is called from many goroutines.
type Masker interface {
	// Mask returns weights from 0 to 1 in the window r, for the surface at that index
	// in the palette. A nil grid means that all the weights are 0.
	Mask(ctx context.Context, surface int, r image.Rectangle) (*heightmap.Grid, error)
}

// A Painter colours terrain. It comes from [NewPainter], and is safe for use by
// many goroutines.
type Painter struct {
	options     Options
	land, water *Table  // water is nil if the ramp has no shore
	base, top   float32 // the heights at the ends of the land table
	deepest     float32 // the depth at the far end of the water table
	rules       []rule
	mottling    mottling

	foot, summit float32 // the heights of the climate's reference mountain
	ownRamp      bool
}

// NewPainter prepares a palette for one terrain.
func NewPainter(p Palette, o Options) (painter *Painter, err error) {
	if sum := o.Lowest + o.Highest + o.SeaLevel; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil, fmt.Errorf("the heights run from %g to %g with the sea at %g; all must be finite", o.Lowest, o.Highest, o.SeaLevel)
	}
	painter = &Painter{options: o, base: float32(o.Lowest), top: float32(o.Highest)}
	shore := 0.0
	if p.Shore != nil {
		shore = *p.Shore
		painter.base = float32(max(o.SeaLevel, o.Lowest))
		// A plain ramp stretches down to the lowest ground. With surfaces, or with no sea,
		// depths have a fixed scale, so that a shallow lake does not look like an ocean.
		painter.deepest = float32(max(o.SeaLevel-o.Lowest, 0))
		if len(p.Surfaces) > 0 || painter.deepest == 0 {
			painter.deepest = openSeaDepth
		}
		if len(p.Surfaces) > 0 && o.Lowest >= o.SeaLevel {
			painter.base -= float32(beachClearance * (o.Highest - o.Lowest))
		}
		if painter.water, err = p.Ramp.table(0, shore); err != nil {
			return nil, err
		}
	}
	painter.top = max(painter.top, painter.base+leastRelief)
	painter.foot, painter.summit = p.climate.mountain(painter.base, painter.top, o.SeaLevel)
	painter.ownRamp = p.climate.ownRamp
	if painter.land, err = p.Ramp.table(shore, 1); err != nil {
		return nil, err
	}
	for i, s := range p.Surfaces {
		r, err := painter.newRule(s, i)
		if err != nil {
			return nil, fmt.Errorf("surface %s: %w", s.Name, err)
		}
		painter.rules = append(painter.rules, r)
	}
	if painter.mottling, err = newMottling(o); err != nil {
		return nil, err
	}
	return painter, nil
}

// leastRelief, in metres, keeps the altitudes of level ground finite.
const leastRelief = 1e-3

// beachClearance is the Altitude of the lowest ground of a terrain with no sea. It is well
// above beachTop, so that dry land has no beach.
const beachClearance = 0.015

// openSeaDepth is the depth in metres at which the bed stops showing through the sea.
const openSeaDepth = 120

// How lakes and rivers are painted.
const (
	// freshEdgeDepth is the depth in metres over which the land's colour fades into the water's.
	freshEdgeDepth = 0.6
	// freshShallows is where on the water's ramp they start, which skips the sea's pale shallows.
	freshShallows = 0.8
	// freshMurk is how many times faster than the sea they darken with depth.
	freshMurk = 3
)

func (p *Painter) color(s *groundSample) color.NRGBA {
	if p.water != nil && s.height < float32(p.options.SeaLevel) {
		return p.water.At(1 - (float32(p.options.SeaLevel)-s.height)/p.deepest)
	}
	sum := p.ground(s)
	if p.water != nil && s.water > 0 {
		wet := exact.Smoothstep(0, freshEdgeDepth, s.water)
		sum = sum.scaled(1-wet).plus(p.water.At(freshShallows-freshMurk*s.water/openSeaDepth), wet)
	}
	return sum.rounded()
}

// ground returns the colour that a sample has without its water.
func (p *Painter) ground(s *groundSample) tint {
	if s.hasTint {
		return s.tint
	}
	const (
		// The noises shift the position on the ramp, so that its colours form no bands.
		broadShift, mediumShift = 0.35, 0.25
		speckle                 = 0.22 // how strongly the fine noise varies the brightness
	)
	along := s.belt
	if p.ownRamp {
		along = s.altitude
	}
	var sum tint
	uncovered := float32(1)
	for _, l := range p.layers(s) {
		sum, uncovered = sum.plus(l.shade(s), l.share), l.uncovered
	}
	if len(p.rules) == 0 {
		sum = sum.plus(p.land.At(along), uncovered)
	} else {
		sum = sum.plus(p.land.At(along+float32(broadShift*s.broad)+float32(mediumShift*s.medium)), uncovered)
		sum = sum.lit(1 + float32(speckle*s.fine))
	}
	s.tint, s.hasTint = sum, true
	return sum
}

// A tint is a weighted sum of colours, from 0 to 255.
type tint struct{ r, g, b, a float32 }

func (t tint) plus(c color.NRGBA, w float32) tint {
	return tint{t.r + float32(w*float32(c.R)), t.g + float32(w*float32(c.G)), t.b + float32(w*float32(c.B)), t.a + float32(w*float32(c.A))}
}

func (t tint) scaled(k float32) tint {
	return tint{float32(t.r * k), float32(t.g * k), float32(t.b * k), float32(t.a * k)}
}

// lit multiplies a tint's brightness by k. The lighter the tint, the less it changes, so that snow stays clean.
func (t tint) lit(k float32) tint {
	const snowBlue = 235 // the blue channel of the darkest snow
	out := t.scaled(exact.Lerp(k, 1, exact.Clamp(t.b/snowBlue, 0, 1)))
	out.a = t.a
	return out
}

func (t tint) rounded() color.NRGBA {
	return color.NRGBA{byteOf(t.r), byteOf(t.g), byteOf(t.b), byteOf(t.a)}
}

func byteOf(v float32) uint8 { return uint8(exact.Clamp(v+0.5, 0, 255)) }
