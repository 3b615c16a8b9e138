package render

import (
	"math"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/water"
	"github.com/terrain/terrain/internal/base/exact"
)

// Close ground gives way to the lit colour map as a pixel grows from half of these sizes to all of them, in metres.
// A view from the air gives way sooner, since all its ground is far.
const farthestFromGround, farthestFromAir = 12, 0.3

// shadeGround returns the light of the ground, or of the water on it, at a depth along a ray.
// Far ground has colours that are finer than a pixel, so it is read at two places, a step either side.
func (s *shader) shadeGround(r ray, depth float32, step vec) vec {
	under, x, y := s.ground.under(r.at(depth))
	size, far := s.camera.footprint(depth), float32(1)
	if under.isClose && !(s.isMirror && under.isWaterAt(x, y)) {
		far = smoothstep(s.farthest/2, s.farthest, s.pixel*size)
	}
	if far == 0 {
		return s.shadeClose(r, depth, under, x, y)
	}
	dx, dy, blur := step.x*under.perMetre.x, -step.y*under.perMetre.y, textureBlur*under.perMetre.x*size
	c, wet := under.texture.sample(x+dx, y+dy, blur)
	if dx != 0 || dy != 0 {
		other, otherWet := under.texture.sample(x-dx, y-dy, blur)
		c, wet = c.mix(other, 0.5), (wet+otherWet)/2
	}
	if wet > 0 && !s.isMirror {
		c = c.mix(s.reflect(c, r, depth), wet)
	}
	if far < 1 {
		return s.shadeClose(r, depth, under, x, y).mix(c, far)
	}
	return c
}

// shadeClose lights the ground for one pixel, with its materials, the shadows of props, and clear water.
func (s *shader) shadeClose(r ray, depth float32, under *sheet, x, y float32) vec {
	g, p := under.groundAt(x, y), r.at(depth)
	// The shore is smoothed over one pixel.
	px := s.newGroundPixel(r, depth, g.normal())
	rise := exact.Abs(px.right.z) + exact.Abs(px.down.z)
	wet := smoothstep(0, max(rise, sharpestShore), g.depth)
	var c vec
	if wet < 1 {
		c = s.lightGround(&g, &px, under, p, r.along.unit())
	}
	if wet > 0 {
		c = c.mix(s.shadeWater(&g, under, r, depth), wet)
	}
	return c
}

const (
	// Ground is damp up to this height above the water, in metres, and as smooth as dampRoughness at its edge.
	dampHeight, dampRoughness = 0.14, 0.35
	// The hollows of a material see this share of the sky that its tops see, or rather more than its mean does.
	hollowOpen, topOpen = 0.65, 1.35
	// A material's normals count by this multiple. Filtering flattens them.
	bumpiness = 1.25
	// Bumps cannot catch the sun on ground that is turned away from it by more than this cosine.
	terminator = -0.12
	// groundReflectance is a dielectric's, head on.
	groundReflectance = 0.03
)

// lightGround returns the light that leaves dry ground or a bed at p, against a unit vector along the ray.
func (s *shader) lightGround(g *groundPoint, px *groundPixel, under *sheet, p, along vec) vec {
	f := s.blendLayers(g.weights, px)
	albedo := g.albedo.mul(f.color)
	if g.weights != 0 {
		albedo = albedo.mul(mottle(p, px.width))
	}
	if damp := smoothstep(-dampHeight, 0, g.depth+dampHeight*(0.5-f.height)); damp > 0 {
		albedo, f.roughness = albedo.scale(lerp(1, water.WetAlbedo, damp)), lerp(f.roughness, dampRoughness, damp)
	}
	normal := px.normal.add(f.tilt.sub(px.normal.scale(f.tilt.dot(px.normal))).scale(bumpiness)).unit()
	sunlit := g.sunlit * smoothstep(terminator, 0, px.normal.dot(s.light.toSun))
	if under.canopy != nil && sunlit > 0 {
		sunlit *= under.canopy.onGround(p)
	}
	c := albedo.mul(s.light.on(normal, sunlit*f.sun, g.open*lerp(hollowOpen, topOpen, saturate(f.height))))
	if sunlit > 0 && f.roughness < 1 && g.depth <= 0 {
		c = c.add(s.light.sun.scale(sunlit * f.sun * highlight(normal, along, s.light.toSun, f.roughness)))
	}
	return c
}

