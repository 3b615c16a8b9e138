// Package palette colours terrain and noise: ramps blended by go-colorful, and
// surfaces such as rock and snow that are placed by rules.
package palette

import (
	"errors"
	"fmt"
	"image/color"
	"slices"
	"sort"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/exact"
)

// A Space is a colour space in which stops blend.
type Space string

// The spaces.
const (
	OkLab     Space = "oklab" // the default
	Lab       Space = "lab"
	HCL       Space = "hcl"
	RGB       Space = "rgb"
	LinearRGB Space = "linear"
)

type blender struct {
	space Space
	blend func(a, b colorful.Color, t float64) colorful.Color
}

var blenders = []blender{
	{OkLab, colorful.Color.BlendOkLab},
	{Lab, colorful.Color.BlendLab},
	{HCL, colorful.Color.BlendHcl},
	{RGB, colorful.Color.BlendRgb},
	{LinearRGB, colorful.Color.BlendLinearRgb},
}

// Spaces lists every space.
func Spaces() []Space { return choices.Names(blenders, func(b blender) Space { return b.space }) }

// A Stop is a colour at a position from 0 to 1.
type Stop struct {
	At    float64
	Color color.NRGBA
}

// A Ramp maps positions from 0 to 1 to colours.
type Ramp struct {
	// Stops run from low to high. Two at one position make a sharp edge.
	Stops []Stop
	Space Space
	// Hard holds each colour until the next stop.
	Hard bool
}

// Spread returns r with the colours as its stops, each with an equal share.
func (r Ramp) Spread(colors ...color.NRGBA) Ramp {
	gaps := max(len(colors)-1, 1)
	if r.Hard {
		gaps = len(colors)
	}
	r.Stops = make([]Stop, len(colors))
	for i, c := range colors {
		r.Stops[i] = Stop{float64(i) / float64(gaps), c}
	}
	return r
}

// Opaque reports whether no stop is at all transparent.
func (r Ramp) Opaque() bool {
	return !slices.ContainsFunc(r.Stops, func(s Stop) bool { return s.Color.A < 255 })
}

// reversed returns the ramp's mirror image.
func (r Ramp) reversed() Ramp {
	stops := make([]Stop, len(r.Stops))
	for i, s := range r.Stops {
		if r.Hard {
			// A band now starts where it used to end.
			if s.At = 1; i+1 < len(stops) {
				s.At = r.Stops[i+1].At
			}
		}
		stops[len(stops)-1-i] = Stop{1 - s.At, s.Color}
	}
	r.Stops = stops
	return r
}

// tableSize is fine enough that neighbouring entries of any practical ramp
// differ by one 8-bit step at most.
const tableSize = 2048

// A Table is a ramp made ready for fast look-up.
type Table struct{ colors [tableSize]color.NRGBA }

// At returns the colour at v, which is clamped to [0, 1].
func (t *Table) At(v float32) color.NRGBA {
	if !(v > 0) {
		return t.colors[0]
	}
	return t.colors[int(exact.Clamp(v*tableSize, 0, tableSize-1))]
}

// Table blends the ramp's colours, clamping them into the sRGB gamut.
func (r Ramp) Table() (*Table, error) { return r.table(0, 1) }

// table stretches a part of the ramp over a whole table.
func (r Ramp) table(from, to float64) (*Table, error) {
	space := slices.IndexFunc(blenders, func(b blender) bool { return b.space == r.Space || r.Space == "" })
	switch {
	case space < 0:
		return nil, fmt.Errorf("unknown colour space %q; choose from %v", r.Space, Spaces())
	case len(r.Stops) == 0:
		return nil, errors.New("a ramp needs at least one stop")
	}
	for i, s := range r.Stops {
		if !(s.At >= 0 && s.At <= 1) || i > 0 && s.At < r.Stops[i-1].At {
			return nil, fmt.Errorf("stop %d is at %g; stops must rise from 0 to 1", i, s.At)
		}
	}
	t, _ := cache.Memo(tables, cache.Key{}.With(r, from, to), func() (Table, int64, error) {
		return r.blended(blenders[space], from, to), 4 * tableSize, nil
	})
	return &t, nil
}

// tables caches a megabyte of blended ramps. Every terrain needs a dozen, and each takes milliseconds to blend.
var tables = cache.New(1 << 20)

func (r Ramp) blended(space blender, from, to float64) (t Table) {
	const inset = 1e-9 // keeps the table's ends on the near side of a sharp edge at from or to
	for i := range t.colors {
		at := exact.Lerp(from, to, exact.Clamp(float64(i)/(tableSize-1), inset, 1-inset))
		next := sort.Search(len(r.Stops), func(k int) bool { return r.Stops[k].At > at })
		a, b := r.Stops[max(next-1, 0)], r.Stops[min(next, len(r.Stops)-1)]
		if t.colors[i] = a.Color; !r.Hard && a.At < b.At {
			t.colors[i] = space.between(a.Color, b.Color, (at-a.At)/(b.At-a.At))
		}
	}
	return t
}

func (s blender) between(a, b color.NRGBA, t float64) color.NRGBA {
	alpha := exact.Lerp(float64(a.A), float64(b.A), t)
	if alpha > 0 {
		t = t * float64(b.A) / alpha // a clear stop lends no colour, so fades have no dark fringe
	}
	c := s.blend(toColorful(a), toColorful(b), t).Clamped()
	// Rounding adds just over a half, so that the last bit of a machine's arithmetic never decides a tie.
	const overHalf = 0.500001
	round := func(v float64) uint8 { return uint8(v + overHalf) }
	return color.NRGBA{round(float64(255 * c.R)), round(float64(255 * c.G)), round(float64(255 * c.B)), round(alpha)}
}

func toColorful(c color.NRGBA) colorful.Color {
	return colorful.Color{R: float64(c.R) / 255, G: float64(c.G) / 255, B: float64(c.B) / 255}
}
