package heightio

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"sync/atomic"

	"github.com/terrain/terrain/internal/base/work"
)

// A packing stores metres in the 24 bits of a colour, red highest.
type packing struct{ zero, perMetre float64 }

var packings = map[Format]packing{
	TerrainRGB: {zero: 100000, perMetre: 10},
	Terrarium:  {zero: 32768 * 256, perMetre: 256},
}

func (p packing) metres(code uint32) float32 { return float32((float64(code) - p.zero) / p.perMetre) }

func (p packing) code(metres float32) uint32 {
	return uint32(float64(float64(metres)*p.perMetre) + p.zero + 0.5)
}

// earthly reports whether a colour stands for a height found on Earth.
func (p packing) earthly(code uint32) bool {
	return float64(code) > p.zero-float64(11000*p.perMetre) && float64(code) < p.zero+float64(9000*p.perMetre)
}

// A picture turns the pixels of PNG, JPEG, BMP and colour TIFF into heights.
type picture struct {
	*raster
	packing packing // zero for brightness
	// What was seen among the pixels, for the notes that done adds.
	colored, transparent, notTerrainRGB, notTerrarium atomic.Bool
}

// newPicture prepares to read a picture as format f.
func newPicture(window image.Rectangle, f Format, bits int) *picture {
	if packing, ok := packings[f]; ok {
		return &picture{raster: newRaster(window, Info{Format: f, Metres: true, Bits: 24}), packing: packing}
	}
	p := &picture{raster: newRaster(window, Info{Format: f, Bits: bits})}
	p.white = float64(int(1)<<bits - 1)
	return p
}

// setRow takes row y as 16-bit pixels. It may be called for many rows at once.
func (p *picture) setRow(y int, pixel func(x int) color.NRGBA64) {
	var colored, transparent, notTerrainRGB, notTerrarium bool
	terrainRGB, terrarium := packings[TerrainRGB], packings[Terrarium]
	row := p.Row(y)
	for x := range row {
		c := pixel(p.Rect.Min.X + x)
		if c.A == 0 {
			row[x], transparent = void, true
			continue
		}
		code := uint32(c.R>>8)<<16 | uint32(c.G>>8)<<8 | uint32(c.B>>8)
		colored = colored || c.R != c.G || c.G != c.B
		notTerrainRGB = notTerrainRGB || !terrainRGB.earthly(code)
		notTerrarium = notTerrarium || !terrarium.earthly(code)
		if p.packing != (packing{}) {
			row[x] = p.packing.metres(code)
		} else { // luma, as in Rec. 601
			row[x] = float32(float64(299*int(c.R)+587*int(c.G)+114*int(c.B)) / (1000 * math.MaxUint16))
		}
	}
	raise(&p.colored, colored)
	raise(&p.transparent, transparent)
	raise(&p.notTerrainRGB, notTerrainRGB)
	raise(&p.notTerrarium, notTerrarium)
}

func raise(flag *atomic.Bool, when bool) {
	if when {
		flag.Store(true)
	}
}

func (p *picture) setImage(img image.Image) {
	work.Rows(p.Rect.Min.Y, p.Rect.Max.Y, func(y int) {
		p.setRow(y, func(x int) color.NRGBA64 {
			c := img.At(x, y)
			if c, ok := c.(color.NRGBA); ok { // converting it would premultiply, and lose bits
				return color.NRGBA64{
					R: uint16(c.R) * 257, G: uint16(c.G) * 257, B: uint16(c.B) * 257, A: uint16(c.A) * 257,
				}
			}
			return color.NRGBA64Model.Convert(c).(color.NRGBA64)
		})
	})
}

// pixelOf returns the colour of a pixel with 1 to 4 channels: grey, grey and alpha, RGB or RGBA.
func pixelOf(channels []uint16) color.NRGBA64 {
	c := color.NRGBA64{R: channels[0], G: channels[0], B: channels[0], A: math.MaxUint16}
	if len(channels) >= 3 {
		c.G, c.B = channels[1], channels[2]
	}
	if len(channels)%2 == 0 {
		c.A = channels[len(channels)-1]
	}
	return c
}

// done returns the raster, with notes on how the pixels were interpreted.
func (p *picture) done() *raster {
	if p.transparent.Load() {
		p.notef("fully transparent pixels were taken to mean no data")
	}
	var likely Format
	if !p.notTerrainRGB.Load() {
		likely = TerrainRGB
	} else if !p.notTerrarium.Load() {
		likely = Terrarium
	}
	readAs := p.Format
	if p.packing == (packing{}) {
		readAs = "grey"
	}
	switch {
	case !p.colored.Load() || likely == readAs:
	case likely != "":
		p.notef("this colour picture was read as %s, but looks like %s; if it is, set encoding: %[2]s", readAs, likely)
	case readAs == "grey":
		p.notef("this colour picture was read as grey, by its brightness")
	}
	return p.raster
}

func errNotColor(f Format) error {
	return fmt.Errorf("%s packs heights into the colours of a PNG or TIFF, and this file is not such a picture", f)
}
