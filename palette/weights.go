package palette

import (
	"context"
	"image"
	"sync"
)

// Weights returns one image for each surface, saying how much of it shows, and a last image for the
// bare ramp. At each sample the weights sum to 255. The image of a surface that shows nowhere is nil.
func (p *Painter) Weights(ctx context.Context, g Ground) ([]*image.Gray, error) {
	if err := p.check(g); err != nil {
		return nil, err
	}
	weights := make([]*image.Gray, len(p.rules)+1)
	made := make([]sync.Once, len(weights))
	set := func(i, x, y int, weight uint8) {
		if weight > 0 {
			made[i].Do(func() { weights[i] = image.NewGray(g.Height.Rect) })
			weights[i].Pix[weights[i].PixOffset(x, y)] = weight
		}
	}
	err := p.each(ctx, g, func(x, y int, s *groundSample) {
		// Rounding what is still uncovered makes the bytes sum to exactly 255.
		uncovered, left := float32(1), uint8(255)
		for i := len(p.rules) - 1; i >= 0 && left > 0; i-- {
			uncovered -= float32(uncovered * p.rules[i].cover(s))
			after := byteOf(float32(255 * uncovered))
			set(i, x, y, left-after)
			left = after
		}
		set(len(p.rules), x, y, left)
	})
	if err != nil {
		return nil, err
	}
	return weights, nil
}
