package palette

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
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

// Ground is what a [Painter] looks at. All but Height may be nil, and the rest
// must have its Rect. Windows that overlap get the same colours, except in their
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
	// Mask returns weights from 0 to 1 in the window r, for the surface of that index
	// in the palette. Nil stands for zeros.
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

	foot, summit float32 // of the climate's mountain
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
		// Without a deep sea for scale, a lake would look like an ocean.
		painter.deepest = float32(max(o.SeaLevel-o.Lowest, 0))
		if len(p.Surfaces) > 0 || painter.deepest == 0 {
			painter.deepest = openSeaDepth
		}
		if len(p.Surfaces) > 0 && o.Lowest >= o.SeaLevel {
			painter.base -= float32(0.015 * (o.Highest - o.Lowest)) // dry land has no beach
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

// openSeaDepth is where, in metres, the bed stops showing through water.
const openSeaDepth = 120

// Color returns the ground's colours, one pixel for each sample.
func (p *Painter) Color(ctx context.Context, g Ground) (*image.NRGBA, error) {
	return p.paint(ctx, g, p.color)
}

// Splat returns the weights of the palette's surfaces. The four channels of each
// pixel sum to 255.
func (p *Painter) Splat(ctx context.Context, g Ground) (*image.NRGBA, error) {
	return p.paint(ctx, g, p.splat)
}

func (p *Painter) paint(ctx context.Context, g Ground, pixel func(*site) color.NRGBA) (*image.NRGBA, error) {
	if err := p.check(g); err != nil {
		return nil, err
	}
	out := image.NewNRGBA(g.Height.Rect)
	if err := p.each(ctx, g, func(x, y int, s *site) { out.SetNRGBA(x, y, pixel(s)) }); err != nil {
		return nil, err
	}
	return out, nil
}

func (p *Painter) check(g Ground) error {
	if p == nil || p.land == nil {
		return errors.New("the painter has no palette; make one with NewPainter")
	}
	return g.Height.Check(g.Flow, g.Sediment, g.Water)
}

// each visits every sample, from many goroutines.
func (p *Painter) each(ctx context.Context, g Ground, visit func(x, y int, s *site)) error {
	const rowsPerJob = 128
	r := g.Height.Rect
	return work.Each(ctx, (r.Dy()+rowsPerJob-1)/rowsPerJob, func(job int) error {
		band := image.Rect(r.Min.X, r.Min.Y+job*rowsPerJob, r.Max.X, r.Min.Y+(job+1)*rowsPerJob).Intersect(r)
		return p.survey(ctx, g, band, visit)
	})
}

func (p *Painter) color(s *site) color.NRGBA {
	if p.water != nil && s.height < float32(p.options.SeaLevel) {
		return p.water.At(1 - (float32(p.options.SeaLevel)-s.height)/p.deepest)
	}
	sum := p.ground(s)
	if p.water != nil && s.water > 0 {
		// Fresh water is murkier than the sea: it hides its bed at a third of the depth.
		wet := exact.Smoothstep(0, 0.6, s.water)
		sum = sum.scaled(1-wet).plus(p.water.At(0.8-3*s.water/openSeaDepth), wet)
	}
	return sum.rounded()
}

// ground returns the colour that a site has without its water.
func (p *Painter) ground(s *site) tint {
	along := s.belt
	if p.ownRamp {
		along = s.altitude
	}
	// Work down from the top surface until nothing more can show through.
	var sum tint
	open := float32(1)
	for i := len(p.rules) - 1; i >= 0 && open > 0; i-- {
		if w := float32(open * p.rules[i].cover(s)); w > 0 {
			sum, open = sum.plus(p.rules[i].shade(s), w), open-w
		}
	}
	if len(p.rules) == 0 {
		sum = sum.plus(p.land.At(along), open)
	} else {
		sum = sum.plus(p.land.At(along+float32(0.35*s.broad)+float32(0.25*s.medium)), open)
		sum = sum.lit(1 + float32(0.22*s.fine))
	}
	return sum
}

func (p *Painter) splat(s *site) color.NRGBA {
	var weights [4]float32
	open := float32(1)
	for i := len(p.rules) - 1; i >= 0 && open > 0; i-- {
		w := float32(open * p.rules[i].cover(s))
		weights[p.rules[i].channel] += w
		open -= w
	}
	// Rounding the running total makes the four bytes sum to exactly 255.
	a := byteOf(float32(255 * weights[3]))
	ab := byteOf(float32(255 * (weights[3] + weights[2])))
	abg := byteOf(float32(255 * (weights[3] + weights[2] + weights[1])))
	return color.NRGBA{255 - abg, abg - ab, ab - a, a}
}

// A tint is a weighted sum of colours, from 0 to 255.
type tint struct{ r, g, b, a float32 }

func (t tint) plus(c color.NRGBA, w float32) tint {
	return tint{t.r + float32(w*float32(c.R)), t.g + float32(w*float32(c.G)), t.b + float32(w*float32(c.B)), t.a + float32(w*float32(c.A))}
}

func (t tint) scaled(k float32) tint {
	return tint{float32(t.r * k), float32(t.g * k), float32(t.b * k), float32(t.a * k)}
}

// lit brightens or darkens a tint, sparing one as light as snow.
func (t tint) lit(k float32) tint {
	out := t.scaled(exact.Lerp(k, 1, exact.Clamp(t.b/235, 0, 1)))
	out.a = t.a
	return out
}

func (t tint) rounded() color.NRGBA {
	return color.NRGBA{byteOf(t.r), byteOf(t.g), byteOf(t.b), byteOf(t.a)}
}

func byteOf(v float32) uint8 { return uint8(exact.Clamp(v+0.5, 0, 255)) }
