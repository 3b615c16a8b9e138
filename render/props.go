package render

import (
	"math"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/exact"
)

// A prop is a shape that stands somewhere.
type prop struct {
	shape *shape
	// ground is the finest sheet under it.
	ground *sheet
	at     vec
	// east and up are the unit vectors along the shape's x and z axes.
	east, up vec
	size     float32
	tint     vec
	// open is the share of the sky that the ground sees at its foot.
	open float32
	// isNear says that it is seen in full detail, so that its shadow must be its own and not an impostor's.
	isNear bool
}

const (
	// standSize, in metres, is the width of a stand of trees that share a hue, as trees of one age do.
	standSize = 45
	// Hue varies by these between stands and between neighbours, and brightness by the last.
	standHues, ownHues = 1.4, 0.7
	ownBrightness      = 0.2
	// turfAlbedo is the albedo of grass as a share of the ground's. The eye sees mostly its tips, which are its brightest part.
	turfAlbedo = 0.9
	// slopeStep is the distance, as a share of its size, over which the slope under a prop is measured.
	slopeStep = 0.5
)

// hueShift is added to a tint of 1 for the yellowest instance, and taken away for the bluest.
var hueShift = vec{0.3, 0.13, -0.08}

// newProp varies an instance by its place, so that it looks the same in every picture.
func (w *world) newProp(k *kind, in Instance) prop {
	r := rng(exact.Seed(uint64(math.Float32bits(in.East)), uint64(math.Float32bits(in.South))))
	p := prop{size: in.Size, at: w.place(in.East, in.South, in.Height), open: 1}
	p.shape = k.shapes[model.VariantOf(float64(in.Yaw), len(k.shapes))]
	under, x, y := w.ground.under(p.at)
	p.ground = under
	if w.onlyLand || w.inset(p.at) < 0 { // the drawn ground is not the one that it was sown on
		p.at.z = under.interpolate(under.patch.Heights.Data, x, y)
	}
	step := max(slopeStep*p.size*under.perMetre.x, 1)
	height := func(dx, dy float32) float32 { return under.interpolate(under.patch.Heights.Data, x+dx, y+dy) }
	rise := vec{height(step, 0) - height(-step, 0), height(0, step) - height(0, -step), 0} // to the east and the south
	gradient := rise.mul(under.perMetre).scale(1 / (2 * step))
	pose := model.PoseOn(float64(gradient.x), float64(gradient.y), k.Tilt)
	p.up = vec{float32(pose.Up[0]), float32(-pose.Up[1]), float32(pose.Up[2])}
	p.at.z -= float32(pose.Sink) * p.size
	east := direction(90+float64(in.Yaw), 0)
	p.east = east.sub(p.up.scale(east.dot(p.up))).unit()

	hue := r.within(ownHues) + standHues*lumps(p.at.scale(1.0/standSize))
	p.tint = gray(1).add(hueShift.scale(k.variety * hue)).scale(1 + k.variety*r.within(ownBrightness))
	if k.earthy > 0 && under.patch.Color != nil {
		i, _, _ := under.cellAt(x+0.5, y+0.5)
		if columns, _ := under.size(); w.depthAt(under.patch, i, 0) == 0 {
			earth := w.albedoAt(under.patch, i%columns, i/columns, 0)
			earth = earth.mul(gray(1).mix(mottle(p.at, 0).scale(turfAlbedo), k.turf))
			p.tint = p.tint.mul(gray(1).mix(earth.over(vecOf(p.shape.Color).add(gray(tiny))), k.earthy))
		}
	}
	return p
}

// turn converts a direction in the shape to one in the world.
func (p *prop) turn(v vec) vec {
	return p.east.scale(v.x).add(p.up.cross(p.east).scale(v.y)).add(p.up.scale(v.z))
}

// unturn converts a direction in the world to one in the shape.
func (p *prop) unturn(v vec) vec { return vec{v.dot(p.east), v.dot(p.up.cross(p.east)), v.dot(p.up)} }

// A surfel is a point on a shape's surface.
type surfel struct {
	albedo, normal vec
	// leafy is 1 where light passes through, and 0 where it does not.
	leafy float32
}

// The lighting of props.
const (
	// A point is shadowed only by what lies this many shadow texels toward the sun, after it is moved out along its normal.
	shadowBias, normalBias = 1.5, 1.2
	// An impostor is turned a little from the one that casts its shadow, so it needs this share of its spread too.
	impostorBias = 0.14
	// The gloom under trees lifts between the ground and this height, in metres.
	gloomHeight = 14
	// A prop's lowest contactHeight, as a share of its size, sees less of the sky: contactOpen at the ground.
	contactHeight, contactOpen = 0.12, 0.55
	// Grass shades itself below this share of its height. Its blades are too fine for a shadow map.
	turfShade = 0.65
	// Sunlight wraps around a crown, by this cosine, because leaves face every way.
	leafWrap = 0.15
	// Leaves pass sunlight: a little even in shade, more in the sun, and most straight ahead.
	glowInShade, glowInSun, glowAhead = 0.07, 0.09, 0.42
	// groundBounce is the light that the ground sends up to a wall, as a multiple of the light from far slopes.
	groundBounce = 1
	// The sky is brighter by this share on the sun's side, which keeps a trunk round in the shade.
	sunwardSky = 0.4
)

// throughLeaf is the colour that light takes on as it passes through a leaf.
var throughLeaf = vec{1.15, 1.05, 0.5}

// shadeProp returns the light of a facet at a place in the picture, which lies at a depth along a ray.
func (s *shader) shadeProp(f *facet, x, y float32, r ray, depth float32) vec {
	prop, p, along := f.prop, r.at(depth), r.along.unit()
	p.z += f.drop
	var it surfel
	var bias float32
	if f.impostor != nil {
		it, bias = f.impostorSurfel(x, y, along), impostorBias*prop.shape.Spread*prop.size
	} else {
		it = f.meshSurfel(x, y, s.pixel)
	}
	if turf := prop.shape.kind.turf; turf > 0 {
		it.normal, it.leafy = it.normal.mix(prop.up, turf).unit(), it.leafy*(1-turf)
	}
	height := p.z - prop.at.z
	open := lerp(prop.open, 1, saturate(height/gloomHeight))
	if prop.shape.kind.crowds > 0 {
		open *= lerp(contactOpen, 1, saturate(height/(contactHeight*prop.size)))
	}
	sunlit := prop.ground.sunlightOnProp(p, it.normal, bias)
	sunlit *= 1 - prop.shape.kind.turf*smoothstep(turfShade, 0, height/prop.size)
	wrap := leafWrap * it.leafy
	c := s.light.sky.scale(lerp(skyOnWall, 1, it.normal.z)).add(s.light.bounce.scale(groundBounce * (1 - it.normal.z/2)))
	c = c.scale(open * (1 + sunwardSky*it.normal.dot(s.light.toSun.level())))
	c = c.add(s.light.sun.scale(sunlit * positive(it.normal.dot(s.light.toSun)+wrap) / (1 + wrap)))
	if it.leafy > 0 {
		ahead := positive(along.dot(s.light.toSun))
		glow := glowInShade*open + sunlit*(glowInSun+glowAhead*ahead*ahead)
		c = c.add(s.light.sun.mul(throughLeaf).scale(it.leafy * glow))
	}
	tint := prop.tint
	if prop.shape.kind.earthy == 0 { // a tree's hue is its leaves', and not its bark's
		tint = gray(1).mix(tint, it.leafy)
	}
	return s.throughAir(it.albedo.mul(tint).mul(c), r, depth)
}
