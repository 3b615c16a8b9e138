package render

import "sync"

// clouds are a picture of them. They are soft, so it is smaller than the one that it is
// for. Its blocks are drawn when first looked at, since the land hides many of them.
type clouds struct {
	sky     *sky
	camera  camera
	columns int
	blocks  []cloudBlock
}

// A cloudBlock's texture holds light, and in place of wetness how much of the sky is hidden.
type cloudBlock struct {
	sync.Once
	texture texture
}

const cloudWidth, cloudBlockSide = 1000, 32 // texels

// Lengths in the sky are in units of the height of the clouds' base.
const (
	cloudDepth = 0.5
	// cloudStep is the length of a step through them, and cloudSteps the most that are taken.
	cloudStep, cloudSteps = 0.03, 80
	// skyCurve is added to a ray's gradient, so that the clouds meet the horizon as on a round world.
	skyCurve = 0.05
)

// cloudsFor returns nil if there is no air.
func (s *sky) cloudsFor(c camera) *clouds {
	if s.light.airless {
		return nil
	}
	columns, rows := int(c.size.x)/cloudBlockSide+1, int(c.size.y)/cloudBlockSide+1
	return &clouds{s, c, columns, make([]cloudBlock, columns*rows)}
}

// over returns the sky's colour with the clouds in front of it.
func (c *clouds) over(sky, toward vec) vec {
	x, y, _ := c.camera.project(c.camera.turn(toward))
	x, y = c.camera.size.x*saturate(x/c.camera.size.x), c.camera.size.y*saturate(y/c.camera.size.y)
	column, row := int(x)/cloudBlockSide, int(y)/cloudBlockSide
	b := &c.blocks[row*c.columns+column]
	b.Do(func() { b.texture = c.draw(column*cloudBlockSide, row*cloudBlockSide) })
	light, cover := b.texture.bilinear(x-float32(column*cloudBlockSide), y-float32(row*cloudBlockSide))
	return sky.scale(1 - cover).add(light)
}

func (c *clouds) draw(left, top int) texture {
	const side = cloudBlockSide + 2 // one to interpolate, and one to average
	t := texture{width: side, height: side, texels: make([]texel, side*side)}
	for i := range t.texels {
		x, y := left+i%side, top+i/side
		toward := c.camera.ray(float32(x)-0.5, float32(y)-0.5).along.unit()
		if rise := c.camera.rise(toward); rise > 0 {
			// Neighbours start at different depths, and are then averaged, which hides the steps.
			t.texels[i] = texelOf(c.sky.cloudToward(toward, rise, [4]float32{0.125, 0.625, 0.875, 0.375}[x&1+y&1*2]))
		}
	}
	for i := range t.texels {
		t.texels[i] = texelOf(t.bilinear(float32(i%side)+0.5, float32(i/side)+0.5))
	}
	return t
}

// cloudToward marches a ray through a layer of cumulus, and on to a sheet of cirrus.
func (s *sky) cloudToward(toward vec, rise, offset float32) (light vec, cover float32) {
	along := toward.level().scale(1 / max(toward.level().length(), 1e-3) / (rise + skyCurve)).add(zenith)
	length := cloudDepth * along.length()
	steps := min(int(length/cloudStep), cloudSteps)
	air, through := s.air(toward), float32(1)
	ahead := positive(toward.dot(s.light.toSun))
	sun := s.light.sun.scale(0.8 + 0.7*ahead*ahead*ahead*ahead) // thin cloud glows around the sun
	shadow := s.horizon.mix(s.overhead, 0.3).mix(s.light.sun.scale(0.22), 0.4).scale(0.8)
	for i := 0; i < steps && through > 0.02; i++ {
		height := (float32(i) + offset) / float32(steps)
		p := along.scale(1 + cloudDepth*height)
		density := s.cloudAt(p)
		if density <= 0 {
			continue
		}
		blocked := positive(s.cloudAt(p.add(s.light.toSun.scale(0.045)))) +
			1.6*positive(s.cloudAt(p.add(s.light.toSun.scale(0.18))))
		// Where a cloud is thin, light comes through to its base.
		c := shadow.scale(0.66 + 0.5*height + 0.4*decay(4*blocked) + 0.25*lumps(p.scale(7)))
		c = c.add(sun.scale(0.8 * decay(17*blocked)))
		hidden := through * (1 - decay(min(330*density, 30)*length/float32(steps)))
		light, through = light.add(air.mix(c, decay(0.06*p.length())).scale(hidden)), through-hidden
	}
	// Cirrus is drawn out along the wind.
	u, v := along.dot(s.wind), along.x*s.wind.y-along.y*s.wind.x
	streaks := s.wisps.at(22*u+200, 70*v) + 0.3*s.wisps.at(90*u, 330*v+77)
	hidden := through * 0.6 * s.cirrus * smoothstep(0.1-0.2*s.cirrus, 0.65, streaks)
	light, through = light.add(sun.scale(0.45).add(s.horizon.scale(0.5)).scale(hidden)), through-hidden
	low := smoothstep(0, 0.06, rise)
	return light.scale(low), (1 - through) * low
}

// cloudAt returns how far inside a cumulus p lies, or a number below 0.
func (s *sky) cloudAt(p vec) float32 {
	const billows = 0.24 // the most by which they move its surface
	height := (p.z - 1) / cloudDepth
	heaps := 0.45*lumps(vec{p.x + 9*s.wind.x, p.y + 9*s.wind.y, 40 * s.wind.x}) + 0.8*s.wisps.at(36*p.x, 36*p.y)
	// The base is flat, and the heaps narrow toward their tops.
	inside := heaps - lerp(0.26, -0.02, s.cumulus) - height*(0.2+0.3*height) - 0.2*positive(1-14*height)
	if inside < -billows/3 {
		return inside
	}
	inside += billows * (0.45*lumps(p.scale(5.5)) + 0.32*lumps(p.scale(13)))
	if abs(inside) > 0.05 { // the finest show only at the surface
		return inside
	}
	return inside + billows*(0.2*lumps(p.scale(31))+0.1*lumps(p.scale(73)))
}
