package cover

import (
	"cmp"
	"image"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/palette"
)

// MaterialWeights returns a weight map for each of the [Terrain.Materials], which is nil for one that shows
// nowhere. At each sample they sum to 255. The painting is of the ground g, and needs its Weights and its Color or Bed.
func (t *Terrain) MaterialWeights(g palette.Ground, painting palette.Painting) []*image.Gray {
	d, colors := t.dressing, cmp.Or(painting.Bed, painting.Color)
	out := make([]*image.Gray, len(d.all))
	add := func(material, i int, weight uint8) {
		if weight == 0 {
			return
		}
		if out[material] == nil {
			out[material] = image.NewGray(g.Height.Rect)
		}
		out[material].Pix[i] += weight
	}
	for surface, weights := range painting.Weights {
		if weights == nil {
			continue
		}
		for i, w := range weights.Pix {
			switch {
			case w == 0:
			case surface < len(d.ofSurface):
				add(d.ofSurface[surface], i, w)
			default:
				green := shareOf(w, greenness(colors.Pix[4*i:]))
				add(d.lush, i, green)
				add(d.barren, i, w-green)
			}
		}
	}
	if t.Palette.Shore == nil {
		return out
	}
	sea := float32(t.Preset.SeaLevel)
	for i, z := range g.Height.Data {
		bed, depth := d.seaBed, sea-z
		if depth <= 0 && g.Water != nil {
			bed, depth = d.freshBed, g.Water.Data[i]
		}
		if depth <= 0 {
			continue
		}
		const drownedDepth = 0.25 // metres of water under which nothing of the land's cover is left
		drowned := exact.Smoothstep(0, drownedDepth, depth)
		for material, weights := range out {
			if weights != nil && material != bed {
				moved := shareOf(weights.Pix[i], drowned)
				weights.Pix[i] -= moved
				add(bed, i, moved)
			}
		}
	}
	return out
}

func shareOf(weight uint8, share float32) uint8 { return uint8(float32(float32(weight)*share) + 0.5) }

// greenness returns 1 for the colour of living plants, and 0 for earth and stone.
func greenness(rgb []uint8) float32 {
	// Plants have about as much green as red or more, and clearly less blue, which grey stone has not.
	const leastOverRed, fullOverRed, leastOverBlue, fullOverBlue = -6, 2, 12, 28 // sRGB levels
	green := float32(rgb[1])
	return exact.Smoothstep(leastOverRed, fullOverRed, green-float32(rgb[0])) *
		exact.Smoothstep(leastOverBlue, fullOverBlue, green-float32(rgb[2]))
}
