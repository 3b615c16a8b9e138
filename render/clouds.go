package render

import "sync"

// clouds is a picture of the clouds that a camera sees. They are soft, so it is smaller than the final
// picture. Each block is drawn when it is first read, since the land hides many blocks.
type clouds struct {
	sky     *dome
	camera  camera
	columns int
	blocks  []cloudBlock
}

// A cloudBlock's texture holds the clouds' light. Its fourth channel is the share of the sky that they hide.
type cloudBlock struct {
	sync.Once
	texture texture
}

const cloudWidth, cloudBlockSide = 1000, 32 // texels

// stepOffsets is a 2 by 2 Bayer matrix.
var stepOffsets = [4]float32{0.125, 0.625, 0.875, 0.375}

// cloudsFor returns nil if there is no air.
func (s *dome) cloudsFor(c camera) *clouds {
	if s.Airless {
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
			t.texels[i] = texelOf(c.sky.cloudToward(toward, rise, stepOffsets[x&1+y&1*2]))
		}
	}
	for i := range t.texels {
		t.texels[i] = texelOf(t.bilinear(float32(i%side)+0.5, float32(i/side)+0.5))
	}
	return t
}
