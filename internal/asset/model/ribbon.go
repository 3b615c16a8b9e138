package model

import "github.com/terrain/terrain/internal/base/exact"

// A ribbon picture holds two fronds or sheaves side by side, each rising from its bottom edge.
const (
	ribbonCells = 2
	ribbonWidth = 256
)

// A ribbon is a card that arches up and away from its foot: a frond, or a sheaf of blades.
type ribbon struct {
	foot vec
	// rise is its angle above the level from foot to tip, and roll its twist at the tip.
	rise          curve
	bearing, roll float32
	length, width float32
	// fold lifts its edges, or drops them if negative, by a share of its width.
	fold float32
	// upright turns its normals toward the sky, so that it is lit like the ground around it.
	upright float32
	// footShade darkens its foot.
	footShade float32
	tint      vec
	cell      int
}

// spine returns the place and the direction at a share of the way along, whatever the level of detail.
func (b ribbon) spine(t float32) (at, direction vec) {
	const steps = 6
	at = b.foot
	for i := range steps {
		at = at.along(heading(b.bearing, b.rise.at(mul(t, share(2*i+1, 2*steps)))), mul(b.length, t)/steps)
	}
	return at, heading(b.bearing, b.rise.at(t))
}

// ribbon adds a ribbon's upper side. It has 2 columns of vertices, or 3 to show its fold.
func (p *Part) ribbon(b ribbon, segments, columns int) {
	for row := range segments + 1 {
		t := share(row, segments)
		at, direction := b.spine(t)
		right := heading(b.bearing+90, 0).turned(direction, mul(b.roll, t))
		front := right.cross(direction)
		color := b.tint.scale(lerp(b.footShade, 1, min(t+t, 1)))
		for column := range columns {
			u := share(column, columns-1)
			aside := u - 0.5
			edge := right.scale(aside).along(front, mul(exact.Abs(aside+aside), b.fold))
			normal := front.along(right, mul(aside, 0.3-mul(b.fold, 3))).along(up, b.upright).unit()
			p.vertex(at.along(edge, b.width), normal, [2]float32{(float32(b.cell) + u) / ribbonCells, 1 - t}, color)
		}
	}
	p.stitch(segments+1, columns)
}

// addBacks gives every triangle a twin just behind it that faces the other way, with the same normals.
func (p *Part) addBacks() {
	const gap = 0.002 // for renderers that draw back faces regardless
	count := uint32(len(p.Positions))
	for i := range count {
		p.vertex(vec(p.Positions[i]).along(p.Normals[i], -gap), p.Normals[i], p.UVs[i], p.Colors[i])
	}
	for _, t := range p.Triangles {
		p.Triangles = append(p.Triangles, [3]uint32{t[0] + count, t[2] + count, t[1] + count})
	}
}

// paintRibbons returns a canvas on which paint has drawn each cell, given the middle of its bottom edge.
func paintRibbons(height int, paint func(c *canvas, cell int, foot vec)) *canvas {
	const inset = 2 // keeps a foot from showing at the tip, since pictures repeat
	c := newCanvas(ribbonCells*ribbonWidth, height)
	for cell := range ribbonCells {
		paint(c, cell, vec{float32(cell*ribbonWidth + ribbonWidth/2), float32(height - inset)})
	}
	return c
}

// skyward is up on a canvas.
var skyward = vec{0, -1}

// frondPart meshes fronds in one level of detail. If the budget is short, the last are flat.
func frondPart(fronds []ribbon, skin *Skin, level, budget int) Part {
	part, columns := Part{Skin: skin}, [Levels]int{3, 3, 2}[level]
	for i, frond := range fronds {
		spare := (budget-len(part.Triangles))/(2*(columns-1)) - (len(fronds) - i)
		part.ribbon(frond, min([Levels]int{10, 4, 2}[level], 1+spare), columns)
	}
	return part
}
