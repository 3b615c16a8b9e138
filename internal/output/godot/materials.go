package godot

import (
	"context"
	"fmt"
	"math"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
)

// addMaterial adds a material as two pictures, packed as both our shader and Terrain3D take them.
func (p *Project) addMaterial(ctx context.Context, out *export.Output, index int, set *material.Set) error {
	r := set.Color.Rect
	var light [3]float64
	var sum, squares uint64 // of heights
	for i := range r.Dx() * r.Dy() {
		addLight(&light, set.Color.Pix[4*i:])
		z := uint64(set.Height.Pix[2*i])
		sum, squares = sum+z, squares+z*z
	}
	// Heights are stretched to one spread, so that each material has the same chance to lie on top.
	const deviations = 4 // in the range of a byte
	count := float64(r.Dx() * r.Dy())
	middle := float64(sum) / count
	spread := float64(deviations * math.Sqrt(max(float64(squares)/count-float64(middle*middle), 1)))
	var stretched [256]byte
	for z := range stretched {
		stretched[z] = byteOf(float32(0.5 + (float64(z)-middle)/spread))
	}
	var mean vec3
	for c := range mean {
		const dimmest = 1e-3 // the shader divides by the mean
		mean[c] = float32(max(light[c]/count, dimmest))
	}
	return addData(ctx, out, fmt.Sprint("material_", index), "the material "+set.Name, dict{
		"name": set.Name, "tile": set.Tile, "mean": mean,
		"color": picture(r, rgba8, func(x, y int, pixel []byte) {
			copy(pixel, set.Color.Pix[set.Color.PixOffset(x, y):])
			pixel[3] = stretched[set.Height.Pix[set.Height.PixOffset(x, y)]]
		}),
		"normal": picture(r, rgba8, func(x, y int, pixel []byte) {
			copy(pixel, set.Normal.Pix[set.Normal.PixOffset(x, y):])
			pixel[3] = set.Roughness.Pix[set.Roughness.PixOffset(x, y)]
		}),
	})
}

// addLight adds the linear light of an sRGB pixel to a sum.
func addLight(sum *[3]float64, pixel []byte) {
	for c := range sum {
		sum[c] += float64(material.Linear(pixel[c]))
	}
}

func (p *Project) setMaterialUniforms(u dict) {
	traits := make([]vec3, cover.MostMaterials)
	for i, m := range p.land.Materials() {
		traits[i][0] = float32(m.Tile)
		if m.Bedded {
			traits[i][1] = 1
		}
		if m.Bedded || m.Name == "rock" {
			traits[i][2] = 1
		}
	}
	u["layer_traits"] = traits
}
