package export

import (
	"bytes"
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fastpng"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
)

// A skin is the piece from which a mesh's textures are made. All its levels of detail share one skin.
type skin struct {
	*Piece
	png []byte
}

// newSkin returns the piece at the size of its textures, with the colours of a bed if it has water over it.
func (p *Piece) newSkin(ctx context.Context, bed bool) (s *skin, err error) {
	s = &skin{Piece: p}
	if side := p.terrain.Preset.Mesh.TextureSize; side > 0 && !p.terrain.Preset.Mesh.VertexColors {
		s.Piece, err = p.withSide(ctx, side)
	}
	if bed && err == nil {
		s.Piece, err = s.bedded(ctx, p.sea().IsSet)
	}
	return s, err
}

// fit converts UVs from the texel centres of a grid of the given size to the skin's texel centres.
func (s *skin) fit(uvs [][2]float32, samples image.Point) {
	texels := s.heights.Rect.Size()
	if texels == samples {
		return
	}
	for i := range uvs {
		for axis, n := range [2][2]int{{samples.X, texels.X}, {samples.Y, texels.Y}} {
			sample := math.Round(float64(float64(uvs[i][axis])*float64(n[0])) - 0.5)
			uvs[i][axis] = float32((sample*float64(n[1]-1)/float64(n[0]-1) + 0.5) / float64(n[1]))
		}
	}
}

// embed sets the PNG files inside a GLB. Its normal map follows the model and the glTF
// convention, whatever the preset's own maps do.
func (s *skin) embed(ctx context.Context, m *mesh.Mesh, o *meshio.EncodeOptions) (err error) {
	if s.png == nil {
		s.png, err = s.colorPNG(ctx)
		if err != nil {
			return err
		}
	}
	whole := s.trim(exaggerated(s.terrain.Preset, s.modelled(s.wideHeights())).NormalMap(heightmap.OpenGL))
	remainder, err := meshio.BakeNormals(m, whole)
	if err != nil {
		return err
	}
	o.ColorPNG, o.BakedNormals = s.png, true
	o.NormalPNG, err = encodePNG(remainder)
	return err
}

func (p *Piece) colorPNG(ctx context.Context) ([]byte, error) {
	colors, err := p.Colors(ctx)
	if err != nil {
		return nil, err
	}
	return encodePNG(colors)
}

func encodePNG(m *image.NRGBA) ([]byte, error) {
	var file bytes.Buffer
	err := fastpng.Encode(&file, m)
	return file.Bytes(), err
}

// fitNormals derives vertex normals from the triangles, for a mesh that will have a normal map. Path tracers
// show dark patches where the two disagree. The border keeps the heightmap's normals, so that tiles match.
func fitNormals(m *mesh.Mesh) {
	lo, hi := m.Bounds()
	for v, normal := range faceNormals(m) {
		if p := m.Positions[v]; lo[0] < p[0] && p[0] < hi[0] && lo[1] < p[1] && p[1] < hi[1] {
			m.Normals[v] = normal
		}
	}
}

// faceNormals returns for each vertex the mean of its triangles' normals, by area.
func faceNormals(m *mesh.Mesh) [][3]float32 {
	sums := make([][3]float64, len(m.Positions))
	for _, t := range m.Triangles {
		var u, v [3]float64
		for k, from := range m.Positions[t[0]] {
			u[k], v[k] = float64(m.Positions[t[1]][k]-from), float64(m.Positions[t[2]][k]-from)
		}
		for k := range 3 {
			part := float64(u[(k+1)%3]*v[(k+2)%3]) - float64(u[(k+2)%3]*v[(k+1)%3])
			for _, corner := range t {
				sums[corner][k] += part
			}
		}
	}
	normals := make([][3]float32, len(sums))
	for i, n := range sums {
		length := math.Sqrt(float64(n[0]*n[0]) + float64(n[1]*n[1]) + float64(n[2]*n[2]))
		normals[i] = [3]float32{float32(n[0] / length), float32(n[1] / length), float32(n[2] / length)}
	}
	return normals
}
