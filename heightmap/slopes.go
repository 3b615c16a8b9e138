package heightmap

import (
	"image"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// Gradient returns how many metres the ground at sample (x, y) rises for each
// metre east and for each metre north. On the grid's edge it looks only inward.
func (g *Grid) Gradient(x, y int) (east, north float32) {
	i, width, cell := g.Index(x, y), g.Rect.Dx(), float32(g.Cell)
	w, e := min(x-g.Rect.Min.X, 1), min(g.Rect.Max.X-1-x, 1)
	n, s := min(y-g.Rect.Min.Y, 1), min(g.Rect.Max.Y-1-y, 1)
	east = (g.Data[i+e] - g.Data[i-w]) / (float32(max(w+e, 1)) * cell)
	north = (g.Data[i-n*width] - g.Data[i+s*width]) / (float32(max(n+s, 1)) * cell)
	return east, north
}

// derive returns a grid that holds a function of each sample's position.
func (g *Grid) derive(at func(x, y int) float32) *Grid {
	out := New(g.Rect, g.Cell)
	work.Rows(g.Rect.Min.Y, g.Rect.Max.Y, func(y int) {
		row := out.Row(y)
		for i := range row {
			row[i] = at(g.Rect.Min.X+i, y)
		}
	})
	return out
}

// Slope returns the steepness of the ground in degrees.
func (g *Grid) Slope() *Grid {
	return g.derive(func(x, y int) float32 { return degrees(exact.Hypot(g.Gradient(x, y))) })
}

// degrees is the arctangent of t ≥ 0, within 0.001°, by formula 4.4.47 of
// Abramowitz and Stegun.
func degrees(t float32) float32 {
	u := t
	if t > 1 {
		u = 1 / t
	}
	var sum float32
	for _, c := range [...]float32{0.0208351, -0.0851330, 0.1801410, -0.3302995, 0.9998660} {
		sum = float32(sum*u*u) + c
	}
	angle := float32(sum * u * 57.29578)
	if t > 1 {
		return 90 - angle
	}
	return angle
}

// Curvature returns how the ground bends at the scale of one cell: toward -1 in
// gullies, 0 on planes and toward 1 on crests.
func (g *Grid) Curvature() *Grid {
	const half = 0.2 // the change of gradient across a sample that gives ±0.5
	width := g.Rect.Dx()
	return g.derive(func(x, y int) float32 {
		i := g.Index(x, y)
		z, bend := g.Data[i], float32(0)
		if x > g.Rect.Min.X && x < g.Rect.Max.X-1 {
			bend += (z - g.Data[i-1]) + (z - g.Data[i+1])
		}
		if y > g.Rect.Min.Y && y < g.Rect.Max.Y-1 {
			bend += (z - g.Data[i-width]) + (z - g.Data[i+width])
		}
		bend /= float32(g.Cell)
		return bend / (max(bend, -bend) + half)
	})
}

// Hillshade returns the light, from 0 to 1, that the ground catches from a sun
// at the given azimuth (clockwise from north) and altitude, in degrees.
func (g *Grid) Hillshade(azimuth, altitude float64) *Grid {
	sinAz, cosAz := exact.SinCos(azimuth)
	up, level := exact.SinCos(altitude)
	sunEast, sunNorth := float32(sinAz*level), float32(cosAz*level)
	return g.derive(func(x, y int) float32 {
		east, north := g.Gradient(x, y)
		return max(0, (float32(up)-float32(east*sunEast)-float32(north*sunNorth))/normalLength(east, north))
	})
}

func normalLength(east, north float32) float32 {
	return exact.Sqrt(1 + float32(east*east) + float32(north*north))
}

// A Convention says which way green points in a normal map.
type Convention string

// The conventions.
const (
	OpenGL  Convention = "opengl"  // green is north
	DirectX Convention = "directx" // green is south
)

// Conventions lists every convention.
func Conventions() []Convention { return []Convention{OpenGL, DirectX} }

// NormalMap returns the ground's normals, with east in red and up in blue. Any
// convention but DirectX counts as OpenGL.
func (g *Grid) NormalMap(c Convention) *image.NRGBA {
	out := image.NewNRGBA(g.Rect)
	work.Rows(g.Rect.Min.Y, g.Rect.Max.Y, func(y int) {
		for x := g.Rect.Min.X; x < g.Rect.Max.X; x++ {
			east, north := g.Gradient(x, y)
			if c == DirectX {
				north = -north
			}
			k := 127.5 / normalLength(east, north)
			pixel := out.Pix[out.PixOffset(x, y):][:4]
			pixel[0], pixel[1] = uint8(128-float32(east*k)), uint8(128-float32(north*k))
			pixel[2], pixel[3] = uint8(128+k), 255
		}
	})
	return out
}
