// Package crs tells what a map's coordinates mean: their unit, and how long that
// unit is on the ground at a place. It reprojects nothing.
package crs

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// The two feet, in metres.
const (
	Foot       = 0.3048
	SurveyFoot = 1200.0 / 3937
)

// A System is a coordinate reference system.
type System struct {
	// Code is the system's EPSG code, or 0.
	Code int
	Name string
	// Text is what a .prj holds for the horizontal part. It is empty if that is not known.
	Text       string
	Geographic bool
	// Unit is one unit of the map's coordinates, in metres, or in degrees if Geographic. It is 0 if not known.
	Unit float64
	// Up is one unit of height in metres, and negative if the values are depths. It is 0 if not stated.
	Up float64
	Ellipsoid
	Projection
	// unread says that the projection has parameters which are not known.
	unread bool
}

// A Projection flattens the globe. Lengths are metres and angles are degrees.
type Projection struct {
	// Method is empty for a geographic system and for a local plane.
	Method                      string
	FalseEasting, FalseNorthing float64
	Latitude, Longitude         float64 // of the origin
	Parallels                   []float64
	Scale                       float64 // at the origin
}

// An Ellipsoid is the shape of a planet.
type Ellipsoid struct {
	Radius     float64 // at the equator, in metres
	Flattening float64
}

// WGS84 is the Earth.
var WGS84 = Ellipsoid{6378137, 1 / 298.257223563}

func (e Ellipsoid) eccentricity2() float64 { return float64(e.Flattening * (2 - e.Flattening)) }

// Degree returns the metres in a degree of longitude and of latitude.
func (e Ellipsoid) Degree(latitude float64) (east, north float64) {
	sin, cos := exact.SinCos(latitude)
	w2 := 1 - float64(e.eccentricity2()*sin*sin)
	perDegree := e.Radius / math.Sqrt(w2) * (math.Pi / 180)
	return perDegree * cos, perDegree * (1 - e.eccentricity2()) / w2
}

// Matches reports whether a coordinate stands for the same place in both systems.
// It ignores the few metres between datums that share an ellipsoid.
func (s *System) Matches(other *System) bool {
	const rounding = 1e-7 // tells the two feet apart, and forgives the digits that a writer drops
	near := func(a, b float64) bool { return math.Abs(a-b) <= rounding*max(math.Abs(a), 1) }
	if s.Code != 0 && s.Code == other.Code {
		return true
	}
	a, b := s.numbers(), other.numbers()
	for i := range a {
		if !near(a[i], b[i]) {
			return false
		}
	}
	return s.Geographic == other.Geographic && familyOf(s.Method).name == familyOf(other.Method).name
}

func (s *System) numbers() [9]float64 {
	first, second := s.parallels()
	latitude := s.Latitude
	if s.isPolar() { // writers disagree on whether the origin is the pole or the parallel
		latitude = 0
	}
	return [...]float64{
		s.Unit, s.Radius, s.FalseEasting, s.FalseNorthing, latitude, s.Longitude,
		min(first, second), max(first, second), s.Scale,
	}
}

// parallels returns the latitudes of true scale.
func (p Projection) parallels() (first, second float64) {
	if len(p.Parallels) == 0 {
		return p.Latitude, p.Latitude
	}
	return p.Parallels[0], p.Parallels[len(p.Parallels)-1]
}
