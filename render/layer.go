package render

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/base/work"
)

// A layer is a ground material, made ready to be drawn.
type layer struct {
	kit.Material
	// color is the colour map's mean where this material is alone.
	color vec
	// nearTint multiplies that colour from close by.
	nearTint vec
	// isRock says that it looks much the same at every scale. enlarged is the strength of its larger octaves.
	isRock   bool
	enlarged float32
	// picture is made when a pixel first needs it. It is nil if that fails.
	picture func() *layerPicture
}

type layerPicture struct {
	mipmap
	// perMean turns a colour into a multiple of the picture's mean, and perSun does so for the sun's channel.
	perMean vec
	perSun  float32
}

const (
	// A material is made with about this many texels to a pixel where it is nearest. Ground is seen at a slant, so few will do.
	texelsPerPixel = 0.5
	// leastWeight is the weight, out of 255, from which a material counts as being in a place.
	leastWeight = 48
	// largestMaterial is the most texels along a material's side, as a share of the picture's longer side.
	largestMaterial = 0.7
)

// addLayers prepares the kit's materials. Their pictures are left until a pixel needs them.
func (w *world) addLayers(ctx context.Context, probes []probe, o Options) {
	colors := w.layerColors()
	for i, m := range w.kit.Materials {
		l := &layer{Material: m, color: colors[i], nearTint: gray(1), enlarged: cmp.Or(enlargements[m.Name], softOctave)}
		l.isRock = l.enlarged == rockOctave
		if m.Near != m.Mean {
			l.nearTint = vecOf(m.Near).over(l.color)
		}
		wanted := texelsPerPixel * max(w.closest, w.scaleOf(i, probes, o)) * float32(m.Tile)
		wanted = min(wanted, largestMaterial*float32(max(o.Size.X, o.Size.Y))/2)
		size := min(max(1<<bits.Len(uint(wanted)), material.MinSize), material.MaxSize)
		l.picture = sync.OnceValue(func() *layerPicture {
			set, err := m.Make(ctx, size)
			if err != nil {
				w.failure.CompareAndSwap(nil, &err)
				return nil
			}
			return newLayerPicture(set, w.light.toSun)
		})
		w.layers = append(w.layers, l)
	}
}

// layerColors returns the colour map's mean where each material is nearly alone on dry ground.
func (w *world) layerColors() (colors [kit.MostMaterials]vec) {
	var counts [kit.MostMaterials]float32
	for i, m := range w.kit.Materials { // one imagined sample serves for a material that is only under water
		colors[i], counts[i] = vecOf(m.Mean), 1
	}
	const stride = 3
	for s := w.ground; s != nil; s = s.coarser {
		columns, rows := s.size()
		for n := 0; n < columns*rows && s.weights != nil; n += stride {
			x, y := n%columns, n/columns
			for i, weights := range s.weights {
				if weights == nil || weights.Pix[y*weights.Stride+x] < leastWeight || w.depthAt(s.patch, n, 0) > 0 {
					continue
				}
				purity := float32(weights.Pix[y*weights.Stride+x]) / math.MaxUint8
				purity *= purity * purity
				colors[i], counts[i] = colors[i].add(w.albedoAt(s.patch, x, y, 0).scale(purity*purity)), counts[i]+purity*purity
			}
		}
	}
	for i := range w.kit.Materials {
		colors[i] = colors[i].scale(1 / counts[i]).add(gray(tiny))
	}
	return colors
}

// scaleOf returns the pixels to a metre at which a player sees the i-th material, at the fourth-nearest probe that shows it.
func (w *world) scaleOf(i int, probes []probe, o Options) float32 {
	const few = 4
	scales := make([]float32, few)
	for _, p := range probes {
		sample, _, _ := p.under.cellAt(p.x, p.y)
		columns, _ := p.under.size()
		if channelOf(p.under.weightsAt(sample%columns, sample/columns), i) < leastWeight {
			continue
		}
		scale := 1 / (float32(o.Antialias) * p.camera.footprint(p.depth))
		if w.depthAt(p.under.patch, sample, 0) > 0 { // ripples blur a bed
			scale /= 2
		}
		scales = append(scales, scale)
	}
	slices.Sort(scales)
	return scales[len(scales)-few]
}

