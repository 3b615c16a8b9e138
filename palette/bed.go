package palette

import (
	"context"
	"image"
	"image/color"

	"github.com/terrain/terrain/internal/base/exact"
)

// The colours of ground under water: sand in the shallows, and silt below.
var (
	bedSand = color.NRGBA{0x9a, 0x8e, 0x70, 255}
	bedSilt = color.NRGBA{0x35, 0x32, 0x28, 255}
)

// Depths in metres.
const (
	// drownedDepth is the depth at which sand and silt fully hide the land's surfaces.
	drownedDepth = 0.4
	// Below these depths the bed of a lake, or of the sea, is all silt.
	lakeSiltDepth, seaSiltDepth = 3, 40
)

// Bed is like Color for ground that has a mesh of water over it: what lies under
// the sea, lakes and rivers is sand and silt, and not blue.
func (p *Painter) Bed(ctx context.Context, g Ground) (*image.NRGBA, error) {
	painting, err := p.Paint(ctx, g, Outputs{Bed: true})
	return painting.Bed, err
}

func (p *Painter) bed(s *groundSample) color.NRGBA {
	depth, siltDepth := s.water, float32(lakeSiltDepth)
	if sea := float32(p.options.SeaLevel); s.height < sea {
		depth, siltDepth = sea-s.height, seaSiltDepth
	}
	if p.water == nil || depth <= 0 {
		return p.color(s)
	}
	const speckle = 0.3 // how strongly the fine noise varies the bed's brightness
	silt := exact.Sqrt(min(depth/siltDepth, 1))
	bed := tint{}.plus(bedSand, 1-silt).plus(bedSilt, silt).lit(1 + float32(speckle*s.fine))
	drowned := exact.Smoothstep(0, drownedDepth, depth)
	return p.ground(s).scaled(1-drowned).plus(bed.rounded(), drowned).rounded()
}

// Water returns the colour and opacity of a surface that, over a [Painter.Bed], looks like
// the palette's water. It is zero for a palette that has none.
func (p *Painter) Water() color.NRGBA {
	if p == nil || p.water == nil {
		return color.NRGBA{}
	}
	const (
		midDepth = 0.6 // a position on the water's ramp, from 0 in the deep to 1 at the shore
		opacity  = 190 // of 255, so that the bed shows through
	)
	c := p.water.At(midDepth)
	c.A = opacity
	return c
}
