package targets

import (
	"context"
	"image"
	"image/color"
	"io"
	"math"

	look "github.com/terrain/terrain/internal/asset/water"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fastpng"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/water"
)

// addRipples adds the normal map of the water's surface, if the palette has water.
func (e *Export) addRipples(ctx context.Context, s export.AssetSet) error {
	if !e.level.HasWater() {
		return nil
	}
	return s.Out.Add(ctx, "water_normal.png", "ripples", func(w io.Writer) error { return fastpng.Encode(w, rippleNormals()) })
}

// rippleNormals draws the ripples on one unit of the water's UVs. Each wave fits it a whole number of times, so it tiles.
// The waves' directions are symmetric about u, so it serves either convention of normals.
func rippleNormals() *image.NRGBA {
	const (
		side       = 512 // the shortest ripple is then five pixels long
		wavesEach  = 12  // of each scale; with fewer, the eye finds a lattice
		mostOffset = 55  // degrees between a wave's direction and u
	)
	var cosines [side]float32
	for i := range cosines {
		_, cos := exact.SinCos(float64(i) * 360 / side)
		cosines[i] = float32(cos)
	}
	state := uint64(0)
	random := func() float64 {
		state++
		return float64(exact.Seed(state, 0)>>11) / (1 << 53)
	}
	slopes := make([][2]float32, side*side)
	for _, ripple := range look.Ripples {
		steepness := float64(ripple.Slope) * math.Sqrt(2.0/wavesEach) // the waves add up at random
		for range wavesEach {
			sin, cos := exact.SinCos(exact.Lerp(-mostOffset, mostOffset, random()))
			count := water.Repeat / float64(ripple.Length) * exact.Lerp(0.6, 1.4, random())
			alongU, alongV, phase := int(math.Round(count*cos)), int(math.Round(count*sin)), int(random()*side)
			for i := range slopes {
				wave := cosines[(phase+alongU*(i%side)+alongV*(i/side))&(side-1)]
				slopes[i][0] += float32(float32(steepness*cos) * wave)
				slopes[i][1] += float32(float32(steepness*sin) * wave)
			}
		}
	}
	normals := image.NewNRGBA(image.Rect(0, 0, side, side))
	for i, slope := range slopes {
		length := exact.Hypot(exact.Hypot(slope[0], slope[1]), 1)
		level := func(v float32) uint8 { return uint8(float32(v/length*127.49) + 128) }
		normals.SetNRGBA(i%side, i/side, color.NRGBA{level(slope[0]), level(slope[1]), level(1), opaque})
	}
	return normals
}
