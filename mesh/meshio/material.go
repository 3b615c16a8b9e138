package meshio

import (
	"errors"
	"sync"

	"github.com/terrain/terrain/internal/exact"
)

var (
	errNoUVs     = errors.New("a texture needs a mesh with UVs")
	errNoNormals = errors.New("a normal map needs a mesh with normals")
)

// sidesSuffix names the material of a solid's walls and floor.
const sidesSuffix = "_sides"

// linear returns the light, from 0 to 1, that each sRGB level stands for.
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