// pixelsPerMetre returns the greatest scale at which any camera draws the ground within slack of p, or 0 if none sees it.
func pixelsPerMetre(cameras []camera, p vec, slack float32, o Options) (most float32) {
	for i := range cameras {
		if c, v := &cameras[i], cameras[i].toView(p); c.sees(v, slack) {
			most = max(most, 1/(float32(o.Antialias)*c.footprint(max(v.z, c.near))))
		}
	}
	return most
}

// plainColor returns the colour of a mix of materials, without their patterns or the colour map's.
func (w *world) plainColor(weights uint64) (c vec) {
	var sum float32
	for i, l := range w.layers {
		weight := float32(channelOf(weights, i))
		c, sum = c.add(l.color.scale(weight)), sum+weight
	}
	return c.scale(1 / sum)
}

func newLayerPicture(set *material.Set, toSun vec) *layerPicture {
	size := set.Size()
	side := 1 << (bits.Len(uint(size)) - 1)
	source := func(x, y int) (int, int) { return x * size / side, y * size / side }
	heights := make([]float32, side*side) // in metres
	var mean, square float64
	for i := range heights {
		z := float64(set.Height.Gray16At(source(i%side, i/side)).Y) / math.MaxUint16 * set.Relief
		heights[i], mean, square = float32(z), mean+z/float64(len(heights)), square+z*z/float64(len(heights))
	}
	// Heights are stretched to one spread, so that each material has the same chance to lie on top.
	const deviations = 4 // in the range of a byte
	stretch := float32(1 / (deviations*math.Sqrt(max(square-mean*mean, 0)) + math.SmallestNonzeroFloat32))
	relief := newReliefShadow(heights, side, float32(set.Tile), toSun)
	top := mipLevel{make([]uint64, side*side), side, side}
	work.Rows(0, side, func(y int) {
		for x := range side {
			c, n := set.Color.NRGBAAt(source(x, y)), set.Normal.NRGBAAt(source(x, y))
			height := saturate(0.5 + (heights[y*side+x]-float32(mean))*stretch)
			top.texels[y*side+x] = packTexel([8]uint8{
				c.R, c.G, c.B, uint8(math.MaxUint8 * height), n.R, n.G, set.Roughness.GrayAt(source(x, y)).Y,
				uint8(math.MaxUint8 * relief.sunlightAt(x, y)),
			})
		}
	})
	m := newMipmap(top)
	whole := filtered{spread(m[len(m)-1].texels[0]), 1}
	return &layerPicture{m, gray(1).over(whole.color(linear()).add(gray(tiny))), 1 / (whole.channel(sunChannel) + 1)}
}

// A reliefShadow finds the shadows that pebbles and ripples cast on a level material.
type reliefShadow struct {
	heights []float32
	side    int
	// probes lie toward the sun, each with the height that sunlight has there, in metres.
	probes [5]struct {
		x, y int
		rise float32
	}
}

const (
	// The first probe is this far away, in metres, and each of the others is probeGrowth times as far as the last.
	firstProbe, probeGrowth = 0.01, 2
	// A shadow is full where a probe is this share of the sunlight's rise above it.
	reliefPenumbra = 0.7
	// reliefDarkest is the share of the sun that is left in such a shadow. Blades and grains pass some.
	reliefDarkest = 0.25
)

func newReliefShadow(heights []float32, side int, tile float32, toSun vec) *reliefShadow {
	r := &reliefShadow{heights: heights, side: side}
	level, texel := toSun.level().length()+tiny, tile/float32(side)
	distance := max(firstProbe, texel)
	for i := range r.probes {
		p := &r.probes[i]
		step := toSun.scale(distance / level / texel)
		p.x, p.y = int(math.Round(float64(step.x))), int(math.Round(float64(-step.y)))
		p.rise = distance*toSun.z/level + tiny
		distance *= probeGrowth
	}
	return r
}

func (r *reliefShadow) sunlightAt(x, y int) float32 {
	var hidden float32
	z, wrap := r.heights[y*r.side+x], r.side-1
	for _, p := range r.probes {
		if above := r.heights[(y+p.y)&wrap*r.side+(x+p.x)&wrap] - z - p.rise; above > hidden*p.rise {
			hidden = above / p.rise
		}
	}
	return lerp(1, reliefDarkest, saturate(hidden/reliefPenumbra))
}
