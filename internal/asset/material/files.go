package material

import (
	"fmt"
	"image"
	"io"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/fastpng"
)

// A File is one of a set's pictures, under the name that it is written with.
type File struct {
	Name, About string
	Picture     image.Image
}

// Write encodes the picture as a PNG.
func (f File) Write(w io.Writer) error { return fastpng.Encode(w, f.Picture) }

// Files returns NAME_color.png, NAME_normal.png, NAME_height.png and NAME_roughness.png, in that order.
func (s *Set) Files() []File {
	return []File{
		{s.Name + "_color.png", fmt.Sprintf("sRGB colour, %g m a side", s.Tile), s.Color},
		{s.Name + "_normal.png", "tangent-space normals", s.Normal},
		{s.Name + "_height.png", fmt.Sprintf("16-bit heights, %.3f m from black to white", s.Relief), s.Height},
		{s.Name + "_roughness.png", "roughness", s.Roughness},
	}
}

// DirectX returns the set with green pointing down in its normals, as Unreal reads them.
func (s *Set) DirectX() *Set {
	flipped, normal := *s, *s.Normal
	normal.Pix = slices.Clone(normal.Pix)
	for green := 1; green < len(normal.Pix); green += 4 {
		normal.Pix[green] = math.MaxUint8 - normal.Pix[green]
	}
	flipped.Normal = &normal
	return &flipped
}
