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
	s.texture = &texture{width: columns, height: rows, texels: make([]texel, columns*rows)}
	if s.isClose {
		w.startDetails(s)
	}
	glooms := make([]float32, rows)
	work.Rows(0, rows, func(y int) {
		for x := range columns {
			var crowd float32
			if crowded != nil {
				crowd = crowded[y*columns+x]
			}
			glooms[y] += w.bakeSample(s, x, y, crowd)
		}
	})
	for _, gloom := range glooms {
		s.gloom += gloom / float32(columns*rows)
	}
	for t := s.texture; t.width > 2 && t.height > 2; t = t.half {
		t.halve()
	}
	s.weights, s.patch.Color = nil, nil // frees them
	if w.view != Ground {               // only a player's ripples read the river's fall
		s.patch = Patch{}
	}
	return ctx.Err()
}

const (
	// A shore is as sharp as the cells allow: ground is wholly wet at a depth of shoreSlope times a cell, within these limits.
	shoreSlope, sharpestShore, softestShore = 0.04, 0.02, 0.6
	// seaEdge is the share of that depth that is added to the sea's, so that the sea is wet from its very edge.
	seaEdge = 0.8
	// The relief of a bed shows by bedRelief under the shallowest water, and fades away over bedFade metres of depth.
	bedRelief, bedFade = 0.6, 6
	// Occlusion is deepened by mixing in this share of its square.
	occlusionContrast = 0.6
	// underCrowns is the share of the sky's light that comes through the thickest crowns.
	underCrowns = 0.3
	// Ground counts as under trees from a third of a crown.
	gloomPerCrown = 3
	// sunInWater is the share of the sun that scatters sideways into shadows on water.
	sunInWater = 0.35
)

// bakeSample lights one sample, under the given crowding. It returns how far the sample lies in the shade of trees.
func (w *world) bakeSample(s *sheet, x, y int, crowd float32) (gloom float32) {
	p, i, at := s.patch, y*s.texture.width+x, s.point(x, y)
	shore := min(max(shoreSlope*s.cell.x, sharpestShore), softestShore)
	depth := w.depthAt(p, i, shore)
	wet := smoothstep(0, shore, depth)
	g := groundPoint{albedo: w.albedoAt(p, x, y, depth), sunlit: 1, open: 1}
	g.east, g.north = p.Heights.Gradient(p.Heights.Rect.Min.X+x, p.Heights.Rect.Min.Y+y)
	sunlit := g.sunlit
	if s.shade != nil {
		g.sunlit = sunlight(at.z, s.shade.umbra[i], s.shade.penumbra[i])
		g.open = s.open[i] * lerp(1, s.open[i], occlusionContrast) * lerp(underCrowns, 1, decay(crowd))
		sunlit = g.sunlit
		if s.canopy != nil && sunlit > 0 {
			sunlit *= s.canopy.onGround(at)
		}
		gloom = (1 - sunlit) * saturate(gloomPerCrown*crowd)
		sunlit = lerp(sunlit, 1, wet*sunInWater)
	}
	albedo, relief := g.albedo, float32(1)
	if wet > 0 {
		relief = lerp(1, bedRelief*decay(depth/bedFade), wet)
		if w.view == Ground { // the palette's colour includes the mirrored sky, which is added for real here
			albedo = albedo.scale(lerp(1, w.bodyAt(at).Brightness, wet))
		}
	}
	c := albedo.mul(w.light.on(vec{-g.east * relief, -g.north * relief, 1}.unit(), sunlit, g.open))
	if share := s.ownShare(x, y); share < 1 {
		coarse, coarseWet := s.coarser.texture.bilinear(s.coarser.locate(at))
		c, wet = coarse.mix(c, share), lerp(coarseWet, wet, share)
	}
	s.texture.texels[i] = texelOf(c, wet)
	if s.isClose {
		w.bakeDetail(s, x, y, g)
	}
	return gloom
}

// depthAt returns the depth of water at sample i. shore is the depth at which ground is wholly wet.
func (w *world) depthAt(p Patch, i int, shore float32) float32 {
	switch z := p.Heights.Data[i]; {
	case w.hasSea && z < w.sea:
		return w.sea - z + seaEdge*shore
	case p.Water != nil:
		return p.Water.Data[i]
	}
	return 0
}

// A scene without colours has plainWater, which hides the ground over about plainDepth metres.
var plainWater = vec{0.01, 0.05, 0.1}

const plainDepth = 20

// albedoAt returns the colour of a sample that lies under the given depth of water.
func (w *world) albedoAt(p Patch, x, y int, depth float32) vec {
	if p.Color == nil {
		return plainWater.mix(plainGround, decay(depth/plainDepth))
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
	s.coarser.open = nil
	return nil
}
