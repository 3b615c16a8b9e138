package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A finish is how the ground's materials change its look at one pixel.
type finish struct {
	// color and sun multiply the albedo and the sunlight. Each has a mean of 1, so the view from afar is the colour map.
	color vec
	sun   float32
	// tilt is added to the normal.
	tilt              vec
	height, roughness float32 // from 0 to 1
}

var plainFinish = finish{color: vec{1, 1, 1}, sun: 1, height: 0.5, roughness: 1}

func (f finish) mix(to finish, t float32) finish {
	return finish{
		f.color.mix(to.color, t), lerp(f.sun, to.sun, t), f.tilt.mix(to.tilt, t),
		lerp(f.height, to.height, t), lerp(f.roughness, to.roughness, t),
	}
}

// A groundPixel is the part of the ground that one pixel covers.
type groundPixel struct {
	// at is its middle, measured from the shader's anchor, where float32 is fine enough for a texel.
	at, normal vec
	// right and down are the steps to the next pixels.
	right, down vec
	// size is its width across the line of sight, and width is the least thing that shows on it, in metres.
	size, width float32
}

const (
	// A ray counts as meeting the ground at this cosine at least. Real ground is rough, and is never seen quite edge on.
	leastFacing = 0.04
	// slantBlur is the share of a slanted pixel's length that blurs the ground.
	slantBlur = 1.0 / (mostTaps * tapSpacing)
)

func (s *shader) newGroundPixel(r ray, depth float32, normal vec) groundPixel {
	c := &s.camera
	size, length := s.pixel*c.footprint(depth), r.along.length()
	facing := min(normal.dot(r.along), -leastFacing*length)
	onGround := func(step vec) vec { return step.sub(r.along.scale(normal.dot(step) / facing)).scale(size) }
	return groundPixel{
		at: r.from.sub(s.anchor).add(r.along.scale(depth)), normal: normal, right: onGround(c.right), down: onGround(c.down),
		size: size, width: size * max(1, slantBlur*length/-facing),
	}
}

// A plane is a direction from which a material is projected, with the directions of its picture's right and top.
type plane struct{ normal, right, up vec }

var planes = [3]plane{
	{vec{0, 0, 1}, vec{1, 0, 0}, vec{0, 1, 0}},
	{vec{1, 0, 0}, vec{0, 1, 0}, vec{0, 0, 1}},
	{vec{0, 1, 0}, vec{1, 0, 0}, vec{0, 0, 1}},
}

const (
	// A plane is used where the normal's part along it is at least this share of its greatest part.
	planeOverlap = 0.8
	// A bedded material is projected from the side from a gentler slope on: its part upward counts by this share.
	beddedTop = 0.55
)

// project draws a material that repeats every tile metres, from up to three sides.
func (l *layer) project(p *layerPicture, px *groundPixel, tile float32) (out finish) {
	parts := [3]float32{exact.Abs(px.normal.z), exact.Abs(px.normal.x), exact.Abs(px.normal.y)}
	if l.Bedded {
		parts[0] *= beddedTop
	}
	least := planeOverlap * max(parts[0], parts[1], parts[2])
	var sum float32
	for i, part := range parts {
		if part <= least {
			continue
		}
		weight := (part - least) * (part - least)
		f := p.scrambled(&planes[i], px, 1/tile, l.Bedded && i > 0)
		if i > 0 { // the relief's shadows were cast on level ground
			f.sun = 1
		}
		sum += weight
		out = out.mix(f, weight/sum)
	}
	return out
}

// A repeat is hidden by shifting the picture by another offset in each band of a slow noise, and blending where
// bands meet (after Quilez, "Texture repetition"). Shifts keep the direction of ripples, which turns would not.
const (
	bandFrequency, bands = 0.55, 7
	// Bands blend over this share of their width, and the higher picture wins by seamHeight.
	seamWidth, seamHeight = 0.3, 1.2
	// The offsets are Roberts's R2 sequence.
	shiftU, shiftV = 0.7548777, 0.5698403
)

