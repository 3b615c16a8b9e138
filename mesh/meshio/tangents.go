package meshio

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fastpng"
	"github.com/terrain/terrain/internal/base/raster"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/mesh"
)

// BakeNormals converts a world-space normal map, with east, north and up in red, green and blue,
// to the tangent space of m. The result holds only the detail that m's vertex normals lack.
// The mesh's u must run east, as it does after [mesh.Mesh.Drape].
func BakeNormals(m *mesh.Mesh, whole *image.NRGBA) (*image.NRGBA, error) {
	if whole == nil {
		return nil, errors.New("there is no normal map")
	}
	if err := cmp.Or(m.Check(), raster.CheckColors(whole)); err != nil {
		return nil, err
	}
	if err := checkTextures(m, false, true); err != nil {
		return nil, err
	}
	size := whole.Rect.Size()
	out := image.NewNRGBA(image.Rectangle{Max: size})
	for i := 0; i < len(out.Pix); i += 4 {
		copy(out.Pix[i:], "\x80\x80\xff\xff") // the neutral normal
	}
	surface, _ := splitSides(m)
	// Triangles share the texels on their edges, so the work is split by rows.
	const bands = 8
	_ = work.Each(context.Background(), bands, func(band int) error { // nothing in it fails
		rows := image.Rect(0, band*size.Y/bands, size.X, (band+1)*size.Y/bands)
		for _, t := range surface {
			bakeTriangle(m, t, whole, out, rows)
		}
		return nil
	})
	return out, nil
}

func bakeTriangle(m *mesh.Mesh, t [3]uint32, whole, out *image.NRGBA, rows image.Rectangle) {
	var corners [3][2]float64
	for k, v := range t {
		corners[k] = [2]float64{texelOf(m.UVs[v][0], out.Rect.Dx()), texelOf(m.UVs[v][1], out.Rect.Dy())}
	}
	raster.Triangle(corners, rows, func(x, y int, weights [3]float64) {
		var normal vector
		for k, v := range t {
			for axis, part := range m.Normals[v] {
				normal[axis] += float32(float32(weights[k]) * part)
			}
		}
		normal = normal.unit()
		from := whole.Pix[whole.PixOffset(whole.Rect.Min.X+x, whole.Rect.Min.Y+y):]
		want := vector{float32(from[0]) - 127.5, float32(from[1]) - 127.5, float32(from[2]) - 127.5}.unit()
		east, to := tangentOf(normal), out.Pix[out.PixOffset(x, y):]
		for k, axis := range [3]vector{east, normal.cross(east), normal} {
			to[k] = uint8(exact.Clamp(128+float32(127.5*want.dot(axis)), 0, 255))
		}
	})
}

// texelOf converts a texture coordinate to a column or row. It is rounded to an eighth of a
// texel, so that a vertex meant to lie on a texel's centre lies exactly there.
func texelOf(uv float32, texels int) float64 {
	return (math.Round(8*float64(uv)*float64(texels)) - 4) / 8
}

// bakePNG is BakeNormals for a map that is encoded as a PNG.
func bakePNG(m *mesh.Mesh, data []byte) ([]byte, error) {
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("the normal texture is not a PNG: %w", err)
	}
	whole := image.NewNRGBA(decoded.Bounds())
	draw.Draw(whole, whole.Rect, decoded, whole.Rect.Min, draw.Src)
	baked, err := BakeNormals(m, whole)
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	err = fastpng.Encode(&file, baked)
	return file.Bytes(), err
}

// tangentOf returns the surface's unit tangent that points due east. MikkTSpace derives the same
// one from draped UVs, so programs that ignore a file's tangents get the same result.
func tangentOf(normal vector) vector {
	if normal[0] == 0 && normal[2] == 0 {
		return vector{1, 0, 0}
	}
	return vector{normal[2], 0, -normal[0]}.unit()
}

type vector [3]float32

func (a vector) dot(b vector) float32 {
	return float32(a[0]*b[0]) + float32(a[1]*b[1]) + float32(a[2]*b[2])
}

func (a vector) cross(b vector) vector {
	return vector{
		float32(a[1]*b[2]) - float32(a[2]*b[1]),
		float32(a[2]*b[0]) - float32(a[0]*b[2]),
		float32(a[0]*b[1]) - float32(a[1]*b[0]),
	}
}

// unit returns straight up for a vector of no length.
func (a vector) unit() vector {
	length := exact.Sqrt(a.dot(a))
	if length == 0 {
		return vector{0, 0, 1}
	}
	return vector{a[0] / length, a[1] / length, a[2] / length}
}
