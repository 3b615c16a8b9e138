package godot

import (
	"encoding/binary"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A format is a value of Godot's Image.Format, with its bytes for a pixel.
type format struct{ id, bytes int }

var gray8, rgb8, rgba8, float32s = format{0, 1}, format{4, 3}, format{5, 4}, format{8, 4}

// picture returns the window r as data.gd reads it. fill is called from many goroutines, with each pixel's bytes.
func picture(r image.Rectangle, f format, fill func(x, y int, pixel []byte)) dict {
	pixels := make([]byte, r.Dx()*r.Dy()*f.bytes)
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		row := pixels[(y-r.Min.Y)*r.Dx()*f.bytes:]
		for i := range r.Dx() {
			fill(r.Min.X+i, y, row[i*f.bytes:][:f.bytes])
		}
	})
	return dict{"size": r.Size(), "format": f.id, "pixels": pixels}
}

func colorPicture(r image.Rectangle, f format, m *image.NRGBA) dict {
	return picture(r, f, func(x, y int, pixel []byte) { copy(pixel, m.Pix[m.PixOffset(x, y):]) })
}

func floatPicture(r image.Rectangle, at func(x, y int) float32) dict {
	return picture(r, float32s, func(x, y int, pixel []byte) {
		binary.LittleEndian.PutUint32(pixel, math.Float32bits(at(x, y)))
	})
}

// byteOf converts a share from 0 to 1.
func byteOf(share float32) byte { return byte(float32(math.MaxUint8*exact.Clamp(share, 0, 1)) + 0.5) }

func vec2Of(p [2]float64) vec2 { return vec2{float32(p[0]), float32(p[1])} }

func vec3Of(p [3]float64) vec3 { return vec3{float32(p[0]), float32(p[1]), float32(p[2])} }