// scrambled samples the picture on a plane. With isLevel set it is shifted only sideways, so that its beds run on.
func (p *layerPicture) scrambled(on *plane, px *groundPixel, perMetre float32, isLevel bool) finish {
	u, v := px.at.dot(on.right)*perMetre, -px.at.dot(on.up)*perMetre
	f := newFootprint(px.right.dot(on.right), -px.right.dot(on.up), px.down.dot(on.right), -px.down.dot(on.up)).scale(perMetre)
	band, into := split(bands * flatLumps(u*bandFrequency, v*bandFrequency))
	at := func(band int) finish {
		shifted := v
		if !isLevel {
			shifted += float32(band) * shiftV
		}
		texel := p.sample(u+float32(band)*shiftU, shifted, f)
		right, up := texel.tilt()
		return finish{
			color: texel.color(linear()).mul(p.perMean), sun: texel.channel(sunChannel) * p.perSun,
			tilt:   on.right.scale(right).add(on.up.scale(up)),
			height: texel.channel(heightChannel) / math.MaxUint8, roughness: texel.channel(roughnessChannel) / math.MaxUint8,
		}
	}
	first, share := at(band), (into-(1-seamWidth))/seamWidth
	if share <= 0 {
		return first
	}
	second := at(band + 1)
	return first.mix(second, smoothstep(0, 1, share+4*share*(1-share)*seamHeight*(second.height-first.height)))
}

// From afar a material would blur to its mean, and cliffs would look like clay. So it is
// drawn again, at scales that are each octaveStep times the last.
const (
	octaves, octaveStep = 3, 6.3
	// An octave fades out as a pixel grows between these shares of its repeat.
	octaveFades, octaveGone = 1.0 / 24, 1.0 / 8
	// Rock's other octaves have rockOctave of their strength, and most materials' have softOctave.
	rockOctave, softOctave = 0.75, 0.45
	// A larger octave fades in between these shares, where its huge leaves and pebbles cannot be made out.
	// Rock has no such things, so its octaves come in much sooner.
	octaveBegins, octaveWhole         = 1.0 / 500, 1.0 / 130
	rockOctaveBegins, rockOctaveWhole = 1.0 / 8000, 1.0 / 1000
	// Rock's finer octave fades out between these shares.
	grainWhole, grainGone = 1.0 / 240, 1.0 / 80
)

// enlargements are the strengths of the larger octaves, where they are not softOctave. Smooth ground stays smooth from afar.
var enlargements = map[string]float32{
	"rock": rockOctave, "sandstone": rockOctave, "sand": 0.12, "snow": 0.2, "asphalt": 0.1, "gravel": 0.25,
}

// finishAt returns the material's finish, with all of its octaves.
func (l *layer) finishAt(px *groundPixel) finish {
	out, tile, first := plainFinish, float32(l.Tile), 0
	if l.isRock { // it has a finer octave too, for a cliff at arm's length
		tile, first = tile/octaveStep, -1
	}
	for octave := first; octave < octaves; octave++ {
		share := px.width / tile
		strength := smoothstep(octaveGone, octaveFades, share)
		switch {
		case octave < 0:
			strength = rockOctave * smoothstep(grainGone, grainWhole, share)
		case octave > 0 && l.isRock:
			strength *= rockOctave * smoothstep(rockOctaveBegins, rockOctaveWhole, share)
		case octave > 0:
			strength *= l.enlarged * smoothstep(octaveBegins, octaveWhole, share)
		}
		if strength > 0 {
			p := l.picture()
			if p == nil {
				break
			}
			f := l.project(p, px, tile)
			out.color, out.sun = out.color.mul(gray(1).mix(f.color, strength)), out.sun*lerp(1, f.sun, strength)
			out.tilt, out.height = out.tilt.add(f.tilt.scale(strength)), out.height+strength*(f.height-0.5)
			if octave == 0 {
				out.roughness = lerp(1, f.roughness, strength)
			}
		}
		tile *= octaveStep
	}
	return out
}
