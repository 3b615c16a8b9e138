package model

import (
	"image"

	"github.com/terrain/terrain/internal/base/exact"
)

// leafCutoff is below a half because mipmaps thin out sparse leaves, which engines then drop.
const leafCutoff = 0.35

// A canvas is a transparent picture on which leaves and stalks are painted, later over earlier.
// Its places are vecs in texels, with x to the right and y down.
type canvas struct {
	color, normal *image.NRGBA
	gamma         *srgb
}

func newCanvas(width, height int) *canvas {
	box := image.Rect(0, 0, width, height)
	c := &canvas{image.NewNRGBA(box), image.NewNRGBA(box), gamma()}
	flat := c.normal.Pix
	for n := copy(flat, []uint8{128, 128, 255, 255}); n < len(flat); {
		n += copy(flat[n:], flat[:n])
	}
	return c
}

// foliage finishes the canvas as a skin for cards.
func (c *canvas) foliage(name string, roughness float32) *Skin {
	bleed(c.color)
	return &Skin{
		Name: name, Color: c.color, Normal: c.normal, Factor: white, Roughness: roughness,
		Cutoff: leafCutoff, DoubleSided: true, Translucent: true,
	}
}

// plot lays a colour over a share of one texel.
func (c *canvas) plot(x, y int, cover float32, color, normal [3]uint8) {
	i := y*c.color.Stride + 4*x
	texel := (*[4]uint8)(c.color.Pix[i:])
	over := uint32(mul(min(cover, 1), 255))
	under := uint32(texel[3]) * (255 - over) / 255
	if under == 0 {
		*texel = [4]uint8{color[0], color[1], color[2], uint8(over)}
	} else {
		for k, v := range color {
			texel[k] = uint8((uint32(v)*over + uint32(texel[k])*under) / (over + under))
		}
		texel[3] = uint8(over + under)
	}
	if over > under {
		*(*[3]uint8)(c.normal.Pix[i:]) = normal
	}
}

// sweep visits the texels within reach of a segment. It passes each one's share of the way along
// the segment, and its signed distance from it.
func (c *canvas) sweep(from, to vec, reach float32, visit func(x, y int, along, across float32)) {
	run := to.sub(from)
	forward, aside := run.scale(1/max(run.dot(run), 1e-6)), sideOf(run.unit())
	size := c.color.Rect.Max
	top, bottom := int(min(from[1], to[1])-reach), int(max(from[1], to[1])+reach)
	left, right := min(from[0], to[0])-reach, max(from[0], to[0])+reach
	for y := max(top, 0); y <= min(bottom, size.Y-1); y++ {
		first, last, dy := left, right, float32(y)+0.5-from[1]
		if exact.Abs(aside[0]) > 0.1 { // a slanting segment crosses only a part of each row
			middle, half := from[0]-mul(dy, aside[1])/aside[0], reach/exact.Abs(aside[0])
			first, last = max(first, middle-half), min(last, middle+half)
		}
		for x := max(int(first), 0); x <= min(int(last), size.X-1); x++ {
			dx := float32(x) + 0.5 - from[0]
			along, across := mul(dx, forward[0])+mul(dy, forward[1]), mul(dx, aside[0])+mul(dy, aside[1])
			if along >= 0 && along <= 1 && exact.Abs(across) < reach {
				visit(x, y, along, across)
			}
		}
	}
}

// sideOf turns a direction on a canvas by a right angle.
func sideOf(d vec) vec { return vec{-d[1], d[0]} }

// swung turns a direction on a canvas.
func swung(d vec, degrees float32) vec { return d.turned(vec{0, 0, 1}, degrees) }

// normalOn returns the normal map's texel for a lean that is given in a canvas's axes.
func normalOn(lean vec) [3]uint8 { return encodeNormal(lean[0], -lean[1]) }

// stroke paints a straight stalk or needle that tapers from one radius to another.
func (c *canvas) stroke(from, to vec, radius, endRadius float32, color, lean vec) {
	texel, normal := c.gamma.encode(color), normalOn(lean)
	c.sweep(from, to, max(radius, endRadius)+0.5, func(x, y int, along, across float32) {
		if cover := lerp(radius, endRadius, along) + 0.5 - exact.Abs(across); cover > 0 {
			c.plot(x, y, cover, texel, normal)
		}
	})
}

// A leafShape is the outline of a kind of leaf.
type leafShape struct {
	// outline is the width from stalk to tip, up to 1, and width its greatest half as a share of the length.
	outline curve
	width   float32
}

// leaf paints a leaf that is folded along a pale midrib.
func (c *canvas) leaf(shape leafShape, from, to, color, lean vec) {
	const (
		shades = 6    // steps of colour from stalk to tip
		fold   = 0.3  // the gradient of each half
		midrib = 0.45 // half its width, in texels
	)
	half, aside := mul(shape.width, to.sub(from).length()), sideOf(to.sub(from).unit())
	var colors [2][shades + 1][3]uint8
	var normals [2][3]uint8
	for side, sign := range [2]float32{-1, 1} {
		normals[side] = normalOn(lean.along(aside, mul(-sign, fold)))
		for i := range colors[side] {
			colors[side][i] = c.gamma.encode(color.scale(lerp(0.8, 1.15, share(i, shades)) + mul(sign, 0.08)))
		}
	}
	rib := c.gamma.encode(color.times(vec{1.5, 1.35, 1.2}))
	c.sweep(from, to, half+0.5, func(x, y int, along, across float32) {
		cover := mul(half, shape.outline.at(along)) + 0.5 - exact.Abs(across)
		if cover <= 0 {
			return
		}
		side := 0
		if across > 0 {
			side = 1
		}
		texel := colors[side][int(along*shades)]
		if exact.Abs(across) < midrib {
			texel = rib
		}
		c.plot(x, y, cover, texel, normals[side])
	})
}

// arc returns points along a line of some length that turns steadily by bend degrees.
func arc(from, direction vec, length, bend float32, segments int) []vec {
	points := append(make([]vec, 0, segments+1), from)
	for i := range segments {
		from = from.along(swung(direction, mul(bend, share(i, segments))), length/float32(segments))
		points = append(points, from)
	}
	return points
}

// stalk paints a line that tapers, and changes colour, from its foot to its tip.
func (c *canvas) stalk(points []vec, radius curve, foot, tip, lean vec) {
	n := len(points) - 1
	for i := range n {
		overlap := points[i+1].sub(points[i]).unit().scale(0.5) // closes the wedge at each bend
		c.stroke(points[i], points[i+1].add(overlap), radius.at(share(i, n)), radius.at(share(i+1, n)),
			foot.mix(tip, share(2*i+1, 2*n)), lean)
	}
}

// pointOn returns the place and the direction at a share of the way along evenly spaced points.
func pointOn(points []vec, t float32) (at, direction vec) {
	x := mul(t, float32(len(points)-1))
	i := min(int(x), len(points)-2)
	return points[i].mix(points[i+1], x-float32(i)), points[i+1].sub(points[i]).unit()
}