// highlight returns the share of the sun that a rough surface mirrors along a ray, beyond what a
// wholly rough one would: the GGX distribution, with Kelemen's visibility.
func highlight(normal, along, toSun vec, roughness float32) float32 {
	half := toSun.sub(along).add(vec{z: tiny}).unit()
	alpha, facing, turn := max(roughness*roughness, tiny), positive(normal.dot(half)), half.dot(toSun)
	spread := alpha / (facing*facing*(alpha*alpha-1) + 1)
	return groundReflectance * positive(spread*spread-1) * positive(normal.dot(toSun)) / (4*turn*turn + tiny)
}

// Where materials meet, the higher one wins, so that sand lies between stones and a road's edge is crisp.
const (
	// A material's claim is its weight, times leastClaim plus its height. Patches of noise raise and lower that height.
	leastClaim = 0.3
	// A material shows if its claim is within a share of the best. The share is small from the air, where
	// a cell may be many pixels wide, and larger from the ground, where the weights are sharp already.
	blendFromAir, blendFromGround = 0.25, 0.55
	// It grows to all, which leaves the weights as they are, as a pixel grows to this many metres.
	blendIsSoft = 1.5
	// A material with less than this share of the greatest weight is too faint to be worth its pattern.
	faintest = 0.2
	// A forest's floor takes the colour of its crowns as a pixel grows between these sizes, in metres.
	floorFades, floorGone = 0.1, 0.6
)

// blendLayers returns the finish of a mix of materials. Its colour also trades the colour map's
// blurred mix of their colours for the crisp one.
func (s *shader) blendLayers(weights uint64, px *groundPixel) finish {
	if weights == 0 {
		return plainFinish
	}
	var greatest uint8
	for i := range s.layers {
		greatest = max(greatest, channelOf(weights, i))
	}
	var finishes [kit.MostMaterials]finish
	var claims [kit.MostMaterials]float32
	var best float32
	for i, l := range s.layers {
		weight := channelOf(weights, i)
		if weight == 0 {
			continue
		}
		finishes[i] = plainFinish
		if float32(weight) > faintest*float32(greatest) {
			finishes[i] = l.finishAt(px)
		}
		if l.Near != l.Mean {
			finishes[i].color = finishes[i].color.mul(gray(1).mix(l.nearTint, smoothstep(floorGone, floorFades, px.size)))
		}
		if weights == uint64(weight)<<(8*i) {
			return finishes[i]
		}
		claims[i] = float32(weight) * (leastClaim + saturate(finishes[i].height+patches(px, i)))
		best = max(best, claims[i])
	}
	least := best * (1 - lerp(s.blend, 1, saturate(px.width/blendIsSoft)))
	var out finish
	var sum float32
	for i, l := range s.layers {
		if share := claims[i] - least; share > 0 {
			f := finishes[i]
			f.color, sum = f.color.mul(l.color), sum+share
			out = out.mix(f, share/sum)
		}
	}
	out.color = out.color.over(s.plainColor(weights))
	return out
}

// patchNoise is octaves: their size in metres, and the height that they add.
var patchNoise = [...]struct{ size, height float32 }{{6.1, 0.3}, {1.3, 0.35}, {0.31, 0.4}}

// patches returns the height that noise adds to the i-th material.
func patches(px *groundPixel, i int) (height float32) {
	x, y := px.at.x+px.at.z/2, px.at.y-px.at.z/2 // sheared, so that it varies up a cliff too
	for _, n := range patchNoise {
		if shown := smoothstep(n.size, n.size/3, px.width); shown > 0 {
			height += shown * n.height * flatLumps(x/n.size+float32(kit.MostMaterials*i), y/n.size)
		}
		x, y = (x+y)*math.Sqrt2/2, (y-x)*math.Sqrt2/2 // turned, to hide the lattice
	}
	return height
}

// mottles are blotches that are larger than a material's repeat: their size in metres, and their colour.
var mottles = [...]struct {
	size  float32
	color vec
}{{2.3, vec{0.34, 0.28, 0.22}}, {11, vec{0.4, 0.26, 0.16}}}

// mottle returns the colour that multiplies the ground at p, and the grass on it, where things of the given width show.
func mottle(p vec, width float32) vec {
	c := gray(1)
	for _, m := range mottles {
		if shown := smoothstep(m.size/2, m.size/8, width); shown > 0 {
			c = c.mul(gray(1).add(m.color.scale(shown * lumps(p.scale(1/m.size)))))
		}
	}
	return c
}
