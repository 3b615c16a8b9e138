package model

import "github.com/terrain/terrain/internal/base/exact"

// A spray is a card that shows one twig: a square, folded along the diagonal that the twig follows.
type spray struct {
	foot, direction vec
	// facing is roughly the way its upper side faces.
	facing vec
	length float32
	// slim narrows it by this share.
	slim float32
	// outward is the normal of the crown here. Shading follows it, so that the crown is lit as
	// one soft mass, and not as a heap of cards.
	outward vec
	tint    vec
	cell    int
}

const trianglesInSpray = 2

func (s spray) middle() vec { return s.foot.along(s.direction, mul(s.length, 0.5)) }

// foliage meshes at most count sprays. If some must go, the rest grow to keep the crown as dense.
func foliage(sprays []spray, skin *Skin, shade *shade, count int) Part {
	part := Part{Skin: skin}
	count = min(count, len(sprays))
	growth := exact.Sqrt(share(len(sprays), count))
	part.reserve(4*count, trianglesInSpray*count)
	for i := range count {
		s := sprays[(i+1)*len(sprays)/count-1]
		footLight, tipLight := shade.at(s.foot), shade.at(s.foot.along(s.direction, s.length))
		// It grows mostly toward its foot, which keeps the outline of the crown.
		s.foot = s.foot.along(s.direction, mul(mul(s.length, 1-growth), 0.7))
		s.length = mul(s.length, growth)
		part.spray(s, footLight, tipLight)
	}
	return part
}

func (p *Part) spray(s spray, footLight, tipLight float32) {
	const (
		fold     = 0.16 // how far the sides hang, as a share of the width
		ownShare = 0.45 // the card's own normal, beside the crown's
	)
	facing, width := s.facing.squareTo(s.direction), mul(s.length, 1-s.slim)
	hang := facing.scale(mul(width, -fold))
	if facing.dot(s.outward) < 0 { // engines flip the normals of back faces
		facing = facing.scale(-1)
	}
	right, waist := s.direction.cross(facing), s.middle().add(hang)
	normal := s.outward.along(facing, ownShare)
	corner := func(at, lean vec, u, v float32) uint32 {
		return p.vertex(at, normal.along(lean, 0.25).unit(), twigCorner(s.cell, u, v), s.tint.scale(lerp(footLight, tipLight, mul(u+1-v, 0.5))))
	}
	p.quad(
		corner(s.foot, vec{}, 0, 1),
		corner(waist.along(right, mul(width, 0.47)), right, 1, 1),
		corner(s.foot.along(s.direction, s.length), s.direction, 1, 0),
		corner(waist.along(right, mul(width, -0.47)), right.scale(-1), 0, 0),
	)
}
