package render

import (
	"context"

	"github.com/terrain/terrain/internal/base/work"
)

// bake lights a sheet, after all that are coarser.
func (w *world) bake(ctx context.Context, s *sheet, o Options) error {
	if s.coarser != nil {
		if err := w.bake(ctx, s.coarser, o); err != nil {
			return err
		}
	}
	p := s.patch
	var crowded []float32
	if o.Shadows {
		s.shade = newShade(s, o)
		err := s.findOpenSky(ctx)
		if err != nil {
			return err
		}
		s.canopy, err = w.newCanopy(ctx, s)
		if err != nil {
			return err
		}
		crowded = w.crowding(s)
	}
	columns, rows := s.size()
	t := &texture{width: columns, height: rows, texels: make([]texel, columns*rows)}
	// A shore is as sharp as the cells allow.
	shore := min(max(0.04*s.cell.x, 0.02), 0.6)
	glooms := make([]float32, rows)
	work.Rows(0, rows, func(y int) {
		for x := range columns {
			i, at := y*columns+x, s.point(x, y)
			depth := w.depthAt(p, i, shore)
			wet := smoothstep(0, shore, depth)
			east, north := p.Heights.Gradient(p.Heights.Rect.Min.X+x, p.Heights.Rect.Min.Y+y)
			// A bed's relief fades from sight as the water deepens.
			clarity := 1 - wet + wet*0.6*decay(depth/6)
			normal := vec{-east * clarity, -north * clarity, 1}.unit()
			sunlit, sky := float32(1), float32(1)
			if o.Shadows {
				sunlit, sky = sunlight(at.z, s.shade.umbra[i], s.shade.penumbra[i]), s.open[i]
				sky *= 0.4 + 0.6*sky
				if s.canopy != nil && sunlit > 0 {
					sunlit *= s.canopy.onGround(at)
				}
				if crowded != nil {
					sky *= 0.35 + 0.65*decay(crowded[i])
					glooms[y] += (1 - sunlit) * saturate(3*crowded[i])
				}
				sunlit += wet * 0.35 * (1 - sunlit) // light scatters sideways in water
			}
			albedo := w.albedoAt(p, x, y, depth).scale(1 - wet*w.murk(depth, at.z))
			if wet > 0 && w.view == Ground {
				foam := w.foamAt(s, x, y, depth)
				albedo, wet = albedo.mix(gray(0.7), wet*foam), wet*(1-0.8*foam)
			}
			c := albedo.mul(w.light.on(normal, sunlit, sky))
			if share := s.ownShare(x, y); share < 1 {
				coarse, coarseWet := s.coarser.texture.bilinear(s.coarser.locate(at))
				c, wet = coarse.mix(c, share), lerp(coarseWet, wet, share)
			}
			t.texels[i] = texelOf(c, wet)
		}
	})
	s.texture = t
	for _, gloom := range glooms {
		s.gloom += gloom / float32(len(t.texels))
	}
	for ; t.width > 2 && t.height > 2; t = t.half {
		t.halve()
	}
	return ctx.Err()
}

// depthAt returns the depth of water at sample i. The sea counts as wet from its very edge.
func (w *world) depthAt(p Patch, i int, shore float32) float32 {
	switch z := p.Heights.Data[i]; {
	case w.hasSea && z < w.sea:
		return w.sea - z + 0.8*shore
	case p.Water != nil:
		return p.Water.Data[i]
	}
	return 0
}

// albedoAt returns the colour of a sample that lies under the given depth of water.
func (w *world) albedoAt(p Patch, x, y int, depth float32) vec {
	if p.Color == nil {
		return plainGround.mix(vec{0.01, 0.05, 0.1}, 1-decay(depth/20))
	}
	c, toLinear := p.Color.Pix[y*p.Color.Stride+4*x:], linear()
	return vec{toLinear[c[0]], toLinear[c[1]], toLinear[c[2]]}
}

// findOpenSky finds each sample's share of the sky. Coarser sheets know of hills that lie beyond this one.
func (s *sheet) findOpenSky(ctx context.Context) error {
	// Occlusion is soft, so half the resolution will do, at a quarter of the cost. The many rings take less.
	columns, rows := s.size()
	shrink := 2
	if s.rim > 0 {
		shrink = 3
	}
	open, err := s.surface.Resize(columns/shrink+1, rows/shrink+1).Occlusion(ctx)
	if err != nil {
		return err
	}
	s.open = open.Resize(columns, rows).Data
	if s.rim == 0 {
		return nil
	}
	work.Rows(0, rows, func(row int) {
		for column := range columns {
			x, y := s.coarser.locate(s.point(column, row))
			s.open[row*columns+column] = min(s.open[row*columns+column], s.coarser.interpolate(s.coarser.open, x, y))
		}
	})
	return nil
}
