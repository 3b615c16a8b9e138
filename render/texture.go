package render

import (
	"context"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/work"
	"github.com/terrain/terrain/noise"
)

// A texel is the light that leaves the ground, and how much of it is water.
// Matt ground looks the same from every side, so it is lit once, at the heights'
// full resolution, and then filtered like any picture.
type texel struct{ r, g, b, wet uint16 }

// texelOne is the value of a texel's channel that stands for 1.
const texelOne = 1 << 14

// A texture is a picture, and its copies at ever half the size.
type texture struct {
	width, height int
	texels        []texel
	half          *texture
}

// bake lights the ground.
func (w *world) bake(ctx context.Context, s Scene, o Options) error {
	g := s.Heights
	horizon, open, err := w.occlude(ctx, o)
	if err != nil {
		return err
	}
	if s.Color != nil {
		w.rock, err = newGrain(ctx, noise.Options{
			Scale: 16, Octaves: 3, Persistence: 0.9, Warp: noise.Warp{Strength: 5, Scale: 16},
		})
		if err != nil {
			return err
		}
	}
	t := &texture{width: g.Rect.Dx(), height: g.Rect.Dy(), texels: make([]texel, len(g.Data))}
	sunTangent := float32(math.Tan(min(o.SunAltitude, 89) * math.Pi / 180))
	penumbra := 0.022 * (1 + sunTangent*sunTangent)
	toLinear := linear()
	work.Rows(0, t.height, func(y int) {
		for x := range t.width {
			i := y*t.width + x
			albedo := plainGround
			if s.Color != nil {
				c := s.Color.Pix[y*s.Color.Stride+4*x:]
				albedo = vec{toLinear[c[0]], toLinear[c[1]], toLinear[c[2]]}
			}
			var depth float32
			if s.Water != nil {
				depth = s.Water.Data[i]
			}
			if w.hasSea && g.Data[i] < w.sea {
				depth = w.sea - g.Data[i] + 0.5
			}
			if s.Color == nil {
				albedo = albedo.mix(vec{0.01, 0.05, 0.1}, 1-decay(depth/20))
			}
			wet := smoothstep(0, 0.6, depth)
			east, north := g.Gradient(g.Rect.Min.X+x, g.Rect.Min.Y+y)
			// A bed's relief fades from sight as the water deepens.
			clarity := 1 - wet + wet*0.6*decay(depth/6)
			normal := vec{-east * clarity, -north * clarity, 1}.unit()
			sunlit, sky := float32(1), float32(1)
			if o.Shadows {
				sunlit, sky = smoothstep(-penumbra, penumbra, sunTangent-horizon.Data[i]), open.Data[i]
				sky *= 0.4 + 0.6*sky
				sunlit += wet * 0.35 * (1 - sunlit) // light scatters sideways in water
			}
			c := albedo.mul(w.light.on(normal, sunlit, sky)).scale(texelOne)
			t.texels[i] = texel{
				uint16(min(c.x, 65535)), uint16(min(c.y, 65535)), uint16(min(c.z, 65535)), uint16(wet * texelOne),
			}
		}
	})
	w.ground = t
	for ; t.width > 2 && t.height > 2; t = t.half {
		t.halve()
	}
	w.meanGround, _ = t.bilinear(float32(t.width-1)/2, float32(t.height-1)/2)
	w.matchOpenSea()
	return ctx.Err()
}

// occlude returns each sample's horizon toward the sun, and its share of open sky.
func (w *world) occlude(ctx context.Context, o Options) (horizon, open *heightmap.Grid, err error) {
	if !o.Shadows {
		return nil, nil, nil
	}
	g := w.heights
	if w.hasSea {
		g = g.Clone()
		for i, z := range g.Data {
			g.Data[i] = max(z, w.sea)
		}
	}
	horizon, err = g.Horizon(ctx, o.SunAzimuth)
	if err != nil {
		return nil, nil, err
	}
	// Occlusion is soft, so half the resolution will do, at a quarter of the cost.
	width, height := g.Rect.Dx(), g.Rect.Dy()
	open, err = g.Resize(width/2+1, height/2+1).Occlusion(ctx)
	if err != nil {
		return nil, nil, err
	}
	return horizon, open.Resize(width, height), nil
}

// matchOpenSea gives the sea beyond the terrain the colour of its deepest place.
func (w *world) matchOpenSea() {
	if !w.hasSea {
		return
	}
	deepest := 0
	for i, z := range w.heights.Data {
		if z < w.heights.Data[deepest] {
			deepest = i
		}
	}
	t := w.ground.texels[deepest]
	w.deep = vec{float32(t.r), float32(t.g), float32(t.b)}.scale(1.0 / texelOne)
}

// halve makes the next smaller copy, whose texel (x, y) lies on (2x, 2y).
func (t *texture) halve() {
	h := &texture{width: t.width/2 + 1, height: t.height/2 + 1}
	h.texels = make([]texel, h.width*h.height)
	work.Rows(0, h.height, func(y int) {
		for x := range h.width {
			var r, g, b, wet uint32
			for j, wy := range [3]uint32{1, 2, 1} {
				row := t.texels[min(max(2*y+j-1, 0), t.height-1)*t.width:]
				for i, wx := range [3]uint32{1, 2, 1} {
					s, k := row[min(max(2*x+i-1, 0), t.width-1)], wx*wy
					r, g, b, wet = r+k*uint32(s.r), g+k*uint32(s.g), b+k*uint32(s.b), wet+k*uint32(s.wet)
				}
			}
			h.texels[y*h.width+x] = texel{uint16(r / 16), uint16(g / 16), uint16(b / 16), uint16(wet / 16)}
		}
	})
	t.half = h
}

// sample filters the texture at texel (x, y), for a sample that is the given
// number of texels wide.
func (t *texture) sample(x, y, footprint float32) (c vec, wet float32) {
	for ; footprint >= 4 && t.half != nil; t = t.half {
		x, y, footprint = x/2, y/2, footprint/2
	}
	c, wet = t.bilinear(x, y)
	if footprint > 2 && t.half != nil {
		coarse, coarseWet := t.half.bilinear(x/2, y/2)
		k := footprint/2 - 1
		return c.mix(coarse, k), wet + k*(coarseWet-wet)
	}
	return c, wet
}

func (t *texture) bilinear(x, y float32) (c vec, wet float32) {
	column, row := min(max(int(x), 0), t.width-2), min(max(int(y), 0), t.height-2)
	u, v := saturate(x-float32(column)), saturate(y-float32(row))
	top, bottom := t.texels[row*t.width+column:][:2], t.texels[(row+1)*t.width+column:][:2]
	const k = 1.0 / texelOne
	w00, w10, w01, w11 := (1-u)*(1-v)*k, u*(1-v)*k, (1-u)*v*k, u*v*k
	blend := func(a, b, c, d uint16) float32 {
		return w00*float32(a) + w10*float32(b) + w01*float32(c) + w11*float32(d)
	}
	return vec{
		blend(top[0].r, top[1].r, bottom[0].r, bottom[1].r),
		blend(top[0].g, top[1].g, bottom[0].g, bottom[1].g),
		blend(top[0].b, top[1].b, bottom[0].b, bottom[1].b),
	}, blend(top[0].wet, top[1].wet, bottom[0].wet, bottom[1].wet)
}
