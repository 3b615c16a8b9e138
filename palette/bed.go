package palette

import (
	"context"
	"image"
	"image/color"

	"github.com/terrain/terrain/internal/base/exact"
)

// The colours that a bed tends to: sand where light and waves reach it, and silt below.
var (
	bedSand = color.NRGBA{0x9a, 0x8e, 0x70, 255}
	bedSilt = color.NRGBA{0x35, 0x32, 0x28, 255}
)

// Depths in metres.
const (
	// drownedDepth is where nothing of the land's own cover is left.
	drownedDepth = 0.4
	// Silt covers all of a lake's bed, and of the sea's, from these down.
	lakeSiltDepth, seaSiltDepth = 3, 40
)

// Bed is like Color for ground that has a mesh of water over it: what lies under
// the sea, lakes and rivers is sand and silt, and not blue.
func (p *Painter) Bed(ctx context.Context, g Ground) (*image.NRGBA, error) {
	return p.paint(ctx, g, p.bed)
}

func (p *Painter) bed(s *site) color.NRGBA {
	depth, siltDepth := s.water, float32(lakeSiltDepth)
	if sea := float32(p.options.SeaLevel); s.height < sea {
		depth, siltDepth = sea-s.height, seaSiltDepth
	}
	if p.water == nil || depth <= 0 {
		return p.color(s)
	}
	silt := exact.Sqrt(min(depth/siltDepth, 1))
	bed := tint{}.plus(bedSand, 1-silt).plus(bedSilt, silt).lit(1 + float32(0.3*s.fine))
	drowned := exact.Smoothstep(0, drownedDepth, depth)
	return p.ground(s).scaled(1-drowned).plus(bed.rounded(), drowned).rounded()
}

// Water returns the colour and opacity of a surface that, over a [Painter.Bed], looks like
// the palette's water. It is zero for a palette that has none.
func (p *Painter) Water() color.NRGBA {
	if p == nil || p.water == nil {
		return color.NRGBA{}
	}
	const middling, opacity = 0.6, 190
	c := p.water.At(middling)
	c.A = opacity
	return c
}
