package palette

import (
	"context"
	"errors"
	"image"

	"github.com/terrain/terrain/internal/base/work"
)

// Outputs says which pictures [Painter.Paint] makes.
type Outputs struct{ Color, Bed, Splat, Weights bool }

// A Painting holds what the [Painter] methods of the same names return. Pictures that were not asked for are nil.
type Painting struct {
	Color, Bed, Splat *image.NRGBA
	Weights           []*image.Gray
}

// Paint makes several pictures in one pass, at little more than the cost of one.
func (p *Painter) Paint(ctx context.Context, g Ground, want Outputs) (Painting, error) {
	if err := p.check(g); err != nil {
		return Painting{}, err
	}
	picture := func(wanted bool) *image.NRGBA {
		if !wanted {
			return nil
		}
		return image.NewNRGBA(g.Height.Rect)
	}
	out := Painting{Color: picture(want.Color), Bed: picture(want.Bed), Splat: picture(want.Splat)}
	var weights *weightMaps
	if want.Weights {
		weights = newWeightMaps(g.Height.Rect, len(p.rules)+1)
		out.Weights = weights.maps
	}
	err := p.each(ctx, g, func(x, y int, s *groundSample) {
		if want.Color {
			out.Color.SetNRGBA(x, y, p.color(s))
		}
		if want.Bed {
			out.Bed.SetNRGBA(x, y, p.bed(s))
		}
		if want.Splat {
			out.Splat.SetNRGBA(x, y, p.splat(s))
		}
		if want.Weights {
			weights.set(x, y, p.layers(s))
		}
	})
	if err != nil {
		return Painting{}, err
	}
	return out, nil
}

// Color returns the ground's colours, one pixel for each sample.
func (p *Painter) Color(ctx context.Context, g Ground) (*image.NRGBA, error) {
	painting, err := p.Paint(ctx, g, Outputs{Color: true})
	return painting.Color, err
}

// Splat returns the weights of the palette's surfaces. The four channels of each
// pixel sum to 255.
func (p *Painter) Splat(ctx context.Context, g Ground) (*image.NRGBA, error) {
	painting, err := p.Paint(ctx, g, Outputs{Splat: true})
	return painting.Splat, err
}

// Weights returns one image for each surface, saying how much of it shows, and a last image for the
// bare ramp. At each sample the weights sum to 255. The image of a surface that shows nowhere is nil.
func (p *Painter) Weights(ctx context.Context, g Ground) ([]*image.Gray, error) {
	painting, err := p.Paint(ctx, g, Outputs{Weights: true})
	return painting.Weights, err
}

func (p *Painter) check(g Ground) error {
	if p == nil || p.land == nil {
		return errors.New("the painter has no palette; make one with NewPainter")
	}
	return g.Height.Check(g.Flow, g.Sediment, g.Water)
}

// each visits every sample, from many goroutines.
func (p *Painter) each(ctx context.Context, g Ground, visit func(x, y int, s *groundSample)) error {
	const rowsPerJob = 128
	r := g.Height.Rect
	return work.Each(ctx, (r.Dy()+rowsPerJob-1)/rowsPerJob, func(job int) error {
		band := image.Rect(r.Min.X, r.Min.Y+job*rowsPerJob, r.Max.X, r.Min.Y+(job+1)*rowsPerJob).Intersect(r)
		return p.survey(ctx, g, band, visit)
	})
}
