package meshio

import (
	"errors"
	"image/color"
	"sync"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/mesh"
)

// checkTextures makes sure that m has what a colour texture and a normal map need.
func checkTextures(m *mesh.Mesh, textured, mapped bool) error {
	if (textured || mapped) && m.UVs == nil {
		return errors.New("a texture needs a mesh with UVs")
	}
	if mapped && m.Normals == nil {
		return errors.New("a normal map needs a mesh with normals")
	}
	return nil
}

// sidesSuffix names the material of a solid's walls and floor.
const sidesSuffix = "_sides"

// glazeRoughness is the roughness of water under a light wind.
const glazeRoughness = 0.12

func linearRGBA(c color.NRGBA) [4]float32 {
	light := linear()
	return [4]float32{light[c.R], light[c.G], light[c.B], float32(c.A) / 255}
}

// linear returns a table from each sRGB level to linear light, from 0 to 1.
var linear = sync.OnceValue(func() *[256]float32 {
	var table [256]float32
	for i := range table {
		if v := float64(i) / 255; v <= 0.04045 {
			table[i] = float32(v / 12.92)
		} else {
			table[i] = float32(exact.Pow((v+0.055)/1.055, 2.4))
		}
	}
	return &table
})
