package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A prop is a model that stands somewhere.
type prop struct {
	kind    *kind
	variant int
	at      vec
	// east is where the model's x axis points. It is as long as the model is stretched sideways.
	east vec
	size float32
	// up is where its z axis points: trees lean a little, and rocks lie on their slope.
	up   vec
	tint vec
}

// mostStretch is the most by which a model is stretched sideways.
const mostStretch = 1.14

// newProp varies an instance by its place, so that it looks the same in every picture.
func (w *world) newProp(form Form, in Instance, s Scene) prop {
	d := rng(exact.Seed(uint64(math.Float32bits(in.East)), uint64(math.Float32bits(in.South))))
	k := kinds[form]
	p := prop{
		kind: k, variant: int(d.between(0, variants)) % variants, size: in.Size,
		at:   w.place(in.East, in.South, in.Height),
		east: direction(90+float64(in.Yaw), 0).scale(d.between(2-mostStretch, mostStretch)),
		up:   vec{d.within(0.035), d.within(0.035), 1},
	}
	// Neighbours share some of their tint, as stands of one age do.
	hue := saturate(0.5 + d.within(0.35) + 0.7*lumps(p.at.scale(1.0/45)))
	p.tint = k.tints[0].mix(k.tints[1], hue).scale(d.between(0.8, 1.2))
	i, columns := w.nearest(p.at.x, p.at.y), s.Heights.Rect.Dx()
	if s.Color != nil && k.earthy > 0 {
		p.tint = p.tint.mix(w.albedoAt(s.patch(), i%columns, i/columns, 0), k.earthy)
	}
	if k.lies {
		east, north := s.Heights.Gradient(s.Heights.Rect.Min.X+i%columns, s.Heights.Rect.Min.Y+i/columns)
		p.up = vec{-east, -north, 1}.unit()
		p.east = p.east.sub(p.up.scale(p.east.dot(p.up)))
	}
	return p
}

// turn converts a direction in the model to one in the world.
func (p *prop) turn(v vec) vec {
	return p.east.scale(v.x).add(p.up.cross(p.east).scale(v.y)).add(p.up.scale(v.z))
}

func (p *prop) place(v vec) vec { return p.at.add(p.turn(v).scale(p.size)) }

// shadeProp returns the light of a facet at a depth along a ray. A leaf has one colour all over.
func (s *shader) shadeProp(f *facet, r ray, depth float32) vec {
	if f.isLit {
		return f.light
	}
	prop, face, p := f.prop, f.face, r.at(depth)
	normal, albedo := prop.turn(face.normal).unit(), face.albedo
	if face.stuff != wood {
		albedo = albedo.mul(prop.tint)
	}
	open := face.open
	if face.stuff == leaf {
		p, f.isLit = prop.place(face.middle()), true
	} else {
		albedo, normal = weathered(face.stuff, p, albedo, normal, s.camera.footprint(depth))
	}
	sunlit := s.ground.sunlightOnProp(p, normal)
	c := s.light.on(normal, sunlit, open)
	if face.stuff == leaf {
		// Leaves let light through, most of all straight ahead, and make it yellower.
		ahead := positive(r.along.unit().dot(s.light.toSun))
		c = c.add(s.light.sun.mul(vec{1.15, 1.05, 0.5}).scale(open * (0.05 + sunlit*(0.16+0.6*ahead*ahead))))
	} else {
		c = c.add(s.light.bounce.scale(open * (1 - 0.6*normal.z))) // from the ground
	}
	f.light = s.throughAir(albedo.mul(c), r, depth)
	return f.light
}

// weathered gives bark its furrows and stone its blotches, as far as a sample of the given width can show them.
func weathered(of stuff, p, albedo, normal vec, footprint float32) (_, _ vec) {
	scales := [...]vec{{1.3, 1.3, 2.2}, {6, 6, 8}, {27, 27, 27}}
	if of == wood {
		scales = [...]vec{{2, 2, 0.7}, {16, 16, 2.2}, {45, 45, 9}}
	}
	for _, scale := range scales {
		shown := smoothstep(1, 0.3, footprint*scale.x)
		if shown == 0 {
			break
		}
		at := p.mul(scale)
		n := shown * lumps(at)
		albedo = albedo.scale(1 + 0.6*n)
		normal = normal.add(vec{n, shown * lumps(vec{at.y, at.x, at.z + 7}), 0}.scale(0.3))
	}
	return albedo, normal.unit()
}
