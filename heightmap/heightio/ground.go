package heightio

import (
	"cmp"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/crs"
	"github.com/terrain/terrain/internal/base/exact"
)

// This file finds how large a map's cells are on the ground.

// locate sets the Place of m, which is a window of whole, and its cell size in metres on the ground.
func (m *raster) locate(whole *Place, window image.Rectangle) error {
	p := whole.Window(whole.size, window)
	if p.system == nil || p.system.Unit == 0 && p.system.Method == "" {
		p.system = m.guessSystem(whole)
	}
	middle := p.at(float64(p.size.X-1)/2, float64(p.size.Y-1)/2)
	var ground crs.Ground
	unit := cmp.Or(p.system.Unit, 1)
	if p.system.Geographic {
		latitude := middle[1] * unit
		if !(math.Abs(latitude) < 90) {
			return damaged("it is said to be in degrees, but lies at latitude %g", latitude)
		}
		ground = crs.Stretched(p.system.Degree(latitude))
	} else {
		ground = m.projectedGround(p.system, float64(middle[0]*unit), float64(middle[1]*unit))
	}
	length := func(step [2]float64) float64 {
		on := ground.Step(step[0]*unit, step[1]*unit)
		if on[0] == 0 || on[1] == 0 {
			return math.Abs(on[0] + on[1])
		}
		return exact.Hypot(on[0], on[1])
	}
	m.setCell(length(p.column), length(p.row))
	m.Place = p
	if skew := p.skew(); skew > 0.001 {
		m.notef("the grid is turned %.1f° from north, and was left so", exact.Atan(skew))
	}
	return nil
}

// A projection whose scale is wrong by more than offTrue gets a note, and by more than farFromTrue is
// corrected. National grids and UTM stay within offTrue, so their cells keep their round nominal size.
// Below farFromTrue, a correction is not worth the resampling.
const offTrue, farFromTrue = 0.01, 0.02

const reproject = "reproject it to a local grid, such as its UTM zone, with gdalwarp -t_srs"

// projectedGround returns the projection's scale at a point given in metres, and notes any distortion there.
func (m *raster) projectedGround(s *crs.System, east, north float64) crs.Ground {
	if s.Unit == 0 {
		m.notef("the unit of its coordinate system, %.60q, is not known, and was taken as metres", s.Name)
	}
	g, known := s.GroundAt(east, north)
	if !known {
		m.notef("the scale of its projection, %.60q, is not known here, and was taken as true; to be sure, %s",
			s.Method, reproject)
		return g
	}
	x, y := exact.Hypot(g.East[0], g.East[1]), exact.Hypot(g.North[0], g.North[1])
	// Shear cannot be corrected by scaling the axes, so it only gets a note.
	shear := math.Abs(float64(g.East[0]*g.North[0])+float64(g.East[1]*g.North[1])) / (x * y)
	if shear > farFromTrue {
		m.notef("its projection shears shapes by %.0f° here, which was not corrected; %s",
			exact.Atan(shear/math.Sqrt(1-float64(shear*shear))), reproject)
	}
	switch off := max(math.Abs(x-1), math.Abs(y-1)); {
	case s.IsMercator():
		m.notef("the map is in Mercator, where a metre here is %.3f m on the ground; the cell size allows for that", x)
	case off > farFromTrue:
		m.notef("the map is in %.60s, where a metre here is %.3f m on the ground across and %.3f m down; "+
			"the cell size allows for that", s.Method, x, y)
	case off > offTrue:
		m.notef("the map is in %.60s, whose lengths are %.1f%% from true here, and were left so; to mend that, %s",
			s.Method, 100*off, reproject)
		fallthrough
	default:
		return crs.Stretched(1, 1)
	}
	return g
}

// guessSystem guesses whether the coordinates are degrees or metres, in a file that does not say.
func (m *raster) guessSystem(whole *Place) *crs.System {
	const (
		// No survey of the ground in metres is finer than this, unless it is local and begins at (0, 0).
		finest = 0.1
		// A mean gradient of 10 is a slope of 84°, which no land has.
		sheer = 10
	)
	cell := max(math.Abs(whole.column[0]), math.Abs(whole.row[1]))
	b := whole.Bounds()
	atOrigin := math.Abs(b[0]) <= cell && (math.Abs(b[1]) <= cell || math.Abs(b[3]) <= cell)
	tooSteep := m.Metres && m.meanRise() > sheer*cell
	switch {
	case isOnGlobe(b) && (cell < finest && !atOrigin || cell < 1 && tooSteep):
		m.notef("the cell size of %g was taken as degrees, at latitude %.2f", cell, (b[1]+b[3])/2)
		return &crs.System{Geographic: true, Unit: 1, Ellipsoid: crs.WGS84}
	case tooSteep:
		m.notef("with cells of %g m its slopes are near 90°, so a unit is likely to be wrong; "+
			"put a .prj beside it, or give the extent", cell)
	}
	return localPlane(1)
}

func isOnGlobe(b [4]float64) bool { return b[0] > -181 && b[2] < 361 && b[1] > -91 && b[3] < 91 }

// meanRise returns the mean height difference between neighbours, in a sample of rows.
// It is 0 if there are too few samples to judge by.
func (m *raster) meanRise() float64 {
	const fewest, rows = 32, 64
	var sum, n float64
	for y := m.Rect.Min.Y + 1; y < m.Rect.Max.Y; y += max(m.Rect.Dy()/rows, 1) {
		above, row := m.Row(y-1), m.Row(y)
		for x := 1; x < len(row); x++ {
			if rise := max(exact.Abs(row[x]-row[x-1]), exact.Abs(row[x]-above[x])); !isVoid(rise) {
				sum, n = sum+float64(rise), n+1
			}
		}
	}
	if n < fewest {
		return 0
	}
	return sum / n
}
